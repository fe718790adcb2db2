import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { createClient } from 'hypernav'
import { describe, expect, it } from 'vitest'
import { openSchema } from '../../src/files/open-schema.js'
import { cli, folderWith } from '../support/cli.js'
import { serve } from '../support/server.js'

async function check(args, files) {
  const { code, stdout } = await cli(['check', ...args, '--json'], { cwd: folderWith(files) })
  return { code, ...JSON.parse(stdout) }
}

describe('a schema in a file', () => {
  it.each([
    ['b.json', 'api/v1/b.json'],
    ['b', 'api/v1/b.json'],
    ['../b%20c.json', 'api/b c.json'],
    ['/schema/b', 'api/v1/b.json'],
    ['/api/common/b', 'api/common/b.json'],
    ['urn:example:b', 'api/v1/anything.json'],
  ])('finds %s in %s', async ($ref, path) => {
    const target = $ref.startsWith('urn:') ? { $id: $ref } : {}
    const report = await check(['api/v1/a.json'], { 'api/v1/a.json': { $ref }, [path]: target })
    expect(report).toMatchObject({ code: 0, schemas: [join('api/v1/a.json'), join(path)] })
  })

  it('does not guess at a relative path that is wrong', async () => {
    expect((await check(['v1/a.json'], { 'v1/a.json': { $ref: '../b.json' }, 'v1/b.json': {} })).code).toBe(1)
  })

  it('prefers files to the host that the ids name, and requests only what is not among them', async () => {
    const server = await serve({ '/s/v1/c.json': { json: {} } })
    const report = await check(['v1/a.json'], {
      'v1/a.json': { $id: server.url('/s/v1/a.json'), allOf: [{ $ref: '../b.json' }, { $ref: 'c.json' }] },
      'b.json': { $id: server.url('/s/b.json'), items: { $ref: 'v1/a.json' } },
    })
    expect(report.code).toBe(0)
    expect(server.log()).toEqual(['GET /s/v1/c.json'])
  })

  it('passes over a file of the right name whose id is another', async () => {
    const server = await serve({ '/b.json': { json: {} } })
    const report = await check(['a.json'], {
      'a.json': { $ref: server.url('/b.json') },
      'b.json': { $id: 'urn:b' },
    })
    expect(report.schemas).toEqual(['a.json', server.url('/b.json')])
  })

  it('makes no request with --offline', async () => {
    const server = await serve({})
    expect((await check(['a.json', '--offline'], { 'a.json': { $ref: server.url('/b') } })).code).toBe(1)
    expect(server.log()).toEqual([])
  })

  it('may be in UTF-16, and have a # in its path', async () => {
    const files = { 'c#/a.json': Buffer.from('\ufeff{"not":\n{"title":1}}', 'utf16le') }
    const { findings } = await check(['c#/a.json#/not'], files)
    expect(findings.at(-1)).toMatchObject({ pointer: '/not/title', line: 2, column: 2 })
  })

  it('is reported on once, though it is known under two URIs', async () => {
    const { findings } = await check(['a.json'], { 'a.json': { items: { $ref: '/schema/a' }, title: 1 } })
    expect(findings.map(({ pointer }) => pointer)).toEqual(['', '/title'])
  })

  it('gives a client all the files that it needs, those of links too', async () => {
    const server = await serve({ '/': { json: {} }, '/next': { json: 'text' } })
    const cwd = folderWith({
      'a.json': { links: [{ rel: 'next', href: '/next', targetSchema: { $ref: '/schema/b' } }] },
      'b.json': { type: 'object' },
    })
    const { uri, files } = await openSchema('a.json', { cwd })
    const next = createClient({ schemas: files }).go(server.url(), { schema: uri }).follow('next')
    await expect(next.get()).rejects.toThrow('must be object')
  })
})

describe('a schema at a URL', () => {
  it('is fetched with the headers, which other origins do not get', async () => {
    const other = await serve({ '/c': { json: {} } })
    const server = await serve({
      '/a': { status: 302, headers: { location: '/v2/a' } },
      '/v2/a': { json: { allOf: [{ $ref: 'b' }, { $ref: other.url('/c') }] } },
      '/v2/b': { json: { title: 1 } },
    })
    const { findings } = await check([server.url('/a'), '-H', 'X-Key: k'])
    expect(findings.filter(({ severity }) => severity === 'error')).toMatchObject([
      { file: server.url('/v2/b'), pointer: '/title', line: 1, column: 2 },
    ])
    expect([...server.requests, ...other.requests].map(({ headers }) => headers['x-key'])).toEqual([
      'k',
      'k',
      'k',
      undefined,
    ])
  })

  it('cannot lead to a file, even when a file led to it', async () => {
    const cwd = folderWith({ 'private.json': {} })
    const $ref = pathToFileURL(join(cwd, 'private.json')).href
    const server = await serve({ '/b': { json: { allOf: [{ $ref }, { $ref: 'beside.json' }] } } })
    const report = await check(['a.json'], { 'a.json': { $ref: server.url('/b') }, 'beside.json': {} })
    expect(report).toMatchObject({ errors: 2, schemas: ['a.json', server.url('/b')] })
  })

  it.each([
    ['/gone', '404'],
    ['/page', 'an HTML page'],
    ['/slow', '50 ms'],
  ])('cannot be checked at %s', async (path, reason) => {
    const server = await serve({ '/page': { body: '<html>' }, '/slow': () => undefined })
    const timeout = path === '/slow' ? ['--timeout', '0.05'] : []
    const result = await cli(['check', server.url(path), ...timeout])
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(reason) })
  })
})
