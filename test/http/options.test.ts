import { expect, test } from 'vitest'
import { clientWith, connect, failure } from './harness.js'

const baseUrl = 'https://shop.test'

test.each([
  [{ headers: { a: 'b' } }, 'Give baseUrl, apiRoot or trustedOrigins'],
  [{ baseUrl: 'shop.test' }, 'baseUrl must be an absolute http(s) URL'],
  [{ apiRoot: 'localhost:3000' }, 'apiRoot must be an absolute http(s) URL'],
  [{ trustedOrigins: baseUrl }, 'must be an array'],
  [{ trustedOrigins: ['https://*.shop.test'] }, 'no wildcards'],
  [{ baseUrl, headers: 'a: b' }, 'Headers must be an object'],
  [{ timeout: '5' }, 'timeout must be a number that is not negative, not "5"'],
  [{ timeout: 0 }, 'Infinity'],
  [{ retry: -1 }, 'retry.limit'],
  [{ retry: { statuses: ['503'] } }, 'retry.statuses'],
  [{ cache: { ttl: 1 } }, 'cache has no option "ttl"'],
  [{ cache: { maxBytes: Number.NaN } }, 'cache.maxBytes'],
  [{ middleware: () => {} }, 'array of functions'],
  [{ allow: true }, 'allow must be a function'],
  [{ dispatcher: {} }, 'undici Dispatcher'],
  [{ dispatcher: { dispatch() {} }, fetch }, 'not both'],
])('%o is refused', (options, message) => {
  expect(() => clientWith(options)).toThrow(message)
})

test.each([
  [{ authorization: 's3cret\r\nx: y' }],
  [{ 'authorization: s3cret': '' }],
  [{ authorization: 's3cret€' }],
])('the header %j is refused without being shown', async (headers) => {
  const { get, client, server } = await connect({})
  for (const attempt of [get('/', { headers }), client.fetch('/', { headers })].map(failure)) {
    const { code, message } = await attempt
    expect([code, message]).toEqual(['invalid-option', expect.stringContaining('"authorization"')])
    expect(message).not.toContain('s3cret')
  }
  expect(server.requests).toEqual([])
})

test('a request’s headers override the client’s, which override Accept; undefined ones are left out', async () => {
  const headers = {
    Accept: 'client/type',
    'X-A': 'client',
    'X-Token': ' read from a file\n',
    'X-None': undefined,
  }
  const { get, server } = await connect({}, { headers })
  await get('/', { accept: 'link/type', headers: { 'x-a': 'own' } })
  const sent = server.requests[0].headers
  expect(sent).toMatchObject({ accept: 'client/type', 'x-a': 'own', 'x-token': 'read from a file' })
  expect(sent).not.toHaveProperty('x-none')
})

test('Infinity lifts a bound', async () => {
  const limits = { maxBodyBytes: Infinity, maxDepth: Infinity }
  const cache = { maxEntries: Infinity, maxBytes: Infinity, defaultTtl: Infinity }
  const { get, read } = await connect(() => ({ json: [1] }), { timeout: Infinity, limits, cache })
  expect(await read()).toEqual([1])
  expect((await get()).fromCache).toBe(true)
})

test.each(['GET /x HTTP/1.1', 'CONNECT', ''])('the method "%s" is refused', async (method) => {
  const { send } = await connect({})
  await expect(send(method, '/')).rejects.toThrow('not an HTTP method')
})
