import { execFile } from 'node:child_process'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { getEventListeners } from 'node:events'
import { maxHeaderSize } from 'node:http'
import { promisify } from 'node:util'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { httpError } from '../../src/http/http-error.js'
import { controlLongTimers, HOUR, turns, until } from '../support/clock.js'
import { inTurn, startServer, transports } from '../support/server.js'
import { clientWith, connect, failure, held, redirect, reset, stall } from './harness.js'

function cutOff(_, response) {
  response.writeHead(200, { 'content-length': 100 }).write('[1,', () => response.destroy())
}

/** What undici reports on one of its diagnostics channels, for our own requests and for those of `fetch`. */
function reportsOf(channel) {
  const reports = []
  const note = (report) => reports.push(report)
  subscribe(channel, note)
  onTestFinished(() => void unsubscribe(channel, note))
  return reports
}

describe.each(transports)('over $name', ({ options }) => {
  test.each([
    ['the headers', stall, 0],
    ['the body', (_, response) => void response.write('['), 1],
  ])('the timeout covers waiting for %s', async (_, handler, heads) => {
    const [timers, received] = [controlLongTimers(), reportsOf('undici:request:headers')]
    const { get, server } = await connect(handler, { ...options, timeout: HOUR })
    const result = failure(get())
    await until(() => server.requests.length === 1 && received.length >= heads)
    await turns(2)
    timers.pass(HOUR)
    const error = await result
    expect(error).toMatchObject({ name: 'NetworkError', code: 'timeout', url: server.url('/') })
    expect(error.message).toContain('timed out after 3600000 ms')
  })

  test.each(['headers', 'allow', 'middleware'])(
    'the timeout covers a %s function that never ends',
    async (name) => {
      const [timers, endless] = [controlLongTimers(), vi.fn(() => new Promise(() => {}))]
      const value = name === 'middleware' ? [endless] : endless
      const { get, server } = await connect({}, { ...options, timeout: HOUR, [name]: value })
      const result = failure(get('/', { from: { url: server.url() } }))
      await until(() => endless.mock.calls.length > 0)
      timers.pass(HOUR)
      expect(await result).toMatchObject({ code: 'timeout' })
    },
  )

  test('an abort rejects with its reason, and closes the connection', async () => {
    const slow = held({})
    const { send } = await connect(slow.handler, options)
    const controller = new AbortController()
    const result = failure(send('POST', '/', { signal: controller.signal }))
    await slow.arrived
    controller.abort(new RangeError('mine'))
    expect(await result).toBe(controller.signal.reason)
    await slow.closed
  })

  test('a signal that is already aborted sends nothing', async () => {
    const { get, server } = await connect({}, options)
    expect(await failure(get('/', { signal: AbortSignal.abort('no') }))).toBe('no')
    expect(server.requests).toEqual([])
  })

  test('many requests put one listener on a signal, and take it off', async () => {
    const { get } = await connect({}, options)
    const { signal } = new AbortController()
    const all = Promise.all(Array.from({ length: 12 }, (_, index) => get(`/${index}`, { signal })))
    expect(getEventListeners(signal, 'abort')).toHaveLength(1)
    await all
    expect(getEventListeners(signal, 'abort')).toHaveLength(0)
  })

  test.each([
    ['a reset', reset],
    ['a cut-off body', cutOff],
    ['a 503', { status: 503 }],
    ['a 429', { status: 429, headers: { 'retry-after': '0' } }],
  ])('after %s, GET and PUT are repeated, but never POST or PATCH', async (_, fault) => {
    const methods = ['GET', 'PUT', 'POST', 'PATCH']
    const routes = Object.fromEntries(methods.map((method) => [`${method} /`, inTurn(fault, { json: 1 })]))
    const { read, send, server } = await connect(routes, options)
    expect(await read()).toBe(1)
    expect((await send('PUT', '/', { body: 'é' })).status).toBe(200)
    for (const method of ['POST', 'PATCH']) await Promise.allSettled([send(method, '/', { body: 'x' })])
    expect(server.log()).toEqual(['GET /', 'GET /', 'PUT /', 'PUT /', 'POST /', 'PATCH /'])
    expect(server.requests[3].text).toBe('é')
  })

  test.each([
    [{ delay: 0 }, 3],
    [{ delay: 0, limit: 4 }, 5],
    [{ statuses: [500] }, 1],
    [0, 1],
    [false, 1],
  ])('retry: %j makes %i attempts', async (retry, attempts) => {
    const { get, server } = await connect(() => ({ status: 503 }), { ...options, retry })
    expect((await get()).status).toBe(503)
    expect(server.requests).toHaveLength(attempts)
  })

  test.each([
    ['maxDelay', { 'retry-after': '3600' }, {}],
    ['maxDelay, as a date', { 'retry-after': 'Fri, 01 Jan 2100 00:00:00 GMT' }, {}],
    ['the time left', { 'retry-after': '3601' }, { timeout: HOUR, retry: { maxDelay: 2 * HOUR } }],
  ])('a Retry-After beyond %s is final', async (_, headers, more) => {
    const { get, server } = await connect(() => ({ status: 429, headers }), { ...options, ...more })
    expect((await get()).status).toBe(429)
    expect(server.requests).toHaveLength(1)
  })

  test("a date in Retry-After is read by the server's clock", async () => {
    const date = 'Fri, 01 Jan 2100 00:00:00 GMT'
    const { read } = await connect(
      inTurn({ status: 503, headers: { date, 'retry-after': date } }, { json: 1 }),
      options,
    )
    expect(await read()).toBe(1)
  })

  test('Retry-After is waited for, until an abort', async () => {
    const [timers, controller] = [controlLongTimers(), new AbortController()]
    const patient = { ...options, timeout: HOUR, retry: { maxDelay: HOUR } }
    const { get, server } = await connect(
      () => ({ status: 503, headers: { 'retry-after': '1800' } }),
      patient,
    )
    const result = failure(get('/', { signal: controller.signal }))
    await until(() => timers.pending().includes(1_800_000))
    controller.abort()
    expect(await result).toBe(controller.signal.reason)
    expect(server.requests).toHaveLength(1)
  })

  test('a refused connection is a NetworkError that gives the reason', async () => {
    const server = await startServer({})
    await server.close()
    const error = await failure(clientWith(options).send({ method: 'GET', url: server.url() }))
    expect(error).toMatchObject({ name: 'NetworkError', code: 'network' })
    expect(error.message).toContain('ECONNREFUSED')
  })

  test('redirects give the final URL and the way there', async () => {
    const { get, server } = await connect(
      { '/a': redirect(301, 'b/#part'), '/b/': redirect(307, 'caf\xc3\xa9'), '/b/caf%C3%A9': {} },
      options,
    )
    expect(await get('/a')).toMatchObject({
      status: 200,
      url: server.url('/b/caf%C3%A9'),
      redirects: [server.url('/a'), server.url('/b/')],
    })
  })

  test.each([
    [303, 'PUT', 'GET'],
    [302, 'POST', 'GET'],
    [302, 'PUT', 'PUT'],
    [307, 'POST', 'POST'],
    [308, 'PATCH', 'PATCH'],
  ])('%i turns %s into %s', async (status, method, expected) => {
    const { send, server } = await connect({ '/a': redirect(status, '/b'), '/b': {} }, options)
    const headers = { 'content-type': 'a/b', 'if-match': '"1"' }
    expect((await send(method, '/a', { headers, body: 'x' })).method).toBe(expected)
    const last = server.requests[1]
    expect([last.method, last.text, last.headers['content-type'], last.headers['if-match']]).toEqual(
      expected === 'GET' ? ['GET', '', undefined, undefined] : [method, 'x', 'a/b', '"1"'],
    )
  })

  test('a redirect loop ends at the limit', async () => {
    const { get, server } = await connect(() => redirect(302, '/'), options)
    const error = await failure(get())
    expect(error).toMatchObject({ name: 'LimitError', option: 'limits.maxRedirects' })
    expect(error.message).toContain('loop')
    expect(server.requests).toHaveLength(11)
  })

  test('a redirect to nowhere is returned, and one to a broken URL is an error', async () => {
    const { get } = await connect({ '/none': { status: 302 }, '/bad': redirect(302, 'http://[') }, options)
    expect((await get('/none')).status).toBe(302)
    await expect(get('/bad')).rejects.toThrow('not a URL')
  })

  test('an HttpError has the problem, the server’s words and advice, but no cookie', async () => {
    const problem = { title: 'Stale', detail: 'Edited\n\u001b[31melsewhere' }
    const headers = { 'content-type': 'application/problem+json', 'set-cookie': 'id=1' }
    const { send, server } = await connect(() => ({ status: 412, json: problem, headers }), options)
    const error = httpError(await send('PUT', '/'), 'PUT')
    expect(error).toMatchObject({ status: 412, body: problem, problem })
    expect(error.headers.has('set-cookie')).toBe(false)
    expect(error.message.split('\n')).toEqual([
      `PUT ${server.url()} answered 412 Precondition Failed.`,
      'The server says: Stale: Edited \\u001b[31melsewhere',
      expect.stringContaining('has changed since it was read'),
    ])
  })

  test('an HttpError keeps a body that is not JSON as text', async () => {
    const { get } = await connect(() => ({ status: 500, body: '<h1>Oops</h1>' }), options)
    expect(httpError(await get(), 'GET')).toMatchObject({ body: '<h1>Oops</h1>', problem: undefined })
  })
})

test('close() leaves no connection, and the client can be used again', async () => {
  const { get, client, server } = await connect({ '/': {} })
  await get()
  await client.close()
  await until(async () => (await server.connections()) === 0)
  expect((await get()).status).toBe(200)
})

test('an attempt to connect ends with the timeout', async () => {
  const [attempts, failures] = ['beforeConnect', 'connectError'].map((name) =>
    reportsOf(`undici:client:${name}`),
  )
  const client = clientWith({ timeout: 10, lookup: () => new Promise(() => {}) })
  const request = { method: 'GET', url: 'http://unresolved.test/' }
  const isOurs = ({ connectParams }) => connectParams.hostname === 'unresolved.test'
  // A request may time out while undici is still loading.
  while (!attempts.some(isOurs)) await expect(client.send(request)).rejects.toMatchObject({ code: 'timeout' })
  await expect(client.close()).resolves.toBeUndefined()
  // By undici's own limit, close() would have waited for 10000 ms.
  expect(failures.find(isOurs).error.message).toContain('timeout: 510ms')
})

test('headers beyond what Node allows are a LimitError, and are not asked for again', async () => {
  const { get, server } = await connect(() => ({ headers: { link: 'x'.repeat(maxHeaderSize) } }))
  await expect(get()).rejects.toMatchObject({ name: 'LimitError', option: '--max-http-header-size' })
  expect(server.requests).toHaveLength(1)
})

test.each([{ expect: '100-continue' }, { 'content-length': '5' }, { upgrade: 'h2c' }])(
  'a request with %j, which undici refuses, is not passed off as a failure of the network',
  async (headers) => {
    const { send, server } = await connect({ '/': {} })
    await expect(send('PUT', '/', { headers, body: 'x' })).rejects.toMatchObject({ code: 'invalid-option' })
    expect(server.requests).toEqual([])
  },
)

test("loading undici leaves the process's own fetch as it is", async () => {
  const { server } = await connect({ '/': {} })
  const script = `
    import { Agents } from ${JSON.stringify(new URL('../../src/http/transport/agents.ts', import.meta.url))}
    await new Agents({ lookupFor() {} }, Infinity).open()
    await fetch(process.argv[1], { method: 'POST', body: 'x', headers: { 'content-length': '1' } })`
  await promisify(execFile)(process.execPath, [
    '--import=tsx',
    '--input-type=module',
    '-e',
    script,
    server.url(),
  ])
  expect(server.log()).toEqual(['POST /'])
})
