import { beforeEach, describe, expect, test, vi } from 'vitest'
import { until } from '../support/clock.js'
import { inTurn, transports } from '../support/server.js'
import { connect, counting, failure, held, redirect, reset, stopClock } from './harness.js'

const cc = (value, rest = {}) => ({ 'cache-control': value, ...rest })

beforeEach(() => void stopClock())

describe.each(transports)('over $name', ({ options }) => {
  describe('freshness', () => {
    test.each([
      ['max-age', cc('max-age=60'), 60],
      ['any case and quotes', cc('Private, MAX-AGE="60"'), 60],
      ['must-revalidate', cc('max-age=60, must-revalidate'), 60],
      ['Age', cc('max-age=60', { age: '50' }), 10],
      ['an Age that is no number', cc('max-age=60', { age: '-5' }), 60],
      [
        'a slow server clock',
        { date: 'Mon, 01 Jan 2001 00:00:00 GMT', expires: 'Mon Jan  1 00:00:30 2001' },
        30,
      ],
      ['no word, so defaultTtl', {}, 5],
    ])('a response is reused until it is stale: %s', async (_, headers, seconds) => {
      const pass = stopClock()
      const { read } = await connect(counting(headers), { ...options, cache: { defaultTtl: 5000 } })
      await read()
      pass(seconds - 1)
      expect(await read()).toBe(1)
      pass(1)
      expect(await read()).toBe(2)
    })

    test.each([
      [cc('no-store, max-age=60'), 200],
      [cc('no-cache, max-age=60'), 200],
      [cc('x="max-age=60", max-age=0'), 200],
      [cc('max-age=soon'), 200],
      [cc('max-age=60', { vary: 'accept, *' }), 200],
      [{ expires: '0' }, 200],
      [{ pragma: 'no-cache' }, 200],
      [{}, 404],
      [{}, 202],
    ])('%j with status %i is not reused, even under defaultTtl', async (headers, status) => {
      const { read } = await connect(counting(headers, status), { ...options, cache: { defaultTtl: 5000 } })
      expect([await read(), await read()]).toEqual([1, 2])
    })

    test('a body that could not be parsed is neither kept for defaultTtl nor revalidated', async () => {
      const login = { headers: { etag: '"1"' }, body: '<html>' }
      const { read, server } = await connect(inTurn(login, { json: 1 }), options)
      await expect(read('/', { defaultTtl: 60_000 })).rejects.toMatchObject({ code: 'not-json' })
      expect(await read('/', { defaultTtl: 60_000 })).toBe(1)
      expect(server.requests[1].headers).not.toHaveProperty('if-none-match')
    })

    test('setting the clock back does not prolong a response', async () => {
      const pass = stopClock()
      const { read } = await connect(counting(), options)
      await read()
      pass(-3600)
      expect(await read()).toBe(2)
    })

    test('no-cache asks the server and stores the answer; no-store does not touch the cache', async () => {
      const { read } = await connect(counting(), options)
      const modes = ['default', 'no-cache', 'default', 'no-store', 'default']
      const seen = []
      for (const cache of modes) seen.push(await read('/', { cache }))
      expect(seen).toEqual([1, 2, 2, 3, 2])
    })

    test('with cache: false nothing is kept, but freshUntil is still told', async () => {
      const { get, read } = await connect(counting(), { ...options, cache: false })
      expect((await get()).freshUntil).toBe(Date.now() + 60_000)
      expect(await read()).toBe(2)
    })
  })

  describe('revalidation', () => {
    test.each([
      ['etag', 'if-none-match', 'W/"1"'],
      ['last-modified', 'if-modified-since', 'Mon, 01 Jan 2001 00:00:00 GMT'],
    ])('a 304 for %s keeps the body and updates the headers', async (validator, condition, value) => {
      const { get, server } = await connect(
        inTurn(
          { json: { id: 1 }, headers: { [validator]: value, 'x-kept': 'a', age: '100' } },
          { status: 304, headers: cc('max-age=60', { 'x-new': 'b', 'content-length': '8' }) },
        ),
        options,
      )
      const first = await get()
      const second = await get()
      expect(server.requests[1].headers[condition]).toBe(value)
      expect(second).toMatchObject({ status: 200, fromCache: true, headers: { 'x-kept': 'a', 'x-new': 'b' } })
      expect(second.body).toBe(first.body)
      expect((await get()).body.json()).toBe(first.body.json())
      expect(server.requests).toHaveLength(2)
    })

    test('stale-while-revalidate answers at once and refreshes behind, within its window', async () => {
      const pass = stopClock()
      const { read, server } = await connect(counting(cc('max-age=10, stale-while-revalidate=10')), options)
      await read()
      pass(15)
      expect(await Promise.all([read(), read()])).toEqual([1, 1])
      await until(async () => (await read()) !== 1)
      expect(await read()).toBe(2)
      expect(server.requests).toHaveLength(2)
      pass(25)
      expect(await read()).toBe(3)
    })

    test('close() ends a refresh that is under way', async () => {
      const slow = held({ json: 2 })
      const first = { json: 1, headers: cc('max-age=0, stale-while-revalidate=60') }
      const { read, client } = await connect(inTurn(first, slow.handler), options)
      await read()
      expect(await read()).toBe(1)
      await slow.arrived
      await client.close()
      await slow.closed
    })

    test('stale-if-error covers a 503 and a reset, within its window', async () => {
      const pass = stopClock()
      const first = { json: 1, headers: cc('max-age=0, stale-if-error=10') }
      const { read } = await connect(inTurn(first, { status: 503 }, reset), { ...options, retry: false })
      expect([await read(), await read(), await read()]).toEqual([1, 1, 1])
      pass(10)
      await expect(read()).rejects.toMatchObject({ code: 'network' })
    })

    test('must-revalidate forbids stale answers', async () => {
      const first = {
        json: 1,
        headers: cc('max-age=0, must-revalidate, stale-if-error=60, stale-while-revalidate=60'),
      }
      const { get } = await connect(inTurn(first, { status: 500 }), options)
      await get()
      expect((await get()).status).toBe(500)
    })
  })

  describe('keeping answers apart', () => {
    test('by any header of a navigation, without Vary', async () => {
      const { read } = await connect(counting(), options)
      const variants = [
        {},
        { headers: { 'x-tenant': 'a' } },
        { headers: { 'x-tenant': 'b' } },
        { accept: 'a/b' },
      ]
      expect(
        await Promise.all(variants.map((each) => read('/', each))).then((all) => new Set(all).size),
      ).toBe(4)
      const once = await read('/', variants[1])
      expect(once).toBeLessThan(5)
      expect(await read('/', variants[2])).not.toBe(once)
    })

    test('by what the headers function gives at the time', async () => {
      let user = 'ann'
      const { read, client } = await connect(counting(), {
        ...options,
        headers: async () => ({ 'x-user': user }),
      })
      await read()
      user = 'bob'
      expect(await read()).toBe(2)
      user = 'cat'
      expect(await (await client.fetch('/')).json()).toBe(3)
      user = 'ann'
      expect(await read()).toBe(1)
    })

    test.each([
      ['authorization', 2],
      ['x-api-key', 2],
      ['cookie', 2],
      ['accept', 2],
      ['range', 2],
      ['x-varied', 2],
      ['x-request-id', 1],
    ])('in client.fetch, a different %s gets answer %i', async (name, expected) => {
      const { client, read } = await connect(counting(cc('max-age=60', { vary: 'X-Varied' })), options)
      await client.fetch('/', { headers: { [name]: 'a' } })
      expect(await (await client.fetch('/', { headers: { [name]: 'b' } })).json()).toBe(expected)
      expect(await read()).toBe(expected + 1)
    })
  })

  describe('writes', () => {
    test('invalidate the target, Location, Content-Location and the named URLs, with any query', async () => {
      const created = { status: 201, headers: { location: '/new', 'content-location': 'copy' } }
      const { get, send, server } = await connect(
        (request) => (request.method === 'POST' ? created : { headers: cc('max-age=60') }),
        options,
      )
      const paths = ['/books', '/books?page=2', '/new', '/copy', '/shelf?sort=id', '/books/1', '/other']
      await Promise.all(paths.map((path) => get(path)))
      await send('POST', '/books', { invalidates: [server.url('/shelf')] })
      const after = await Promise.all(paths.map((path) => get(path)))
      expect(paths.filter((_, index) => after[index].fromCache)).toEqual(['/books/1', '/other'])
    })

    test.each([
      ['412, which shows the copy to be old', { status: 412 }, 2],
      ['a lost answer', reset, 2],
      ['not 400', { status: 400 }, 1],
    ])('a failed write invalidates after %s', async (_, reply, expected) => {
      const { read, send } = await connect({ 'GET /': counting(), 'PATCH /': reply }, options)
      await read()
      await Promise.allSettled([send('PATCH', '/')])
      expect(await read()).toBe(expected)
    })

    test('a read that was in flight is not joined afterwards, and cannot put old data back', async () => {
      const old = held({ json: 'old', headers: cc('max-age=60') })
      const current = { json: 'new', headers: cc('max-age=60') }
      const { read, send } = await connect({ 'GET /': inTurn(old.handler, current), 'PUT /': {} }, options)
      const early = read()
      await old.arrived
      await send('PUT', '/')
      expect(await read()).toBe('new')
      old.release()
      expect([await early, await read()]).toEqual(['old', 'new'])
    })

    test('a slow read cannot overwrite a later one', async () => {
      const old = held({ json: 'old', headers: cc('max-age=60') })
      const { read } = await connect(inTurn(old.handler, { json: 'new', headers: cc('max-age=60') }), options)
      const early = read()
      await old.arrived
      await read('/', { cache: 'no-cache' })
      old.release()
      expect([await early, await read()]).toEqual(['old', 'new'])
    })
  })

  describe('identical reads in flight', () => {
    test('share one request and one body, even without a cache', async () => {
      const { get, server } = await connect(counting({}), { ...options, cache: false })
      const responses = await Promise.all([get(), get(), get()])
      expect(new Set(responses.map(({ body }) => body)).size).toBe(1)
      expect(server.requests).toHaveLength(1)
    })

    test('outlive the abort of the one that started them', async () => {
      const slow = held({ json: 1 })
      const { read, server } = await connect(slow.handler, options)
      const controller = new AbortController()
      const [first, second] = [read('/', { signal: controller.signal }), read()]
      await slow.arrived
      controller.abort('enough')
      expect(await failure(first)).toBe('enough')
      slow.release()
      expect(await second).toBe(1)
      expect(server.requests).toHaveLength(1)
    })

    test('end when the last one is aborted, and the next read starts afresh', async () => {
      const slow = held({})
      const { read } = await connect(inTurn(slow.handler, { json: 2 }), options)
      const controller = new AbortController()
      const both = Promise.allSettled([1, 2].map(() => read('/', { signal: controller.signal })))
      await slow.arrived
      controller.abort()
      await Promise.all([both, slow.closed])
      expect(await read()).toBe(2)
    })
  })
})

describe('bounds', () => {
  test.each([[{ maxEntries: 2 }], [{ maxBytes: 25_000 }]])(
    '%j drops the least recently used',
    async (cache) => {
      const { get } = await connect(() => ({ body: 'x'.repeat(10_000), headers: cc('max-age=60') }), {
        cache,
      })
      const hits = []
      for (const path of ['/a', '/b', '/a', '/c', '/a', '/b']) hits.push((await get(path)).fromCache)
      expect(hits).toEqual([false, false, true, false, true, false])
    },
  )

  test('a token that keeps changing does not pile up answers for one URL', async () => {
    const { get } = await connect(counting())
    const as = (token) => get('/', { headers: { authorization: String(token) } })
    for (let token = 0; token < 20; token++) await as(token)
    expect([(await as(19)).fromCache, (await as(0)).fromCache]).toEqual([true, false])
  })

  test('invalidate forgets one URL, or all', async () => {
    const { read, client } = await connect({ '/a': counting(), '/b': counting() })
    const both = () => Promise.all([read('/a'), read('/b')])
    await both()
    client.invalidate('/a#part')
    expect(await both()).toEqual([2, 1])
    client.invalidate()
    expect(await both()).toEqual([3, 2])
  })
})

describe('peek', () => {
  test('gives a fresh hit, and nothing that send would have to think about', async () => {
    const pass = stopClock()
    const { get, client, server } = await connect({
      '/': counting(),
      '/old': redirect(301, '/', cc('max-age=60')),
    })
    const request = { method: 'GET', url: server.url('/') }
    expect(client.peek(request)).toBeUndefined()
    const { body } = await get('/old')
    expect(client.peek(request)?.body).toBe(body)
    const changes = [{ url: server.url('/old') }, { cache: 'no-cache' }, { accept: 'a/b' }, { method: 'PUT' }]
    for (const change of changes) expect(client.peek({ ...request, ...change })).toBeUndefined()
    expect(client.peek({ ...request, signal: AbortSignal.abort() })).toBeUndefined()
    pass(60)
    expect(client.peek(request)).toBeUndefined()
  })

  test('does not get round allow', async () => {
    const allow = vi.fn(() => false)
    const { get, client, server } = await connect(counting(), { allow })
    const { source } = await get()
    expect(client.peek({ method: 'GET', url: server.url('/'), from: source })).toBeUndefined()
    await expect(get('/', { from: source })).rejects.toMatchObject({ code: 'not-allowed' })
  })
})
