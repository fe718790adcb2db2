import { expect, it } from 'vitest'
import { open } from '../client/harness.js'

const SIREN = 'application/vnd.siren+json'

async function read(type, json) {
  const { client, server } = await open({ '/': { json, headers: { 'content-type': type } } })
  return { server, root: await client.go('/').get() }
}

it('titles the link to a Siren sub-entity as the entity, or else as its self link', async () => {
  const entity = (title) => ({
    rel: ['item'],
    title,
    links: [{ rel: ['self'], href: `/${title}`, title: 'Link' }],
  })
  const { root } = await read(SIREN, { entities: [entity('Entity'), entity(undefined)] })
  expect(root.links('item').map(({ title }) => title)).toEqual(['Entity', 'Link'])
})

it.each([
  ['/find?', '/find?q=oak'],
  ['/find?in=all&', '/find?in=all&q=oak'],
])('adds no second delimiter to a form whose href is %s', async (href, expected) => {
  const { root, server } = await read(SIREN, { actions: [{ name: 'find', href, fields: [{ name: 'q' }] }] })
  expect(root.link('find').expand({ q: 'oak' })).toBe(server.url(expected))
})

it('tells included JSON:API resources of one id apart by their type', async () => {
  const included = ['people', 'shops'].map((type) => ({ type, id: '1', links: { self: `/${type}/1` } }))
  const relationships = {
    author: { data: { type: 'people', id: '1' } },
    seller: { data: { type: 'shops', id: '1' } },
  }
  const { root, server } = await read('application/vnd.api+json', {
    data: { type: 'books', id: '1', relationships },
    included,
  })
  expect([root.link('author').href, root.link('seller').href]).toEqual([
    server.url('/people/1'),
    server.url('/shops/1'),
  ])
})

it('takes a null OData link for no link, and no fault', async () => {
  const { root } = await read('application/json', {
    '@odata.id': '/',
    '@odata.nextLink': null,
    'Owner@odata.navigationLink': null,
  })
  expect([root.links().map(({ rel }) => rel), root.warnings]).toEqual([['self'], []])
})
