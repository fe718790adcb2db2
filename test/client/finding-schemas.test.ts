import { createClient, SchemaError, ValidationError } from 'hypernav'
import { describe, expect, it } from 'vitest'
import { failure } from '../http/harness.js'
import { describedBy, intercept } from '../support/api.js'
import { serve, transports } from '../support/server.js'
import { DRAFT_03, FRESH, open, rootWith, timesAsked } from './harness.js'

const linked = (rel, rest = {}) => ({ links: [{ rel, href: `/${rel}` }], ...rest })
const rels = (resource) => resource.links().map(({ rel }) => rel)
const typed = (parameters) => ({ json: {}, headers: { 'content-type': `application/json; ${parameters}` } })
const page = { body: '<html>Docs</html>', headers: { 'content-type': 'text/html' } }

describe.each(transports)('finding a schema over $name', ({ options }) => {
  it.each([
    ['describedby', { json: {}, headers: { link: '<a>; rel="describedby"' } }],
    ['definedby in any case', { json: {}, headers: { link: '</a>; rel=DefinedBy' } }],
    ['the schema parameter', typed('schema="/a"')],
    ['the profile parameter', typed('Profile="/a"')],
    ['$schema in the body', { json: { $schema: '/a' } }],
  ])('takes it from %s', async (_, reply) => {
    const { client, server } = await open({ '/': reply, '/a': { json: linked('one') } }, options)
    const resource = await client.go('/').get()
    expect(resource.schemas).toEqual([server.url('/a')])
    expect(resource.link('one').href).toBe(server.url('/one'))
  })

  it('resolves it, and links, against the URL after redirects', async () => {
    const { client, server } = await open(
      {
        '/': { status: 302, headers: { location: '/v2/' } },
        '/v2/': describedBy('schema', {}),
        '/v2/schema': { status: 301, headers: { location: '/s/main' } },
        '/s/main': { json: { $ref: 'base' } },
        '/s/base': { json: { links: [{ rel: 'books', href: 'books' }] } },
      },
      options,
    )
    expect((await client.go('/').get()).link('books').href).toBe(server.url('/v2/books'))
  })
})

describe('several schemas', () => {
  it('all apply, and each issue names the one that raised it', async () => {
    const names = ['a', 'b', 'c', 'd', 'e']
    const headers = { link: '</a>; rel=describedby', 'content-type': 'application/json; profile="/b /c"' }
    const schemas = names.map((name) => [`/${name}`, { json: linked(name, { required: [name] }) }])
    const routes = { '/': { json: { $schema: '/d' }, headers }, ...Object.fromEntries(schemas) }
    const { client, server } = await open(routes, { validation: 'report' })
    const resource = await client.go('/', { schema: '/e' }).get()
    expect(resource.errors.map((issue) => issue.schemaLocation)).toEqual(
      names.map((name) => server.url(`/${name}#/required`)),
    )
    expect(rels(resource)).toEqual([...names, 'describedby'])
  })

  it('are narrowed to the longest pathStart that matches', async () => {
    const schema = (pathStart) => ({ json: { $schema: DRAFT_03, pathStart } })
    const { client, server } = await open({
      '/books/old/1': typed('profile="/a /b /c /d"'),
      '/a': schema('/books/'),
      '/b': schema('/books/old/'),
      '/c': schema('/authors/'),
      '/d': schema(undefined),
    })
    expect((await client.go('/books/old/1').get()).schemas).toEqual([server.url('/b'), server.url('/d')])
  })

  it('are no more than one compile may load', async () => {
    const { client } = await open({ '/': typed('profile="/a /b /c"') }, { limits: { maxSchemaDocuments: 2 } })
    await expect(client.go('/').get()).rejects.toMatchObject({ option: 'limits.maxSchemaDocuments' })
  })
})

describe('a response without a schema', () => {
  it('is valid, and has the links of its Link header', async () => {
    const link = '</2>; rel="next last", </s>; rel=describedby; anchor="/other"'
    const { client } = await open({ '/': { json: [1], headers: { link } } })
    const resource = await client.go('/').get()
    expect(resource).toMatchObject({ valid: true, schemas: [], data: [1] })
    expect(rels(resource)).toEqual(['next', 'last'])
  })

  it('is not validated if it is empty', async () => {
    const { client, server } = await open({ '/': { headers: { link: '</s>; rel=describedby' } } })
    expect(await client.go('/', { schema: false }).get()).toMatchObject({ valid: true, data: undefined })
    expect(server.log()).toEqual(['GET /'])
  })
})

describe('targetSchema', () => {
  const leadingTo = (href) => ({
    links: [{ rel: 'go', href, targetSchema: linked('hint', { required: ['id'] }) }],
  })

  it('is checked beside the own schema of a response, and then gives no links', async () => {
    const routes = {
      ...rootWith(leadingTo('/t')),
      '/t': describedBy('/own', {}),
      '/own': { json: linked('own') },
    }
    const { client, server } = await open(routes)
    const error = await failure(client.go('/').follow('go').get())
    expect(error).toBeInstanceOf(ValidationError)
    expect(error.errors).toMatchObject([
      { schemaLocation: server.url('/schema#/links/0/targetSchema/required') },
    ])
    expect(rels(error.resource)).toEqual(['own', 'describedby'])
  })

  it('gives links on the same origin, and on another only if the caller supplied it', async () => {
    const other = await serve({ '/t': { json: { id: 1 } } })
    const { client } = await open({
      ...rootWith(leadingTo(other.url('/t'))),
      '/near': describedBy('/near-schema', {}),
      '/near-schema': { json: leadingTo('/t') },
      '/t': { json: { id: 1 } },
    })
    const relsAfter = async (url, options) => rels(await client.go(url, options).follow('go').get())
    expect(await relsAfter('/near')).toEqual(['hint'])
    expect(await relsAfter('/')).toEqual([])
    expect(await relsAfter('/t', { schema: leadingTo(other.url('/t')) })).toEqual(['hint'])
  })

  it('loads only when its link is used', async () => {
    const links = [{ rel: 'go', href: '/t', targetSchema: { $ref: '/missing' } }]
    const { client, server } = await open({ ...rootWith({ links }), '/t': { json: {} } })
    const root = await client.go('/').get()
    expect(server.log()).toEqual(['GET /', 'GET /schema'])
    await expect(root.follow('go').get()).rejects.toMatchObject({ code: 'schema-unavailable', rels: ['go'] })
  })
})

describe('a describedby link in a schema', () => {
  it.each(['describedby', 'definedby'])('applies its target to its part (%s)', async (rel) => {
    const schema = { items: { links: [{ rel, href: '/kinds/{kind}' }] } }
    const { client, server } = await open(
      {
        ...rootWith(schema, [{ kind: 'book', isbn: 1 }, { kind: 'book' }, { kind: 'map' }]),
        '/kinds/book': { json: linked('author', { required: ['isbn'] }) },
        '/kinds/map': { json: { links: [{ rel, href: '/kinds/map' }] } },
      },
      { validation: 'report' },
    )
    const list = await client.go('/').get()
    expect(list.errors).toMatchObject([{ instanceLocation: '/1', keyword: 'required' }])
    expect([list.at('/0').valid, list.at('/1').valid]).toEqual([true, false])
    expect(list.at('/0').link('author').href).toBe(server.url('/author'))
    expect(list.at('/2').links('author')).toEqual([])
    expect(timesAsked(server, '/kinds/book')).toBe(1)
  })
})

describe('a schema that cannot be loaded', () => {
  it.each([
    ['a missing profile', typed('profile="/missing"')],
    ['a profile that is no URL', typed('profile="urn:example:profile"')],
    ['a page of docs', describedBy('/page', {})],
  ])('is only a warning if it is %s', async (_, reply) => {
    const { client } = await open({ '/': reply, '/page': page })
    expect(await client.go('/').get()).toMatchObject({ valid: true, warnings: [{ keyword: 'schema' }] })
  })

  it('is asked for once if it is a page of docs', async () => {
    const { client, server } = await open({
      '/': describedBy('/page', {}, FRESH),
      '/b': describedBy('/page', {}),
      '/page': page,
    })
    for (const path of ['/', '/', '/b']) expect((await client.go(path).get()).warnings).toHaveLength(1)
    expect(server.log()).toEqual(['GET /', 'GET /page', 'GET /b'])
  })

  describe.each([
    ['is missing', describedBy('/missing', {})],
    ['is cut off', describedBy('/cut', {})],
    ['refers to a page', describedBy('/refers', {})],
    ['is a page named by the schema parameter', typed('schema="/page"')],
    ['is a profile and $schema at once', { ...typed('profile="/missing"'), json: { $schema: '/missing' } }],
    ['is a file', { json: { $schema: 'file:///no/such/schema.json' } }],
  ])('and %s', (_, reply) => {
    const cut = { body: '{"type":', headers: { 'content-type': 'application/json' } }
    const routes = { '/': reply, '/page': page, '/cut': cut, '/refers': { json: { $ref: '/page' } } }

    it('is a SchemaError, or an entry in errors under report', async () => {
      await expect((await open(routes)).client.go('/').get()).rejects.toBeInstanceOf(SchemaError)
      const { client } = await open(routes, { validation: 'report' })
      expect(await client.go('/').get()).toMatchObject({ valid: false, errors: [{ keyword: 'schema' }] })
    })
  })
})

describe('validation', () => {
  const routes = {
    ...rootWith(linked('on', { properties: { price: { type: 'number' } } }), { price: '9', prise: 9 }),
    '/on': { json: 'there' },
  }

  it('throws by default, also on the way, naming URL, place and rule', async () => {
    const { client, server } = await open(routes)
    const error = await failure(client.go('/').follow('on').get())
    expect(error).toMatchObject({
      code: 'invalid-response',
      url: server.url('/'),
      resource: { valid: false },
    })
    expect(error.message).toMatch(/\/price: .*\(type at .*#\/properties\/price\/type\)/)
  })

  it.each([
    ['report', 1],
    ['off', 0],
  ])('navigates on under %s', async (validation, count) => {
    const { client } = await open(routes, { validation })
    const root = await client.go('/').get()
    expect(root.errors).toHaveLength(count)
    expect((await root.follow('on').get()).data).toBe('there')
  })

  it('warns of undeclared properties when strict', async () => {
    const { client } = await open(routes, { validation: 'report', strict: true })
    expect((await client.go('/').get()).warnings).toMatchObject([
      { keyword: 'undeclared', instanceLocation: '/prise' },
    ])
  })

  it('refuses a mode that does not exist', () => {
    expect(() => createClient({ validation: 'warn' })).toThrow('Choose from: throw, report, off')
  })
})

describe('msw', () => {
  it.each(['before', 'after'])('intercepts a plain client made %s it', async (when) => {
    const early = when === 'before' ? createClient() : undefined
    const api = intercept({ ...rootWith(linked('on')), '/on': { json: 'there' } })
    expect((await (early ?? createClient()).go(api.url()).follow('on').get()).data).toBe('there')
    expect(api.log()).toEqual(['GET /', 'GET /schema', 'GET /on'])
  })
})
