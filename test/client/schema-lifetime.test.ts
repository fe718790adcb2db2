import { SchemaError } from 'hypernav'
import { describe, expect, it } from 'vitest'
import { stopClock } from '../http/harness.js'
import { describedBy } from '../support/api.js'
import { inTurn, serve, transports } from '../support/server.js'
import { clientWith, DRAFT_04, FRESH, open, rootWith, timesAsked } from './harness.js'

const titled = (title, headers) => ({ json: { links: [{ rel: 'it', href: '/it', title }] }, headers })
const titleAt = async (client, path = '/') => (await client.go(path).get()).link('it').title

/** A custom keyword that counts how often it is compiled and run. */
function probe() {
  const counts = { compiled: 0, run: 0 }
  const keyword = {
    compile() {
      counts.compiled++
      return { test: () => ++counts.run > 0 }
    },
  }
  return { counts, keywords: { probe: keyword } }
}

describe.each(transports)('work that is done once, over $name', ({ options }) => {
  it('fetches and compiles a schema once for many responses at a time, even without a cache', async () => {
    const { counts, keywords } = probe()
    const routes = {
      '/': describedBy('/a', {}),
      '/a': { json: { $ref: '/b' } },
      '/b': { json: { probe: true } },
    }
    const { client, server } = await open(routes, { ...options, keywords, cache: false })
    await Promise.all(Array.from({ length: 20 }, (_, n) => client.go(`/?${n}`).get()))
    await client.go('/').get()
    expect([timesAsked(server, '/a'), timesAsked(server, '/b'), counts.compiled]).toEqual([1, 1, 1])
  })

  it('does not validate a joined read, a hit or a 304 again', async () => {
    const pass = stopClock()
    const { counts, keywords } = probe()
    const routes = rootWith({ probe: true }, { id: 1 }, { ...FRESH, etag: '"1"' })
    const { client, server } = await open(
      { ...routes, '/': inTurn(routes['/'], { status: 304 }) },
      { ...options, keywords },
    )
    const [first] = await Promise.all([client.go('/').get(), client.go('/').get()])
    const hit = await client.go('/').get()
    pass(3601)
    const confirmed = await client.go('/').get()
    expect([first.fromCache, hit.fromCache, confirmed.fromCache]).toEqual([false, true, true])
    expect(confirmed.data).toBe(first.data)
    expect([timesAsked(server, '/'), counts.run]).toEqual([2, 1])
  })
})

describe('a fetched schema', () => {
  it.each([
    ['five minutes without cache headers', {}, 300],
    ['its max-age', { 'cache-control': 'max-age=10' }, 10],
  ])('lasts for %s', async (_, headers, seconds) => {
    const pass = stopClock()
    const root = describedBy('/schema', {}, { 'cache-control': 'max-age=9999' })
    const { client } = await open({ '/': root, '/schema': inTurn(titled('old', headers), titled('new')) })
    await titleAt(client)
    pass(seconds - 1)
    expect(await titleAt(client)).toBe('old')
    pass(2)
    expect(await titleAt(client)).toBe('new')
  })

  it('is revalidated at each use under no-cache, and not compiled again after a 304', async () => {
    const { counts, keywords } = probe()
    const schema = { json: { probe: true }, headers: { 'cache-control': 'no-cache', etag: '"1"' } }
    const { client, server } = await open(
      { ...rootWith(), '/schema': inTurn(schema, { status: 304 }) },
      { keywords },
    )
    for (let round = 0; round < 3; round++) await client.go('/').get()
    expect([timesAsked(server, '/schema'), counts.compiled]).toEqual([3, 1])
  })

  it('follows a change in a document that it refers to', async () => {
    const pass = stopClock()
    const { client, server } = await open({
      ...rootWith({ $ref: '/b' }),
      '/b': inTurn(titled('old', { 'cache-control': 'max-age=60' }), titled('new')),
    })
    await titleAt(client)
    pass(61)
    expect(await titleAt(client)).toBe('new')
    expect([timesAsked(server, '/schema'), timesAsked(server, '/b')]).toEqual([1, 2])
  })

  it.each([undefined, '/schema'])('is forgotten by invalidate(%s)', async (url) => {
    const { client } = await open({ ...rootWith(), '/schema': inTurn(titled('old'), titled('new')) })
    await titleAt(client)
    client.invalidate(url)
    expect(await titleAt(client)).toBe('new')
  })

  it.each([
    ['a 500', { status: 500 }],
    ['a 404 that may be cached', { status: 404, headers: FRESH }],
    ['an empty body', {}],
    ['a malformed keyword', { json: { pattern: '(' } }],
    ['a reference to nothing', { json: { $ref: '#/nothing' } }],
    ['a reference to a missing document', { json: { $ref: '/missing' } }],
  ])('is asked for again after %s', async (_, broken) => {
    const { client } = await open({ ...rootWith({}, {}, FRESH), '/schema': inTurn(broken, titled('mended')) })
    await expect(titleAt(client)).rejects.toBeInstanceOf(SchemaError)
    expect(await titleAt(client)).toBe('mended')
  })

  it('is an error while it cannot be revalidated, and no longer', async () => {
    const pass = stopClock()
    const routes = { ...rootWith(), '/schema': titled('old') }
    const { client } = await open(routes)
    await titleAt(client)
    pass(301)
    routes['/schema'] = { status: 500 }
    await expect(titleAt(client)).rejects.toMatchObject({ code: 'schema-unavailable' })
    routes['/schema'] = titled('old')
    expect(await titleAt(client)).toBe('old')
  })

  it('is asked for again when a response names a definition that it lacks', async () => {
    const { client } = await open({
      '/': describedBy('/schema#/$defs/a', {}),
      '/b': describedBy('/schema#/$defs/b', {}),
      '/schema': inTurn(
        { json: { $defs: { a: titled('a').json } } },
        { json: { $defs: { b: titled('b').json } } },
      ),
    })
    await titleAt(client)
    expect(await titleAt(client, '/b')).toBe('b')
  })

  it('is dropped when there are too many, and fetched again if it is needed', async () => {
    const padding = 'x'.repeat(6 * 1024 * 1024)
    const { client, server } = await open(
      ({ path }) =>
        path.startsWith('/schema') ? { json: { description: padding } } : describedBy(`/schema${path}`, {}),
      { cache: false },
    )
    for (const path of ['/1', '/2', '/1', '/3', '/4', '/5', '/1']) await client.go(path).get()
    expect(timesAsked(server, '/schema/1')).toBe(2)
  })
})

describe('a link of a resource that is older than its schema', () => {
  const link = (rel, name) => ({ rel, href: `/${rel}`, targetSchema: { required: [name] } })

  it.each([
    ['takes the new targetSchema', [link('a', 'new')], 'new'],
    ['keeps its own if another link has taken its place', [link('b', 'other'), link('a', 'old')], 'old'],
    ['keeps its own if it is gone', [], 'old'],
  ])('%s', async (_, links, expected) => {
    const pass = stopClock()
    const schema = inTurn({ json: { links: [link('a', 'old')] } }, { json: { links } })
    const { client } = await open(
      { ...rootWith(), '/schema': schema, '/a': { json: {} } },
      { validation: 'report' },
    )
    const root = await client.go('/').get()
    pass(301)
    expect((await root.follow('a').get()).errors).toMatchObject([
      { message: expect.stringContaining(expected) },
    ])
  })
})

describe('a served schema', () => {
  it('cannot take the id of another origin, of a given schema or of a built-in one', async () => {
    const other = await serve({ '/s': titled('other') })
    const routes = { '/other': describedBy(other.url('/s'), {}), '/given': describedBy('/mine', {}) }
    const server = await serve(routes)
    const ids = [other.url('/s'), server.url('/mine'), DRAFT_04]
    const $defs = Object.fromEntries(ids.map(($id, n) => [n, { $id, not: {} }]))
    Object.assign(routes, rootWith({ $defs }), { '/meta': describedBy(DRAFT_04, {}) })
    const client = clientWith({ baseUrl: server.origin, schemas: { '/mine': titled('given').json } })
    await client.go('/').get()
    expect([await titleAt(client, '/other'), await titleAt(client, '/given')]).toEqual(['other', 'given'])
    expect((await client.go('/meta').get()).valid).toBe(true)
    expect(timesAsked(server, '/mine')).toBe(0)
  })

  it.each([
    ['by its URL', (url) => describedBy(url, {})],
    ['by a reference', () => describedBy('/refers', {})],
    ['under the scheme of schemas that have no URI', (url) => describedBy(`hypernav:/${url}`, {})],
  ])('is not fetched from where allow refuses, named %s', async (_, reply) => {
    const other = await serve({ '/s': { json: {} } })
    const routes = { '/': reply(other.url('/s')), '/refers': { json: { $ref: other.url('/s') } } }
    const { client } = await open(routes, { allow: (url) => !url.startsWith(`${other.origin}/`) })
    await expect(client.go('/').get()).rejects.toMatchObject({
      name: 'SchemaError',
      cause: { name: 'PolicyError' },
    })
    expect(other.log()).toEqual([])
  })
})
