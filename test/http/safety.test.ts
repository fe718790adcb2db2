import dns from 'node:dns'
import { inspect } from 'node:util'
import { HttpResponse, http } from 'msw'
import { setupServer } from 'msw/node'
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { httpError } from '../../src/http/http-error.js'
import { redactUrl } from '../../src/redact.js'
import { resolver, serve, transports } from '../support/server.js'
import { clientWith, connect, counting, failure, redirect, reset, stopClock } from './harness.js'

// An address reserved for documentation. It is only ever classified, never connected to.
const PUBLIC = '203.0.113.7'
const lookup = resolver({
  'public.test': [PUBLIC],
  'inner.test': ['127.0.0.1'],
  'both.test': [PUBLIC, '10.0.0.1'],
})
const from = { url: 'https://public.test/' }
const get = (client, url, source?) => client.send({ method: 'GET', url, from: source })

beforeEach(() => void stopClock())

describe.each(transports)('over $name', ({ options }) => {
  test.each([
    ['an object', { 'X-Shop': 's3cret' }],
    ['a function', async () => new Headers({ 'X-Shop': 's3cret' })],
  ])('headers given as %s go to trusted origins only, at every hop', async (_, headers) => {
    const partner = await serve({ '/': {} })
    const stranger = await serve({ '/': redirect(302, partner.url()) })
    const trustedOrigins = [partner.origin]
    const home = await connect(
      { '/': redirect(302, stranger.url()) },
      { ...options, headers, trustedOrigins },
    )
    await home.get()
    const seen = [home.server, stranger, partner].map(({ requests }) => requests[0].headers['x-shop'])
    expect(seen).toEqual(['s3cret', undefined, 's3cret'])
  })

  test('a request’s own credentials follow a redirect only within the origin', async () => {
    const stranger = await serve({ '/': {} })
    const home = await connect({ '/': redirect(307, '/b'), '/b': redirect(307, stranger.url()) }, options)
    const secrets = { authorization: 'a', cookie: 'b', 'x-api-key': 'c', 'private-token': 'd' }
    await home.get('/', { headers: { ...secrets, 'accept-language': 'de' } })
    expect(home.server.requests[1].headers).toMatchObject(secrets)
    expect(Object.keys(stranger.requests[0].headers).filter((name) => name in secrets)).toEqual([])
    expect(stranger.requests[0].headers['accept-language']).toBe('de')
  })

  test('user info becomes Basic credentials, and no error shows it or a key in the query', async () => {
    const { client, server } = await connect({ '/reset': reset, '/html': { body: '<html>' } }, options)
    const at = (path) =>
      get(client, `http://ann:s3cret@127.0.0.1:${server.port}${path}?api_key=s3cret&page=2`)
    const errors = [
      await failure(at('/reset')),
      await failure(at('/html').then(({ body }) => body.json())),
      httpError(await at('/missing'), 'GET'),
    ]
    expect(server.requests[0].headers.authorization).toBe(`Basic ${btoa('ann:s3cret')}`)
    for (const error of errors) {
      expect(error.message).toContain('api_key=***&page=2')
      expect(inspect(error, { depth: 9 })).not.toContain('s3cret')
    }
  })

  test.each(['file:///nothing.json', 'data:application/json,1', 'ftp://127.0.0.1/'])(
    'a redirect to %s is refused, whatever allow says',
    async (location) => {
      const home = await connect(() => redirect(302, location), { ...options, allow: () => true })
      await expect(home.get()).rejects.toMatchObject({ name: 'PolicyError', code: 'scheme' })
    },
  )

  test('a public document cannot lead to loopback, even if the answer is cached', async () => {
    const server = await serve(counting())
    const client = clientWith({ ...options, lookup })
    await get(client, server.url())
    const error = await failure(get(client, server.url(), from))
    expect(error).toMatchObject({ name: 'PolicyError', code: 'address' })
    expect(error.message).toContain(`add ${server.origin} to trustedOrigins`)
    expect(client.peek({ method: 'GET', url: server.url(), from })).toBeUndefined()
    expect(server.requests).toHaveLength(1)
  })

  test('it can if the origin is trusted, if allow agrees, or if it is private itself', async () => {
    const server = await serve({ '/': {} })
    const allow = vi.fn(async () => true)
    await get(clientWith({ ...options, lookup, trustedOrigins: [server.origin] }), server.url(), from)
    await get(clientWith({ ...options, lookup, allow }), server.url(), from)
    await get(clientWith({ ...options, lookup }), server.url(), { url: 'http://inner.test/' })
    expect(server.requests).toHaveLength(3)
    expect(allow.mock.calls).toEqual([[server.url(), from.url]])
  })

  test('allow is asked about each redirect', async () => {
    const allow = (url) => !url.endsWith('/admin')
    const home = await connect({ '/': redirect(302, '/admin') }, { ...options, allow })
    await expect(home.get()).rejects.toMatchObject({ name: 'PolicyError', code: 'not-allowed' })
    expect(home.server.log()).toEqual(['GET /'])
  })
})

test('a name that has turned private is refused at the socket, past open connections and the cache', async () => {
  const server = await serve(counting())
  const client = clientWith({ lookup })
  const url = `http://inner.test:${server.port}/`
  expect((await get(client, url)).source).toEqual({ url, isPrivate: true })
  await expect(get(client, url, { url, isPrivate: false })).rejects.toMatchObject({ code: 'address' })
  expect(server.requests).toHaveLength(1)
})

describe('with a fetch that sends nothing', () => {
  const mocked = (fetch = vi.fn(async () => new Response())) => ({
    fetch,
    client: clientWith({ fetch, lookup }),
  })

  test.each([
    ...[
      'inner.test',
      'both.test',
      '2130706433',
      '0x7f.1',
      '0.0.0.0',
      '10.1.2.3',
      '172.31.0.1',
      '192.168.0.1',
    ],
    ...['169.254.1.1', '100.64.0.1', '[::1]', '[::]', '[::ffff:127.0.0.1]', '[64:ff9b::10.0.0.1]'],
    ...['[fd00::1]', '[fe80::1]'],
  ])('%s is private', async (host) => {
    const { client, fetch } = mocked()
    await expect(get(client, new URL(`http://${host}/`).href, from)).rejects.toMatchObject({
      code: 'address',
    })
    expect(fetch).not.toHaveBeenCalled()
  })

  test.each([PUBLIC, '[2001:db8::1]', '[::ffff:cb00:7107]', 'unknown.test'])('%s is not', async (host) => {
    expect((await get(mocked().client, `http://${host}/`, from)).status).toBe(200)
  })

  test('a public redirect cannot lead to a private address', async () => {
    const { client, fetch } = mocked(vi.fn(async () => Response.redirect('http://inner.test/')))
    await expect(get(client, from.url)).rejects.toMatchObject({ code: 'address' })
    expect(fetch).toHaveBeenCalledOnce()
  })

  test('a host with one public address does not count as private', async () => {
    const result = get(mocked().client, 'http://inner.test/', { url: 'http://both.test/' })
    await expect(result).rejects.toMatchObject({ code: 'address' })
  })

  test('an error that quotes the URL does not bring its key along', async () => {
    const { client } = mocked(vi.fn((url) => Promise.reject(new Error(`request to ${url} failed`))))
    const error = await failure(get(client, 'https://public.test/?token=s3cret'))
    expect(error.code).toBe('network')
    expect(inspect(error)).not.toContain('s3cret')
  })
})

test('msw intercepts a client that was used before it, and no name server is asked', async () => {
  const real = await serve({ '/': { json: 'real' } })
  const client = clientWith({ lookup: undefined })
  const read = async (url, source?) => (await get(client, url, source)).body.json()
  expect(await read(real.url())).toBe('real')
  const nameServer = vi.spyOn(dns.promises, 'lookup').mockResolvedValue([])
  const msw = setupServer(http.get('*', () => HttpResponse.json('mock')))
  msw.listen({ onUnhandledRequest: 'error' })
  onTestFinished(() => {
    msw.close()
    nameServer.mockRestore()
  })
  expect([await read(real.url()), await read('https://other.test/', from)]).toEqual(['mock', 'mock'])
  await expect(read(real.url(), from)).rejects.toMatchObject({ code: 'address' })
  expect(nameServer).not.toHaveBeenCalled()
})

test.each([
  ['https://shop.test/', true],
  ['https://ann:pw@shop.test/a', true],
  ['http://shop.test/', false],
  ['https://shop.test:8443/', false],
  ['https://shop.test.other.test/', false],
  ['https://shop.test@other.test/', false],
  ['https://other.test/@shop.test/', false],
])('trusts(%s) is %s', (url, expected) => {
  expect(clientWith({ apiRoot: 'https://SHOP.test:443/v1' }).trusts(url)).toBe(expected)
})

test.each([
  ['/?author=7&keyword=a&zipcode=1', '/?author=7&keyword=a&zipcode=1'],
  [
    '/?access_token=a&X-Amz-Signature=b&apiKey=c&sig=d',
    '/?access_token=***&X-Amz-Signature=***&apiKey=***&sig=***',
  ],
  ['/?user%5Bpassword%5D=a#id_token=b', '/?user%5Bpassword%5D=***#id_token=***'],
  [
    '/?country_code=a&sort_key=b&partitionKey=c&monkey=d',
    '/?country_code=a&sort_key=b&partitionKey=c&monkey=d',
  ],
  ['/?code=a&access_code=b&key=c&licence-key=d', '/?code=***&access_code=***&key=***&licence-key=***'],
  ['/?token=a;b?c&page=2', '/?token=***&page=2'],
  ['/?next=/in?token=a', '/?next=/in?token=***'],
])('%s is shown as %s', (url, shown) => {
  expect(redactUrl(url)).toBe(shown)
})
