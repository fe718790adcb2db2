import { Readable } from 'node:stream'
import { HttpResponse, http, passthrough } from 'msw'
import { setupServer } from 'msw/node'
import { Agent } from 'undici'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { clientWith, open, rootWith } from '../client/harness.js'
import { cli } from '../support/cli.js'
import { controlLongTimers, HOUR, until } from '../support/clock.js'
import { serve, transports } from '../support/server.js'
import { failure, held, redirect } from './harness.js'

describe.each(transports)('over $name', ({ options }) => {
  it.each([
    ['/a', '/doc#/items/1', 'y'],
    ['/a#/items/0', '/doc#/items/1', 'y'],
    ['/a#/items/0', '/doc', 'x'],
    ['/a', '/b#/items/1', 'y'],
    ['/a#/items/0', '/doc#', { items: ['x', 'y'] }],
  ])('%s, redirected to %s, gives %j', async (url, location, data) => {
    const routes = {
      '/a': redirect(303, location),
      '/b': redirect(307, '/doc'),
      '/doc': { json: { items: ['x', 'y'] } },
    }
    const { client } = await open(routes, options)
    expect((await client.go(url).get()).data).toEqual(data)
  })

  it('a write that is redirected to a part gives that part, or the whole with a warning', async () => {
    const { client } = await open(
      { '/a': redirect(303, '/doc#/a'), '/b': redirect(303, '/doc#/b'), '/doc': { json: { a: 1 } } },
      options,
    )
    expect((await client.go('/a').submit({})).data).toBe(1)
    expect(await client.go('/b').submit({})).toMatchObject({
      data: { a: 1 },
      warnings: [{ keyword: 'redirect' }],
    })
  })

  it('an unknown content coding is named', async () => {
    const headers = { 'content-type': 'application/json', 'content-encoding': 'squash' }
    const { client } = await open({ '/': { headers, body: Uint8Array.of(0x28, 0xb5, 0xfd) } }, options)
    await expect(client.go('/').get()).rejects.toThrow('unknown content coding "squash"')
  })

  it('a failure of TLS is not retried', async () => {
    const server = await serve({})
    const middleware = [vi.fn((request, next) => next(request))]
    const client = clientWith({ ...options, middleware, retry: { delay: 0 } })
    await expect(client.go(`https://127.0.0.1:${server.port}/`).get()).rejects.toMatchObject({
      code: 'network',
    })
    expect(middleware[0]).toHaveBeenCalledOnce()
  })

  it('requests beyond maxConnections wait for their turn', async () => {
    let [running, most] = [0, 0]
    const slow = held({ json: 1 })
    const counted = async (request, response) => {
      most = Math.max(most, ++running)
      return slow.handler(request, response).finally(() => running--)
    }
    const { client, server } = await open(counted, { ...options, maxConnections: 3 })
    const controller = new AbortController()
    const all = Array.from({ length: 40 }, (_, n) =>
      client.go(`/${n}`).get(n === 20 ? { signal: controller.signal } : {}),
    )
    await until(() => server.requests.length === 3)
    controller.abort()
    expect(await failure(all[20])).toBe(controller.signal.reason)
    slow.release()
    expect((await Promise.allSettled(all)).filter(({ value }) => value?.data === 1)).toHaveLength(39)
    expect([most, server.requests.length]).toEqual([3, 39])
  })

  it('the wait for a connection does not count towards the timeout', async () => {
    const [timers, slow] = [controlLongTimers(), held({})]
    const { client } = await open(
      { '/slow': slow.handler, '/': { json: 1 } },
      { ...options, maxConnections: 1, timeout: HOUR },
    )
    const [first, second] = [failure(client.go('/slow').get()), client.go('/').get()]
    await slow.arrived
    timers.pass(HOUR)
    expect(await first).toMatchObject({ code: 'timeout' })
    expect((await second).data).toBe(1)
  })
})

it('msw sees the requests of a client with a dispatcher, which carries those that msw lets through', async () => {
  const server = await serve({ '/real': { json: 'real' } })
  const msw = setupServer(
    http.delete(server.url('/a'), () => HttpResponse.json('mock')),
    http.get(server.url('/real'), passthrough),
  )
  msw.listen({ onUnhandledRequest: 'error' })
  onTestFinished(() => msw.close())
  const carried = []
  const dispatcher = new Agent().compose(
    (next) => (request, handler) => carried.push(request.path) && next(request, handler),
  )
  const client = clientWith({ dispatcher })
  expect((await client.go(server.url('/a')).delete()).data).toBe('mock')
  expect((await client.go(server.url('/real')).get()).data).toBe('real')
  expect([server.log(), carried]).toEqual([['GET /real'], ['/real']])
})

describe.each([
  ['no body', () => undefined],
  ['a Node stream', () => Readable.from([Buffer.from('{"a":'), Buffer.from('1}')])],
])('a fetch whose Response has %s', (_, body) => {
  const fetch = async () => Object.defineProperty(Response.json({ a: 1 }), 'body', { value: body() })

  it('is read, also through middleware', async () => {
    for (const middleware of [[], [(request, next) => next(request)]])
      expect((await clientWith({ fetch, middleware }).go('https://api.test/').get()).data).toEqual({ a: 1 })
  })

  it('is held to maxBodyBytes', async () => {
    const client = clientWith({ fetch, limits: { maxBodyBytes: 5 } })
    await expect(client.go('https://api.test/').get()).rejects.toMatchObject({
      option: 'limits.maxBodyBytes',
    })
  })
})

describe('the command line behind a proxy', () => {
  const through = async (variables, routes = () => ({ json: 'proxy' })) => {
    const [api, proxy] = [await serve(rootWith({}, 'direct')), await serve(routes)]
    const env = Object.fromEntries(
      Object.entries(variables).map(([name, value]) => [
        name,
        value.replace('PROXY', `127.0.0.1:${proxy.port}`),
      ]),
    )
    return { api, proxy, ...(await cli(['get', api.url()], { env })) }
  }

  it.each([
    [{ HTTP_PROXY: 'http://PROXY' }, 'proxy'],
    [{ http_proxy: 'PROXY', HTTP_PROXY: 'ftp://ignored' }, 'proxy'],
    [{ ALL_PROXY: 'PROXY', NO_PROXY: 'other.test, 10.0.0.0/8' }, 'proxy'],
    [{ HTTPS_PROXY: 'PROXY' }, 'direct'],
    [{ HTTP_PROXY: 'PROXY', NO_PROXY: '*' }, 'direct'],
    [{ HTTP_PROXY: 'PROXY', no_proxy: 'other.test,127.0.0.1' }, 'direct'],
    [{ HTTP_PROXY: 'PROXY', NO_PROXY: '127.0.0.0/8' }, 'direct'],
  ])('with %j reaches the %s server', async (variables, expected) => {
    expect(JSON.parse((await through(variables)).stdout)).toBe(expected)
  })

  it('gives the proxy the whole URL, and its credentials', async () => {
    const { api, proxy } = await through({ HTTP_PROXY: 'http://ann:p%40ss@PROXY' })
    expect(proxy.requests).toMatchObject([
      { path: api.url(), headers: { 'proxy-authorization': `Basic ${btoa('ann:p@ss')}` } },
    ])
  })

  it('names a variable that is no proxy, and not its value', async () => {
    const { code, stderr } = await through({ HTTP_PROXY: 'ftp://ann:secret@PROXY' })
    expect([code, stderr]).toEqual([2, expect.stringContaining('HTTP_PROXY does not name')])
    expect(stderr).not.toContain('secret')
  })
})
