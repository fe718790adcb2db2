import { describe, expect, it } from 'vitest'
import { held } from '../http/harness.js'
import { describedBy } from '../support/api.js'
import { transports } from '../support/server.js'
import { dataOf, open, rootWith } from './harness.js'

const next = { rel: 'next', href: '{+next}' }
const item = { rel: 'item', href: '/item?id={id}' }
const pointingTo = (url, json) => ({ json, headers: { link: `<${url}>; rel=next` } })
const byId = ({ path }) => ({ json: Number(path.split('=')[1]) })
const ids = (...list) => list.map((id) => ({ id }))
const twoPages = (schema, first, second) => ({
  ...rootWith(schema, first),
  '/2': describedBy('/schema', second),
  '/item': byId,
})

describe.each(transports)('paging over $name', ({ options }) => {
  const start = async (routes) => (await open(routes, options)).client.go('/')

  it.each([
    [
      'a schema, up to null',
      twoPages({ links: [next] }, { data: [1], next: '/2' }, { data: [2], next: null }),
    ],
    [
      'a schema, up to a missing value',
      twoPages({ links: [next] }, { data: [1], next: '/2' }, { data: [2] }),
    ],
    [
      'a part of the page',
      twoPages(
        { properties: { paging: { links: [next] } } },
        { data: [1], paging: { next: '/2' } },
        { data: [2] },
      ),
    ],
    [
      'a link whose input schema is elsewhere',
      {
        ...twoPages(
          { links: [{ ...next, hrefSchema: { $ref: '/input' } }] },
          { data: [1], next: '/2' },
          { data: [2] },
        ),
        '/input': { json: {} },
      },
    ],
    ['the Link header', { '/': pointingTo('/2', [1]), '/2': { json: [2] } }],
    ['the Link header, up to a loop', { '/': pointingTo('/2', [1]), '/2': pointingTo('/#again', [2]) }],
    [
      'the Link header, up to a loop by redirect',
      {
        '/': pointingTo('/2', [1]),
        '/2': pointingTo('/3', [2]),
        '/3': { status: 302, headers: { location: '/' } },
      },
    ],
    [
      'Next-Range, up to a loop',
      ({ headers }) => ({ status: 206, json: [headers.range ? 2 : 1], headers: { 'next-range': 'id ]1..' } }),
    ],
  ])('follows next from %s', async (_, routes) => {
    expect(await dataOf((await start(routes)).items())).toEqual([1, 2])
  })

  it('sees a loop back to the Range that the caller gave', async () => {
    const ref = await start(() => ({ status: 206, json: [1], headers: { 'next-range': 'id ..' } }))
    expect(await dataOf(ref.pages({ headers: { range: 'id ..' } }))).toEqual([[1]])
  })

  it('keeps the schema of the caller for every page', async () => {
    const { client } = await open(
      { '/': { json: { next: '/2' } }, '/2': { json: { next: '/3' } }, '/3': { json: [] } },
      options,
    )
    await expect(
      dataOf(client.go('/', { schema: { type: 'object', links: [next] } }).pages()),
    ).rejects.toThrow('/3 breaks')
  })

  it('yields the targets of item links in order, whichever answers first', async () => {
    const slow = held({ json: 1 })
    const releasing = () => void slow.arrived.then(slow.release) ?? { json: 2 }
    const schema = {
      links: [next],
      properties: { books: { items: { links: [{ ...item, anchorPointer: '' }] } } },
    }
    const routes = twoPages(schema, { books: ids(1, 2), next: '/2' }, { books: ids(3) })
    expect(
      await dataOf((await start({ ...routes, '/item?id=1': slow.handler, '/item?id=2': releasing })).items()),
    ).toEqual([1, 2, 3])
  })

  it('reads a bounded way ahead, and stops when the loop is left', async () => {
    const stalled = held({ json: 2 })
    const first = () => stalled.arrived.then(() => ({ json: 1 }))
    const routes = rootWith({ items: { links: [item] } }, ids(1, 2, 3, 4), {
      link: '</schema>; rel=describedby, </2>; rel=next',
    })
    const { client, server } = await open(
      { ...routes, '/item?id=1': first, '/item?id=2': stalled.handler },
      options,
    )
    for await (const { data } of client.go('/').items({ readAhead: 1 })) if (data === 1) break
    await stalled.closed
    expect(server.log().sort()).toEqual(['GET /', 'GET /item?id=1', 'GET /item?id=2', 'GET /schema'])
  })

  it('reports a failed item in its turn', async () => {
    const ref = await start({
      ...rootWith({ items: { links: [item] } }, ids(1, 2, 3)),
      '/item': byId,
      '/item?id=2': { status: 404 },
    })
    const items = ref.items()
    expect((await items.next()).value.data).toBe(1)
    await expect(items.next()).rejects.toMatchObject({ status: 404, rels: ['item'] })
  })
})

describe('the items of a page', () => {
  const linkedBooks = { links: [next], properties: { books: { items: { links: [item] } } } }
  const itemsOf = async (routes, options) => dataOf((await open(routes)).client.go('/').items(options))

  it('are the parts with item links, each once and without requests, if embedded', async () => {
    const { client, server } = await open(
      rootWith({ items: { links: [item, { ...item, title: 'Again' }] } }, ids(1, 2)),
    )
    expect(await dataOf(client.go('/').items({ embedded: true }))).toEqual(ids(1, 2))
    expect(server.log()).toEqual(['GET /', 'GET /schema'])
  })

  it('come from the Link header, but its array if embedded', async () => {
    const routes = { '/': { json: ids(1), headers: { link: '</item?id=1>; rel=item' } }, '/item': byId }
    expect([await itemsOf(routes), await itemsOf(routes, { embedded: true })]).toEqual([[1], ids(1)])
  })

  it.each([
    [
      'an empty last page',
      twoPages(linkedBooks, { books: ids(1), next: '/2' }, { books: [], tags: ['a'] }),
      [1],
    ],
    [
      'a last page without its array',
      twoPages({ links: [next] }, { books: [1], next: '/2' }, { tags: ['a'] }),
      [1],
    ],
    ['an empty collection', rootWith(linkedBooks, { books: [], tags: ['a'] }), []],
    [
      'an item link that is a template for any item',
      rootWith({ links: [{ ...item, hrefSchema: { required: ['id'] } }] }, [1]),
      [1],
    ],
    ['the items of items', rootWith({ items: linkedBooks }, [{ books: ids(1) }]), [{ books: ids(1) }]],
  ])('are not confused by %s', async (_, routes, expected) => {
    expect(await itemsOf(routes)).toEqual(expected)
  })

  it('must be pointed out among several arrays, with at() or a fragment', async () => {
    const { client } = await open({
      '/': pointingTo('/2', { a: [1], b: [2] }),
      '/2': pointingTo('/3', { b: [3] }),
      '/3': { json: {} },
    })
    await expect(dataOf(client.go('/').items())).rejects.toThrow('several arrays (a, b)')
    expect(await dataOf(client.go('/').at('/b').items())).toEqual([2, 3])
    expect(await dataOf(client.go('/#/b').items())).toEqual([2, 3])
  })

  it('follow the next link of the part that was pointed out', async () => {
    const first = { a: { data: [0], next: '/wrong' }, b: { data: [1], next: '/2' } }
    const { client } = await open(
      twoPages({ additionalProperties: { links: [next] } }, first, { b: { data: [2] } }),
    )
    expect(await dataOf(client.go('/').at('/b').items())).toEqual([1, 2])
  })
})
