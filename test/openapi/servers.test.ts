import { describe, expect, it } from 'vitest'
import { clientWith, open } from '../client/harness.js'
import { serve } from '../support/server.js'
import { answers, document, json, swagger } from './documents.js'

const anything = () => ({ json: {} })
const any = answers({})

describe('the server that a request goes to', () => {
  it("is the document's, though its first operation has another", async () => {
    const [main, uploads] = [await serve(anything), await serve(anything)]
    const api = document(
      { '/files': { post: answers({}, { servers: [{ url: uploads.origin }] }) }, '/me': { get: any } },
      { servers: [{ url: main.origin }] },
    )
    expect((await clientWith({ api }).go('/me').get()).url).toBe(main.url('/me'))
  })

  it('is not named by a path or basePath that starts with two slashes', async () => {
    const other = await serve(anything)
    const path = other.origin.replace('http:', '')
    const get = { operationId: 'read', responses: { 200: {} } }
    const { client, server } = await open(anything)
    for (const api of [
      document({ [`${path}/a`]: { get } }),
      swagger({ '/a': { get } }, { basePath: path }),
    ]) {
      expect((await client.fromSchema(api).follow('read').get()).url).toBe(server.url(`${path.slice(1)}/a`))
    }
  })

  it.each([
    [{ enum: ['eu', 'us'] }, 'eu.test'],
    [{}, '{region}.test'],
  ])('is not made of the name of a variable that has no default: %j', async (region, host) => {
    const servers = [{ url: 'https://{region}.test', variables: { region } }]
    const api = document({ '/a': { get: any } }, { servers })
    // The tests' resolver knows no such name.
    await expect(clientWith({ api }).go('/a').get()).rejects.toThrow(`https://${host}/a`)
  })

  it('is that of a link or of its operation, where servers are only paths', async () => {
    const links = { newer: { operationId: 'newer' }, named: { operationId: 'newer', server: { url: '/v3' } } }
    const api = document(
      {
        '/a': { get: { responses: { 200: json({}, { links }) } } },
        '/b': { servers: [{ url: '/v2' }], get: answers({}, { operationId: 'newer' }) },
      },
      { servers: [{ url: '/v1' }] },
    )
    const { client, server } = await open(anything, { api })
    const hrefs = (await client.go('/v1/a').get()).links().map(({ href }) => href)
    expect(hrefs).toEqual([server.url('/v2/b'), server.url('/v3/b')])
  })
})

describe('a server that only a fetched document names', () => {
  async function setUp() {
    const named = await serve(anything)
    const json = document({ '/a': { get: any } }, { servers: [{ url: named.origin }] })
    return { named, api: (await serve({ '/api.json': { json } })).url('/api.json') }
  }

  it('is subject to `allow`, unless the caller names it too', async () => {
    const { named, api } = await setUp()
    const allow = () => false
    await expect(clientWith({ api, allow }).go('/a').get()).rejects.toMatchObject({ code: 'not-allowed' })
    expect(named.requests).toEqual([])
    expect((await clientWith({ api, allow, apiRoot: named.origin }).go('/a').get()).valid).toBe(true)
  })

  it("does not get a call's credentials", async () => {
    const { named, api } = await setUp()
    await clientWith({ api })
      .go('/a')
      .get({ headers: { authorization: 'secret' } })
    expect(named.requests.map(({ headers }) => headers.authorization)).toEqual([undefined])
  })
})
