import { crawl } from 'hypernav/crawl'
import { describe, expect, test } from 'vitest'
import { open, rootWith } from './harness.js'

const range = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const limit = (name) => expect.objectContaining({ name: 'LimitError', option: `limits.${name}` })
const typed = (type, json) => ({ '/': { json, headers: { 'content-type': type } } })
const hrefsOf = async (routes, limits, options = {}) => {
  const { client } = await open(routes, { limits, ...options })
  return (await client.go('/').get()).links({ deep: true, inferred: true }).map(({ href }) => href)
}

describe('maxLinks', () => {
  const hrefs = range(30, (index) => `/items/${index}`)
  const listed = hrefs.map((href) => ({ rel: 'item', href }))
  test.each([
    [
      'a schema',
      rootWith(
        { items: { links: [{ rel: 'item', href: '/items/{id}' }] } },
        range(30, (id) => ({ id })),
      ),
    ],
    ['a header', { '/': { json: {}, headers: { link: hrefs.map((href) => `<${href}>; rel=item`).join() } } }],
    ['HAL', typed('application/hal+json', { _links: { item: listed } })],
    ['JSON:API', typed('application/vnd.api+json', { links: { item: hrefs } })],
    ['Siren', typed('application/vnd.siren+json', { links: listed })],
    ['Collection+JSON', typed('application/vnd.collection+json', { collection: { links: listed } })],
    ['JSON-LD', typed('application/ld+json', { member: hrefs })],
    ['OData', { '/': { json: { '@odata.id': '/', Members: hrefs.map((id) => ({ '@odata.id': id })) } } }],
    ['a list', { '/': { json: { links: listed } } }],
  ])('bounds the links of %s', async (_, routes) => {
    expect((await hrefsOf(routes, { maxLinks: 100 })).length).toBeGreaterThanOrEqual(30)
    await expect(hrefsOf(routes, { maxLinks: 29 })).rejects.toEqual(limit('maxLinks'))
  })

  test('bounds links that each repeat a long value', async () => {
    const links = range(1000, (index) => ({ rel: `r${index}`, href: '/{a}' }))
    await expect(hrefsOf(rootWith({ links }, { a: 'x'.repeat(500_000) }))).rejects.toEqual(limit('maxLinks'))
  })
})

describe('maxUrlLength', () => {
  const repeating = rootWith(
    { links: [{ rel: 'x', href: `/${'{a}'.repeat(10_000)}` }] },
    { a: 'x'.repeat(100_000) },
  )

  test('bounds a template that repeats a value', async () => {
    await expect(hrefsOf(repeating)).rejects.toEqual(limit('maxUrlLength'))
  })

  test('is an option', async () => {
    const routes = rootWith({ links: [{ rel: 'x', href: '/{a*}' }] }, { a: range(100, String) })
    expect((await hrefsOf(routes, { maxUrlLength: 400 }))[0]).toMatch(/,99$/)
    await expect(hrefsOf(routes, { maxUrlLength: 100 })).rejects.toEqual(limit('maxUrlLength'))
  })

  test('fails one resource of a crawl, which goes on', async () => {
    const start = { json: {}, headers: { link: '</>; rel=item, </fine>; rel=item' } }
    const { client, server } = await open({ ...repeating, '/start': start, '/fine': { json: {} } })
    const errors = {}
    for await (const { url, error } of crawl(client, server.url('/start')))
      errors[new URL(url).pathname] = error?.code
    expect(errors).toEqual({ '/start': undefined, '/': 'limit', '/fine': undefined })
  })
})

test('errors under a very long name are cut short, with a warning', async () => {
  const schema = { additionalProperties: { items: { type: 'string' } } }
  const { client } = await open(rootWith(schema, { ['k'.repeat(600_000)]: range(50, Number) }), {
    validation: 'report',
  })
  const { errors, warnings } = await client.go('/').get()
  expect([errors.length, warnings.map(({ keyword }) => keyword)]).toEqual([2, ['maxErrors']])
})
