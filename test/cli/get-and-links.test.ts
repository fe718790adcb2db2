import { describe, expect, it } from 'vitest'
import { HYPER_SCHEMA, openBookshop } from '../crawl/harness.js'
import { describedBy } from '../support/api.js'
import { cli, folderWith } from '../support/cli.js'
import { serve } from '../support/server.js'

const DRAFT_04 = 'http://json-schema.org/draft-04/hyper-schema#'

/** Every path but that of the schema is described by it, and has its own path as data. */
const serveSchema = (schema) =>
  serve(({ path }) => (path === '/schema' ? { json: schema } : describedBy('/schema', { path })))
const inputs = (...pairs) => pairs.flatMap((pair) => ['--input', pair])

describe('hypernav get', () => {
  it('follows rels, titles and pointers, and gives input to the link that lacks it', async () => {
    const { url } = await openBookshop()
    const get = async (...args) => JSON.parse((await cli(['get', url, ...args])).stdout)
    expect(await get('book', 'author', ...inputs('id=7'))).toMatchObject({ name: 'H. G. Wells' })
    expect(await get('All books', 'next', '/page')).toBe(2)
    expect(await get('search', '/q', ...inputs('q=1984'))).toBe('1984')
  })

  it('gives input the types that the schema asks for', async () => {
    const [integer, text] = [{ type: 'integer' }, { type: 'string' }]
    const properties = {
      id: integer,
      on: { type: 'boolean' },
      zip: text,
      ids: { type: 'array', items: integer },
      page: { properties: { size: integer } },
    }
    const server = await serveSchema({
      $schema: DRAFT_04,
      links: [{ rel: 'find', href: '/find', schema: { properties } }],
    })
    const given = inputs('id=12345678901234567890', 'on=true', 'zip=1e3', 'ids=1', 'page[size]=5', 'free=a=b')
    const { stdout } = await cli(['get', server.url(), 'find', '/path', ...given])
    expect(decodeURIComponent(JSON.parse(stdout))).toBe(
      '/find?id=12345678901234567890&on=true&zip=1e3&ids=1&page[size]=5&free=a=b',
    )
  })

  it('ends the name of an input at its first "="', async () => {
    const server = await serveSchema({ $schema: DRAFT_04, links: [{ rel: 'item', href: '/items/{id}' }] })
    await cli(['get', server.url(), 'item', ...inputs('id=YQ==')])
    expect(server.log().at(-1)).toBe('GET /items/YQ%3D%3D')
  })

  it('gives a repeated name to one link after another', async () => {
    const server = await serveSchema({ $schema: DRAFT_04, links: [{ rel: 'item', href: '/items/{id}' }] })
    await cli(['get', server.url(), 'item', 'item', ...inputs('id=1', 'id=2')])
    expect(server.log().slice(-2)).toEqual(['GET /items/1', 'GET /items/2'])
  })

  it('prints a graph with its cycles as references', async () => {
    const { stdout } = await cli(['get', `${(await openBookshop()).url}/books/7`, '--graph'])
    expect(JSON.parse(stdout).author).toMatchObject({
      name: 'H. G. Wells',
      books: [{ id: 4, author: { $ref: '#/author' } }, { $ref: '#' }],
    })
  })

  it('takes headers, a schema file and an API root, and keeps every digit', async () => {
    const server = await serve({ '/v2': { json: {} }, '/v2/big': { body: '[12345678901234567890]' } })
    const cwd = folderWith({ 'api.json': { $schema: HYPER_SCHEMA, links: [{ rel: 'big', href: '/big' }] } })
    for (const flags of [['--api-root', server.url('/v2')], ['--from-schema']]) {
      const { stdout } = await cli(
        ['get', server.url('/v2'), 'big', '--schema', 'api.json', '-H', 'X-Team: a', ...flags],
        { cwd },
      )
      expect(stdout).toBe('[\n  12345678901234567890\n]\n')
    }
    expect(server.requests.map(({ path, headers }) => `${path} ${headers['x-team']}`)).toEqual([
      '/v2 a',
      '/v2/big a',
      '/v2/big a',
    ])
  })

  it.each([
    [['/books/10'], 1, 'add --validation report'],
    [['/books/10', '--validation', 'report'], 0, 'warning: The response'],
    [['/books/13'], 1, 'answered 404'],
    [['/', 'books', 'nxet'], 2, 'Did you mean "next"?'],
    [['/', 'book', ...inputs('id=0')], 2, 'must be at least 1'],
    [['/', 'books', ...inputs('id=1')], 2, 'does not accept the input "id"'],
    [['/', ...inputs('id=1')], 2, 'there is none to follow'],
    [['/', 'book', ...inputs('id')], 2, 'Write it as --input name=value'],
    [['/', '--schema', 'nowhere.json'], 2, 'there is no such file'],
  ])('answers %j with exit code %i, and no stack trace', async ([path, ...args], code, message) => {
    const result = await cli(['get', (await openBookshop()).url + path, ...args])
    expect(result).toMatchObject({ code, stderr: expect.stringContaining(message) })
    expect(result.stderr).not.toMatch(/^\s+at /m)
  })

  it('gives up after --timeout', async () => {
    const result = await cli(['get', (await serve(() => undefined)).url(), '--timeout', '0.05'])
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('50 ms') })
  })
})

describe('hypernav links', () => {
  const schema = {
    $schema: DRAFT_04,
    links: [
      { rel: 'item', href: '/items/{id}{?lang}', title: 'Red \x1b[31m' },
      { rel: 'search', href: '/search', schema: { required: ['q'], properties: { q: {}, page: {} } } },
      { rel: 'create', href: '/items', method: 'POST', schema: { properties: { name: {} } } },
    ],
  }

  it('prints a table of rel, method, target and input', async () => {
    const server = await serveSchema(schema)
    const { stdout } = await cli(['links', server.url()])
    expect(stdout.split('\n').map((line) => line.split(/ {2,}/))).toEqual([
      ['REL', 'METHOD', 'TARGET', 'INPUT', 'TITLE'],
      ['item', 'GET', '/items/{id}{?lang}', 'id [lang]', 'Red \\u001b[31m'],
      ['search', 'GET', '/search', 'q [page]'],
      ['create', 'POST', server.url('/items')],
      ['describedby', 'GET', server.url('/schema')],
      [''],
    ])
  })

  it("prints the specification's format, with the links of parts on request", async () => {
    const { url } = await openBookshop()
    const links = async (...flags) =>
      JSON.parse((await cli(['links', url, 'book', ...inputs('id=7'), '--json', ...flags])).stdout)
    const full = {
      contextUri: `${url}/books/7`,
      contextPointer: '/author',
      attachmentPointer: '/author',
      rel: 'full',
      targetUri: `${url}/authors/3`,
    }
    expect((await links()).map(({ rel }) => rel)).toEqual([
      'self',
      'author',
      'reviews',
      'collection',
      'describedby',
    ])
    expect(await links('--deep')).toContainEqual(expect.objectContaining(full))
  })
})
