import fc from 'fast-check'
import { createClient, HttpError, ValidationError } from 'hypernav'
import { crawl, MemoryFrontier } from 'hypernav/crawl'
import { describe, expect, it } from 'vitest'
import { BROKEN_LINK, INVALID_BOOK } from '../../demo/bookshop/server.js'
import { describedBy } from '../support/api.js'
import { turns, until } from '../support/clock.js'
import { serve } from '../support/server.js'
import { HYPER_SCHEMA, linking, openBookshop, pathOf, pathsOf, redirect, tree, visitsOf } from './harness.js'

/** A server whose root has `data` and these links. Every other path is an empty object. */
function serveLinks(links, data = {}, $schema = HYPER_SCHEMA) {
  const routes = { '/': describedBy('/schema', data), '/schema': { json: { $schema, links } } }
  return serve(({ path }) => routes[path] ?? { json: {} })
}

describe('a crawl', () => {
  it('visits the whole bookshop once, and finds its two faults', async () => {
    const shop = await openBookshop()
    const visits = await visitsOf(shop.url)
    const at = (path) => visits.find((visit) => pathOf(visit) === path)
    const asked = shop.requests.map(({ method, path }) => `${method} ${path}`)
    expect(asked.filter((each) => !each.includes('/schemas/')).sort()).toEqual(
      pathsOf(visits).map((path) => `GET ${path}`),
    )
    expect(new Set(asked).size).toBe(asked.length)
    expect(visits).toHaveLength(41)
    expect(pathsOf(visits.filter(({ error }) => error))).toEqual([INVALID_BOOK, BROKEN_LINK])
    expect(at(BROKEN_LINK)).toMatchObject({
      via: { url: `${shop.url}/authors/6`, rel: 'full' },
      resource: undefined,
    })
    expect(at(BROKEN_LINK).error).toBeInstanceOf(HttpError)
    expect(at(INVALID_BOOK).error).toBeInstanceOf(ValidationError)
    expect(at(INVALID_BOOK).resource.errors).toMatchObject([{ instanceLocation: '/price' }])
    expect(at(`${INVALID_BOOK}/reviews`).via.url).toBe(shop.url + INVALID_BOOK)
  })

  it('starts where a Ref leads', async () => {
    const client = createClient({ baseUrl: (await openBookshop()).url })
    const visits = await visitsOf(client.go('/').follow('book', { id: 7 }), { rels: ['AUTHOR'] }, client)
    expect(visits.map((visit) => [pathOf(visit), visit.depth])).toEqual([
      ['/books/7', 0],
      ['/authors/3', 1],
    ])
  })

  it('follows no link that writes, needs input, lacks its cursor, is not JSON or names a schema', async () => {
    const needsQ = { required: ['q'] }
    const server = await serveLinks(
      [
        { rel: 'a', href: '/plain' },
        { rel: 'b', href: '/optional{?q}', hrefSchema: {} },
        { rel: 'c', href: '/vendor', targetMediaType: 'application/vnd.shop+json' },
        { rel: 'd', href: '/write', targetHints: { allow: ['POST'] } },
        { rel: 'e', href: '/search{?q}', hrefSchema: needsQ },
        { rel: 'f', href: '/things/{id}', hrefSchema: {} },
        { rel: 'g', href: '/cover', targetMediaType: 'image/png' },
        { rel: 'h', href: 'mailto:shop@shop.example' },
        { rel: 'next', href: '/more{?cursor}' },
        { rel: 'prev', href: '/less{?before}' },
      ],
      { before: null },
    )
    expect(pathsOf(await visitsOf(server.url()))).toEqual(['/', '/optional', '/plain', '/vendor'])
    expect(server.requests).toHaveLength(5)
    expect(server.requests.find(({ path }) => path === '/vendor').headers.accept).toMatch(
      /^application\/vnd\.shop\+json/,
    )
  })

  it('goes by the methods and queries of draft-04', async () => {
    const links = [
      { rel: 'a', href: '/list{?page}' },
      { rel: 'b', href: '/delete', method: 'DELETE' },
      { rel: 'c', href: '/search', schema: { required: ['q'] } },
    ]
    const server = await serveLinks(links, {}, 'http://json-schema.org/draft-04/hyper-schema#')
    expect(pathsOf(await visitsOf(server.url()))).toEqual(['/', '/list'])
  })

  it("checks a link's targetSchema, also where it is about a part", async () => {
    const targetSchema = { required: ['id'] }
    const routes = {
      '/': describedBy('/schema', {}),
      '/schema': {
        json: {
          $schema: HYPER_SCHEMA,
          links: [
            { rel: 'a', href: '/whole' },
            { rel: 'b', href: '/whole', targetSchema },
            { rel: 'c', href: '/part#/inner', targetSchema },
          ],
        },
      },
      '/whole': { json: {} },
      '/part': { json: { inner: {} } },
    }
    const visits = await visitsOf((await serve(routes)).url(), { concurrency: 1 })
    const places = ({ resource }) => resource.errors.map(({ instanceLocation }) => instanceLocation)
    expect(visits.map((visit) => [pathOf(visit), places(visit)])).toEqual([
      ['/', []],
      ['/whole', ['']],
      ['/part', ['/inner']],
    ])
  })

  it("pages by Link headers and by ranges, with the first page's schema", async () => {
    const server = await serve({
      '/list': { json: [1], headers: { link: '</list?page=2>; rel="last"' } },
      '/list?page=2': ({ headers }) =>
        headers.range === 'id ]2..'
          ? { json: [3] }
          : { status: 206, json: [2], headers: { 'next-range': 'id ]2..' } },
      '/item': { json: {} },
    })
    const client = createClient()
    const schema = {
      $schema: 'http://json-schema.org/draft-04/hyper-schema#',
      items: { links: [{ rel: 'item', href: '/item?id={$}' }] },
    }
    const visits = await visitsOf(client.go(server.url('/list'), { schema }), {}, client)
    expect(pathsOf(visits)).toEqual([
      '/item?id=1',
      '/item?id=2',
      '/item?id=3',
      '/list',
      '/list?page=2',
      '/list?page=2',
    ])
    expect(visits.flatMap(({ range }) => range ?? [])).toEqual(['id ]2..'])
  })

  it('reads the further ranges of a resource, whatever the rels', async () => {
    const server = await serve(({ headers }) =>
      headers.range ? { json: [2] } : { status: 206, json: [1], headers: { 'next-range': 'id ]1..' } },
    )
    const visits = await visitsOf(server.url(), { rels: ['author'] })
    expect(visits.map(({ resource }) => resource.data)).toEqual([[1], [2]])
  })

  it("starts from a schema's own links and those of its definitions", async () => {
    const server = await serve({ '/v3/apps': { json: [{ id: 1 }] }, '/v3/apps/1': { json: { id: 1 } } })
    const app = { $ref: '#/definitions/app' }
    const links = [
      { rel: 'instances', href: '/apps', method: 'GET', targetSchema: { items: app } },
      { rel: 'self', href: '/apps/{id}', method: 'GET', targetSchema: app },
      { rel: 'create', href: '/new', method: 'POST' },
    ]
    const schema = {
      $schema: 'http://json-schema.org/draft-04/hyper-schema#',
      definitions: { app: { links } },
      links: [{ rel: 'status', href: '/status' }],
    }
    const client = createClient({ apiRoot: server.url('/v3') })
    const visits = await visitsOf(client.fromSchema(schema), { concurrency: 1 }, client)
    expect(visits.map((visit) => [pathOf(visit), visit.via.rel, visit.depth, visit.error?.status])).toEqual([
      ['/v3/status', 'status', 0, 404],
      ['/v3/apps', 'instances', 0, undefined],
      ['/v3/apps/1', 'self', 1, undefined],
    ])
    await expect(visitsOf(client.fromSchema(schema), { rels: ['none'] }, client)).rejects.toThrow(
      'no link to start at',
    )
  })

  it('finds exactly what is within maxDepth of the start, in any graph and at any speed', async () => {
    let graph = []
    const server = await serve(async ({ path }) => {
      const id = Number(path.slice(1))
      if (id % 3 === 1) await turns(20)
      return linking(...graph[id].map((target) => `/${target}#part${id}`))
    })
    const client = createClient()
    const graphs = fc.array(fc.array(fc.nat(11), { minLength: 1, maxLength: 3 }), {
      minLength: 12,
      maxLength: 12,
    })
    const property = fc.asyncProperty(graphs, fc.nat(4), async (edges, maxDepth) => {
      graph = edges
      const depths = new Map([[0, 0]])
      for (const [id, depth] of depths)
        for (const next of edges[id]) if (depth < maxDepth && !depths.has(next)) depths.set(next, depth + 1)
      const visits = await visitsOf(server.url('/0'), { maxDepth }, client)
      expect(visits.map((visit) => `${pathOf(visit)} ${visit.depth}`).sort()).toEqual(
        [...depths].map(([id, depth]) => `/${id} ${depth}`).sort(),
      )
    })
    await fc.assert(property, { seed: 7, numRuns: 20 })
  })

  it('stops at maxResources without asking for more, and goes on from the same frontier', async () => {
    const server = await serve(tree(20))
    const frontier = new MemoryFrontier()
    const first = await visitsOf(server.url('/0'), { maxResources: 6, frontier })
    expect([first.length, server.requests.length]).toEqual([6, 6])
    const second = await visitsOf(server.url('/0'), { frontier })
    expect(pathsOf([...first, ...second])).toEqual(Object.keys(tree(20)).sort())
  })

  it('waits for a slow consumer, and stops when the loop is left', async () => {
    const server = await serve(tree(100))
    let [consumed, underWay] = [0, 0]
    const count = (request, next) => {
      underWay++
      return next(request).finally(() => underWay--)
    }
    const idle = () => until(() => turns(20).then(() => underWay === 0))
    for await (const _ of crawl(createClient({ middleware: [count] }), server.url('/0'), {
      concurrency: 3,
    })) {
      await idle()
      expect(server.requests.length).toBeLessThanOrEqual(consumed + 3)
      if (++consumed === 5) break
    }
    await idle()
    expect(server.requests.length).toBeLessThanOrEqual(7)
  })

  it("rejects with the signal's reason, even while a request hangs", async () => {
    const controller = new AbortController()
    const server = await serve({ '/': linking('/hangs'), '/hangs': () => controller.abort('enough') })
    await expect(visitsOf(server.url(), { signal: controller.signal })).rejects.toBe('enough')
  })

  it("keeps no body in the client's cache", async () => {
    const server = await serve({ '/': { json: {}, headers: { 'cache-control': 'max-age=3600' } } })
    const client = createClient()
    await visitsOf(server.url(), {}, client)
    expect((await client.go(server.url()).get()).fromCache).toBe(false)
  })

  it.each([
    [{ concurrency: 0 }, 'concurrency must be a whole number of at least 1, not 0'],
    [{ maxDepth: '2' }, 'maxDepth must be a whole number of at least 0, not "2"'],
    [{ rate: -1 }, 'rate must be a number above 0'],
    [{ rels: 'item' }, 'rels must be an array'],
    [{ origins: ['shop.example'] }, '"shop.example" is not an origin'],
  ])('refuses %j', async (options, message) => {
    await expect(visitsOf((await serve({})).url(), options)).rejects.toThrow(message)
  })
})

describe('redirects and origins', () => {
  it('downloads a resource once, however many redirects lead to it', async () => {
    const server = await serve({
      '/': linking('/a', '/b', '/c', '/new'),
      '/a': redirect('/new'),
      '/b': redirect('/other'),
      '/c': redirect('/other#x'),
      '/new': linking(),
      '/other': linking('/b'),
    })
    const visits = await visitsOf(server.url(), { concurrency: 1 })
    expect(pathsOf(visits)).toEqual(['/', '/new', '/other'])
    expect(visits.at(-1)).toMatchObject({
      depth: 1,
      redirects: [server.url('/b')],
      via: { url: server.url() },
    })
    expect(server.requests).toHaveLength(6)
  })

  it.each([
    [2, undefined],
    [1, 'LimitError'],
  ])('holds a chain of two redirects to maxRedirects: %i', async (maxRedirects, expected) => {
    const server = await serve({ '/': redirect('/a'), '/a': redirect('/b'), '/b': linking() })
    const visits = await visitsOf(server.url(), {}, createClient({ limits: { maxRedirects } }))
    expect(visits.map(({ error }) => error?.name)).toEqual([expected])
  })

  it('does not count a redirect toward maxResources', async () => {
    const server = await serve({ '/': redirect('/0'), ...tree(5) })
    expect(pathsOf(await visitsOf(server.url(), { maxResources: 2 }))).toEqual(['/0', '/1'])
  })

  it('counts a redirect as the shorter way to what a longer one has queued', async () => {
    const server = await serve({
      '/': linking('/long', '/short'),
      '/long': linking('/both'),
      '/short': redirect('/both'),
      '/both': linking('/last'),
      '/last': linking(),
    })
    const visits = await visitsOf(server.url(), { concurrency: 1, maxDepth: 2 })
    expect(visits.map((visit) => `${pathOf(visit)} ${visit.depth}`)).toEqual([
      '/ 0',
      '/long 1',
      '/both 1',
      '/last 2',
    ])
  })

  it.each([[['/a']], [['/a', '/b']]])('reports a loop that has links to %j', async (links) => {
    const server = await serve({ '/': linking(...links), '/a': redirect('/b'), '/b': redirect('/a') })
    const [, ...rest] = await visitsOf(server.url())
    expect(rest.map(({ error }) => error.message)).toEqual([expect.stringContaining('form a loop')])
  })

  it('leaves its origin only for trusted and listed ones, and sends headers only to the trusted', async () => {
    const [stranger, trusted, listed] = await Promise.all([1, 2, 3].map(() => serve(() => linking())))
    const server = await serve({
      '/': linking('/away', stranger.url(), trusted.url(), listed.url()),
      '/away': redirect(stranger.url('/there')),
    })
    const client = createClient({ trustedOrigins: [trusted.origin], headers: { 'x-team': 'a' } })
    const visits = await visitsOf(server.url(), { origins: [listed.origin] }, client)
    expect(visits.map(({ url }) => url).sort()).toEqual([server.url(), trusted.url(), listed.url()].sort())
    expect(stranger.requests).toEqual([])
    expect([trusted, listed].map(({ requests }) => requests[0].headers['x-team'])).toEqual(['a', undefined])
    const [start] = await visitsOf(server.url('/away'))
    expect(start.error.message).toContain('outside the crawl')
  })

  it('asks the allow option about every link', async () => {
    const server = await serve({ '/': linking('/closed'), '/closed': linking() })
    const [, visit] = await visitsOf(server.url(), {}, createClient({ allow: () => false }))
    expect([visit.error.code, server.log()]).toEqual(['not-allowed', ['GET /']])
  })

  it("sends the start's credentials, and gives a frontier none", async () => {
    const server = await serve({
      '/': linking('/a?api_key=open-sesame', '/b?t=a-long-token'),
      '/a': linking(),
      '/b': linking(),
    })
    const jobs = []
    const frontier = new (class extends MemoryFrontier {
      add(added) {
        jobs.push(...added)
        super.add(added)
      }
    })()
    const start = server.url('/?api_key=open-sesame').replace('//', '//ann:hunter2@')
    const visits = await visitsOf(start, { frontier, headers: { 'x-token': 'a-long-token' } })
    const paths = ['/?api_key=open-sesame', '/a?api_key=open-sesame', '/b?t=a-long-token']
    expect([pathsOf(visits), server.requests.map(({ path }) => path).sort()]).toEqual([paths, paths])
    expect(server.requests.map(({ headers }) => headers.authorization)).toEqual(
      Array(3).fill(`Basic ${btoa('ann:hunter2')}`),
    )
    expect(jobs).toHaveLength(3)
    expect(JSON.stringify(jobs)).not.toMatch(/sesame|hunter2|long-token/)
  })
})
