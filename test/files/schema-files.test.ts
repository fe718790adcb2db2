import { execFileSync } from 'node:child_process'
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { crawl } from 'hypernav/crawl'
import { readSchemas, schemaFolders } from 'hypernav/files'
import { mockApi } from 'hypernav/mock'
import { describe, expect, it } from 'vitest'
import { clientWith, open } from '../client/harness.js'
import { describedBy } from '../support/api.js'
import { cli, folderWith } from '../support/cli.js'
import { dataPath, describeWithData, readData } from '../support/outside-data.js'
import { serve } from '../support/server.js'

const PREFIX = 'https://schemas.example/v1/'
const FILES = {
  'book.json': { properties: { author: { $ref: 'people/author.yaml' } } },
  'people/author.yaml': 'type: string',
  'old/book.json': {},
  'list.json': [1],
}

describe('readSchemas', () => {
  it.each(['', 'book.json'])(
    'gives a client the schemas at "%s", by the names of their files',
    async (name) => {
      const schemas = await readSchemas(join(folderWith(FILES), name))
      const { client, server } = await open(
        { '/': { json: { author: 1 } } },
        { schemas, validation: 'report' },
      )
      const { errors } = await client.go('/', { schema: './book.json' }).get()
      expect([errors[0].instanceLocation, server.log()]).toEqual(['/author', ['GET /']])
      expect(Object.keys(schemas)).toHaveLength(name === '' ? 3 : 2)
    },
  )

  it('serves a mock', async () => {
    const schemas = await readSchemas(folderWith(FILES))
    expect((await mockApi('book.json', { baseUrl: 'https://api.example', schemas })).handlers).not.toEqual([])
  })

  it.each([
    ['none.json', {}, 'no such file'],
    ['', { 'a.txt': '' }, 'has no schema'],
    ['', { 'a.json': '{' }, 'a.json'],
    ['list.json', FILES, 'is not a schema'],
  ])('says what is wrong with "%s" in %j', async (name, files, message) => {
    await expect(readSchemas(join(folderWith(files), name))).rejects.toThrow(message)
  })

  it('is named when a path is given as a schema', async () => {
    const { client } = await open({ '/': { json: {} } })
    const attempts = [
      client.go('/', { schema: './schemas/book.json' }).get(),
      clientWith({}).fromSchema('book.yaml').follow('x').get(),
      mockApi('./book.json', { baseUrl: 'https://api.example' }),
    ]
    for (const { reason } of await Promise.allSettled(attempts)) {
      expect(reason.message).toContain('readSchemas')
      expect(reason.message).not.toContain('deleted')
    }
  })
})

describe('schemaFolders', () => {
  it('reads a URI under the longest prefix, and leaves others alone', async () => {
    const folder = folderWith(FILES)
    const load = schemaFolders({
      'https://schemas.example/v1': folder,
      [`${PREFIX}x/`]: join(folder, 'people'),
    })
    expect(await load(`${PREFIX}book`)).toEqual(FILES['book.json'])
    expect(await load(`${PREFIX}x/author.yaml`)).toEqual({ type: 'string' })
    expect(await load('https://schemas.example/v10/book.json')).toBeUndefined()
  })

  it.each(['../book.json', '..%2Fbook.json', '%2e%2e/book.json', 'link.json', 'a%00.json', 'none.json', ''])(
    'has no file "%s"',
    async (name) => {
      const folder = folderWith({ ...FILES, 'people.json': {} })
      symlinkSync(join(folder, 'book.json'), join(folder, 'people/link.json'))
      await expect(schemaFolders({ [PREFIX]: join(folder, 'people') })(PREFIX + name)).rejects.toThrow(
        'has no file',
      )
    },
  )

  it('refuses a folder that is not there', () => {
    expect(() => schemaFolders({ [PREFIX]: join(folderWith(), 'none') })).toThrow('is not a folder')
  })
})

describe('the command line', () => {
  it('takes --schema-map and --formats', async () => {
    const cwd = folderWith({ 'v1/mail.json': { format: 'email' } })
    const api = await serve({ '/': describedBy(`${PREFIX}mail.json`, 'no mail') })
    const args = ['get', api.url(), '--offline', '--schema-map', `${PREFIX}=v1`]
    expect([(await cli(args, { cwd })).code, (await cli([...args, '--formats'], { cwd })).code]).toEqual([
      0, 1,
    ])
  })

  it.each(['/named', '/moved'])(
    'requests no schema of %s from another origin with --offline',
    async (path) => {
      const other = await serve({ '/s': { json: {} } })
      const api = await serve({
        '/named': describedBy(other.url('/s'), {}),
        '/moved': describedBy('/s', {}),
        '/s': { status: 302, headers: { location: other.url('/s') } },
      })
      const { stderr } = await cli(['get', api.url(path), '--offline'])
      expect([stderr, other.requests]).toEqual([expect.stringContaining('offline'), []])
      expect((await cli(['get', api.url(path)])).code).toBe(0)
    },
  )
})

describeWithData('Redfish', () => {
  it('is validated with a part of its schemas, each read once', async () => {
    const prefix = 'http://redfish.dmtf.org/schemas/v1/'
    const folder = folderWith()
    execFileSync('tar', ['-xzf', dataPath('redfish/schemas.tar.gz'), '-C', folder])
    const mockup = readData('redfish/mockup.json')
    const fromFolder = schemaFolders({ [prefix]: folder })
    const loaded = []
    const load = (uri) => loaded.push(uri) && fromFolder(uri)
    const routes = ({ path }) => {
      const address = path.replace(/\/?(?:\?.*)?$/, '')
      const { '@Redfish.Copyright': _, ...body } = mockup[address] ?? mockup[`${address}/`]
      return describedBy(`${prefix}${body['@odata.type'].slice(1).replace(/\.\w+$/, '')}.json`, body)
    }
    const { client, server } = await open(routes, {
      load,
      allow: (url) => String(url).startsWith('http://127.0.0.1:'),
    })
    const visits = []
    for await (const visit of crawl(client, server.url('/redfish/v1/'))) visits.push(visit)
    expect(visits.length).toBeGreaterThanOrEqual(256)
    expect(visits.flatMap(({ error }) => error?.errors?.[0].message ?? error ?? []).sort()).toEqual([
      'must have the property "Id"',
      ...Array(3).fill('must have the property "RoleId"'),
    ])
    expect(loaded.length).toBeLessThan(300)
    expect(new Set(loaded).size).toBe(loaded.length)
  })
})
