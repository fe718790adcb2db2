import { describe, expect, it } from 'vitest'
import { describedBy } from '../support/api.js'
import { inTurn } from '../support/server.js'
import { FRESH, open, timesAsked } from './harness.js'

const linking = (rel) => `links:\n  - rel: ${rel}\n    href: /${rel}\n`
const served = (type, body = linking('books'), headers = {}) => ({
  body,
  headers: { 'content-type': type, ...headers },
})
const openWith = (path, reply) => open({ '/': describedBy(path, {}), [path]: reply })

describe('a schema that is served as YAML', () => {
  it.each([
    ['/s', 'application/yaml'],
    ['/s', 'text/yaml; charset=utf-8'],
    ['/s', 'application/x-yaml'],
    ['/s', 'application/schema+yaml'],
    ['/s', 'application/vnd.oai.openapi;version=3.0'],
    ['/s.yaml', 'text/plain'],
    ['/s.yml?v=2', 'application/octet-stream'],
  ])('is read from %s as %s', async (path, type) => {
    const { client, server } = await openWith(path, served(type))
    expect((await client.go('/').get()).link('books').href).toBe(server.url('/books'))
    expect(server.requests[1].headers.accept).toContain('application/yaml')
  })

  it.each([
    ['/s.yaml', 'text/html', '<html>Docs</html>'],
    ['/s.yaml', 'text/plain', '<html>Docs</html>'],
    ['/s', 'text/plain', 'Note: see the manual'],
    ['/s', 'application/raml+yaml', '#%RAML 1.0\ntypes: !include types.raml'],
  ])('is not looked for in %s as %s: %j', async (path, type, body) => {
    const { client, server } = await openWith(path, served(type, body, FRESH))
    await client.go('/').get()
    expect((await client.go('/').get()).warnings[0].message).toContain('is not JSON')
    expect(timesAsked(server, path)).toBe(1)
  })

  it('fails with the line of a fault, and is asked for again', async () => {
    const replies = [served('text/yaml', 'a: 1\nb: *c', FRESH), served('text/yaml')]
    const { client } = await openWith('/s', inTurn(...replies))
    await expect(client.go('/').get()).rejects.toThrow(/line 2, column 4/)
    expect((await client.go('/').get()).link('books')).toBeDefined()
  })

  it('is read anew when it has changed', async () => {
    const replies = ['books', 'authors'].map((rel) =>
      served('text/yaml', linking(rel), { 'cache-control': 'no-cache' }),
    )
    const { client } = await openWith('/s', inTurn(...replies))
    await client.go('/').get()
    expect((await client.go('/').get()).link('authors')).toBeDefined()
  })
})
