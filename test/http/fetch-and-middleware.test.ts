import { Agent } from 'undici'
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest'
import { inTurn, transports } from '../support/server.js'
import { connect, counting, failure, redirect, reset, stopClock } from './harness.js'

beforeEach(() => void stopClock())

describe.each(transports)('over $name', ({ options }) => {
  describe('client.fetch', () => {
    test('gives a Response with the final URL, every cookie and the client’s credentials', async () => {
      const cookies = ['a=1; Expires=Mon, 01 Jan 2001 00:00:00 GMT', 'b=2']
      const { client, server } = await connect(
        { '/a': redirect(302, '/b'), '/b': { json: 1, headers: { 'set-cookie': cookies } } },
        { ...options, headers: { authorization: 'k' } },
      )
      const response = await client.fetch('a')
      expect(response).toBeInstanceOf(Response)
      expect(response.clone()).toMatchObject({
        ok: true,
        statusText: 'OK',
        url: server.url('/b'),
        redirected: true,
      })
      expect(response.headers.getSetCookie()).toEqual(cookies)
      expect(await response.json()).toBe(1)
      expect(server.requests[1].headers.authorization).toBe('k')
    })

    test('takes a Request or a body of any kind', async () => {
      const { client, server } = await connect(() => ({ status: 204 }), options)
      await client.fetch(new Request(server.url(), { method: 'PUT', body: 'a', headers: { 'x-a': '1' } }))
      await client.fetch(new URL(server.url()), { method: 'post', body: new URLSearchParams({ b: '2' }) })
      expect(server.requests).toMatchObject([
        { method: 'PUT', text: 'a', headers: { 'x-a': '1' } },
        { method: 'POST', text: 'b=2', headers: { 'content-type': expect.stringContaining('urlencoded') } },
      ])
    })

    test('a hit tells its Age, and a caller cannot change the stored bytes', async () => {
      const pass = stopClock()
      const { client } = await connect(counting(), options)
      const chunk = await (await client.fetch('/')).body.getReader().read()
      chunk.value.fill(0)
      pass(7)
      const hit = await client.fetch('/')
      expect([hit.headers.get('age'), await hit.text()]).toEqual(['7', '1'])
    })

    test('honours the cache modes and request directives', async () => {
      const pass = stopClock()
      const { client } = await connect(counting(), options)
      const read = async (init) => (await client.fetch('/', init)).json()
      await expect(read({ cache: 'only-if-cached' })).rejects.toThrow('not in the cache')
      expect([await read({}), await read({ cache: 'reload' }), await read({})]).toEqual([1, 2, 2])
      expect(await read({ headers: { 'cache-control': 'max-age=0' } })).toBe(3)
      expect(await read({ headers: { 'if-none-match': '"mine"' } })).toBe(4)
      pass(100)
      expect([await read({ cache: 'force-cache' }), await read({ cache: 'only-if-cached' })]).toEqual([3, 3])
    })

    test('honours the redirect modes', async () => {
      const { client } = await connect(() => redirect(302, '/b'), options)
      expect((await client.fetch('/', { redirect: 'manual' })).headers.get('location')).toBe('/b')
      await expect(client.fetch('/', { redirect: 'error' })).rejects.toMatchObject({ code: 'network' })
    })

    test('does not retry, and passes on any status', async () => {
      const { client } = await connect(inTurn({ status: 503 }, { status: 999 }), options)
      expect([(await client.fetch('/')).status, (await client.fetch('/')).status]).toEqual([503, 999])
    })
  })

  describe('middleware', () => {
    test('wraps each redirect and retry, the first outermost, but no hit', async () => {
      const log = []
      const logger = (name) => async (request, next) => {
        log.push(`${name} ${new URL(request.url).pathname}`)
        return next(request)
      }
      const routes = { '/a': redirect(302, '/b'), '/b': inTurn(reset, counting()) }
      const { read } = await connect(routes, { ...options, middleware: [logger('outer'), logger('inner')] })
      expect([await read('/a'), await read('/b')]).toEqual([1, 1])
      expect(log).toEqual(['outer /a', 'inner /a', 'outer /b', 'inner /b', 'outer /b', 'inner /b'])
    })

    test('can refresh a token and send the same body again', async () => {
      async function refresh(request, next) {
        const response = await next(request)
        if (response.status !== 401) return response
        request.headers.set('authorization', 'new')
        return next(request)
      }
      const { send, server } = await connect(
        ({ headers }) => ({ status: headers.authorization === 'new' ? 201 : 401 }),
        {
          ...options,
          headers: { authorization: 'old' },
          middleware: [refresh],
        },
      )
      expect((await send('POST', '/', { body: 'x' })).status).toBe(201)
      expect(server.requests.map(({ text }) => text)).toEqual(['x', 'x'])
    })

    test('leaves revalidation working', async () => {
      const { read } = await connect(
        ({ headers }) =>
          headers['if-none-match'] ? { status: 304 } : { json: [], headers: { etag: '"1"' } },
        { ...options, middleware: [(request, next) => next(request)] },
      )
      expect(await read()).toBe(await read())
    })

    test('can answer by itself, within the limits', async () => {
      const middleware = [(request) => Response.json(new URL(request.url).pathname)]
      const { read, server } = await connect({}, { ...options, middleware, limits: { maxBodyBytes: 5 } })
      expect(await read('/a')).toBe('/a')
      await expect(read('/longer')).rejects.toMatchObject({ option: 'limits.maxBodyBytes' })
      expect(server.requests).toEqual([])
    })

    test('can give one attempt a signal of its own', async () => {
      const controller = new AbortController()
      const { signal } = controller
      const middleware = [(request, next) => next(new Request(request, { signal }))]
      const { get } = await connect(() => controller.abort(new DOMException('Too slow', 'TimeoutError')), {
        ...options,
        middleware,
      })
      expect(await failure(get())).toBe(signal.reason)
    })

    test('its own error is passed on, and forgetting to return is explained', async () => {
      const mine = new Error('mine')
      const throwing = await connect({}, { ...options, middleware: [() => Promise.reject(mine)] })
      expect(await failure(throwing.get())).toBe(mine)
      const forgetful = await connect({}, { ...options, middleware: [() => {}] })
      await expect(forgetful.get()).rejects.toThrow('middleware[0] did not return an unread Response')
    })
  })
})

test('a dispatcher carries the requests, and is left open', async () => {
  const agent = new Agent()
  onTestFinished(() => agent.close())
  const paths = []
  const dispatcher = agent.compose((dispatch) => (options, handler) => {
    paths.push(options.path)
    return dispatch(options, handler)
  })
  const { read, client } = await connect(counting(), { dispatcher })
  await read('/a?b')
  await client.close()
  expect(await read('/c')).toBe(2)
  expect(paths).toEqual(['/a?b', '/c'])
})

test('a plain client does not go through Node’s fetch', async () => {
  const { get, server } = await connect({})
  await get()
  expect(server.requests[0].headers['user-agent']).toBe('hypernav')
})
