import { createClient } from 'hypernav'
import { describe, expect, it } from 'vitest'
import { startMock, walk } from './harness.js'

const draft04 = 'http://json-schema.org/draft-04/hyper-schema#'
const ref = (name) => ({ $ref: `#/definitions/${name}` })
const identity = (name) => `{(${encodeURIComponent(`#/definitions/${name}/definitions/identity`)})}`
const integer = { type: 'integer' }
const string = { type: 'string' }

async function itemsOf(reference) {
  const items = []
  for await (const { data } of reference.items({ embedded: true })) items.push(data)
  return items
}

describe('an API in the interagent style', () => {
  const keys = (name, example) => ({
    id: { type: 'string', format: 'uuid', readOnly: true },
    name: { type: 'string', pattern: '^[a-z][a-z\\d-]+$', example },
    identity: { anyOf: [ref(`${name}/definitions/id`), ref(`${name}/definitions/name`)] },
  })
  const keyed = (name) => ({ id: ref(`${name}/definitions/id`), name: ref(`${name}/definitions/name`) })
  const link = (rel, method, href, targetSchema, schema) => ({ rel, method, href, targetSchema, schema })
  const named = { type: 'object', properties: { name: string } }
  const [farmUrl, barns] = [`/farms/${identity('farm')}`, { type: 'array', items: ref('barn') }]
  const schema = JSON.parse(
    JSON.stringify({
      $schema: 'http://interagent.github.io/interagent-hyper-schema',
      id: 'https://farms.example/schema',
      links: [{ rel: 'self', href: 'https://farms.example/api' }],
      properties: { farm: ref('farm') },
      definitions: {
        farm: {
          definitions: keys('farm', 'hilltop'),
          properties: keyed('farm'),
          links: [
            link('self', 'GET', farmUrl, ref('farm')),
            link('update', 'PATCH', farmUrl, ref('farm'), named),
            link('destroy', 'DELETE', farmUrl, ref('farm')),
            link('create', 'POST', '/farms', ref('farm'), named),
            link('instances', 'GET', '/farms'),
            link('count', 'GET', '/farms/count', { type: 'integer', example: 12 }),
          ],
        },
        barn: {
          definitions: keys('barn', 'north'),
          properties: { ...keyed('barn'), farm: { properties: keyed('farm') } },
          links: [
            link('self', 'GET', `/barns/${identity('barn')}`, ref('barn')),
            link('instances', 'GET', `${farmUrl}/barns`, barns),
            link('create', 'POST', `${farmUrl}/barns`, ref('barn'), named),
          ],
        },
      },
    }),
  )

  it('has one record under each of its identities, until it is renamed', async () => {
    const { get, send } = await startMock(schema)
    const { body: farm } = await send('POST', '/farms', { name: 'dale' })
    expect([await get('/farms/dale'), await get(`/farms/${farm.id}`)]).toEqual([farm, farm])
    expect((await send('POST', '/farms', { name: 'dale' })).status).toBe(409)
    await send('PATCH', '/farms/dale', { name: 'vale' })
    expect(await get('/farms')).toContainEqual({ id: farm.id, name: 'vale' })
    expect((await send('GET', '/farms/dale')).status).toBe(404)
    expect((await send('DELETE', '/farms/vale')).body).toEqual({ id: farm.id, name: 'vale' })
    expect((await send('GET', `/farms/${farm.id}`)).status).toBe(404)
  })

  it('lists below a parent the records that name it', async () => {
    const { get, send } = await startMock(schema)
    const farm = await get('/farms/hilltop')
    const { body: barn } = await send('POST', '/farms/hilltop/barns', { name: 'south' })
    expect(await get(`/farms/${farm.id}/barns`)).toMatchObject([
      { name: 'north', farm },
      { name: 'south', farm },
    ])
    expect(await get('/barns/south')).toEqual(barn)
  })

  it('takes a literal route before a templated one', async () => {
    expect(await (await startMock(schema)).get('/farms/count')).toBe(12)
  })

  it('keeps a client on the mock, whether or not it has the original schema', async () => {
    const mock = await startMock(schema, { baseUrl: 'https://api.test/v1' })
    const { urls, faults } = await walk(mock)
    expect([urls.includes('https://api.test/v1/farms'), faults]).toEqual([true, []])
    const farms = createClient({ schemas: [schema], apiRoot: mock.baseUrl }).fromSchema(
      `${schema.id}#/definitions/farm`,
    )
    expect((await farms.follow('self', { farm: 'glen' }).get()).data).toMatchObject({ name: 'glen' })
  })
})

it('remembers records that travel in an envelope', async () => {
  const wrapped = (data) => ({ type: 'object', required: ['data'], properties: { data } })
  const attributes = { type: 'object', properties: { label: string, position: integer } }
  const [one, input] = [wrapped(ref('tag')), wrapped({ properties: { attributes } })]
  const links = [
    { rel: 'self', href: '/tags/{id}', targetSchema: one },
    { rel: 'update', method: 'PUT', href: '/tags/{id}', schema: input, targetSchema: one },
    { rel: 'create', method: 'POST', href: '/tags', schema: input, targetSchema: one },
    { rel: 'instances', href: '/tags', targetSchema: wrapped({ type: 'array', items: ref('tag') }) },
  ]
  const { get, send } = await startMock({
    $schema: draft04,
    definitions: { tag: { properties: { id: string, attributes }, links } },
  })
  await send('POST', '/tags', { data: { attributes: { label: 'new', position: 1 } } })
  await send('PUT', '/tags/13', { data: { attributes: { position: 2 } } })
  const tag = { id: '13', attributes: { label: 'new', position: 2 } }
  expect(await get('/tags/13')).toEqual({ data: tag })
  expect((await get('/tags')).data).toContainEqual(tag)
})

it('takes a link to one record for that record, and one to /books/latest for another', async () => {
  const self = { rel: 'self', href: '/books/{id}', targetHints: { allow: ['GET', 'DELETE'] } }
  const book = { properties: { id: integer }, links: [self] }
  const links = ['4', 'latest'].map((key) => ({ rel: key, href: `/books/${key}`, targetSchema: ref('book') }))
  const { get, send } = await startMock({ links, definitions: { book } })
  expect([await get('/books/4'), await get('/books/latest')]).toEqual([{ id: 4 }, { id: 1 }])
  expect((await send('DELETE', '/books/4')).status).toBe(204)
})

it('has nothing at a path that its link would refuse as input', async () => {
  const properties = { shelf: false, row: { type: 'integer', maximum: 5 } }
  const links = [{ rel: 'row', href: '/shelves/{shelf}/{row}', hrefSchema: { properties } }]
  const { get, send } = await startMock({ links })
  expect((await send('GET', '/shelves/a/5')).status).toBe(200)
  expect(await get('/shelves/a/9')).toMatchObject({
    status: 404,
    detail: 'There is nothing at /shelves/a/9: row must be at most 5, not 9.',
  })
})

it('makes stubs that a graph joins', async () => {
  const links = [
    { rel: 'self', href: '/people/{id}', templateRequired: ['id'] },
    { rel: 'full', href: '{+href}', templateRequired: ['href'], targetSchema: ref('person') },
  ]
  const person = { properties: { id: integer, name: string, href: string, mentor: ref('person') }, links }
  const { client, get } = await startMock({ definitions: { person } })
  const { mentor } = await get('/people/14')
  expect(mentor).toEqual({ href: 'https://api.test/people/2' })
  const graph = await client.go('https://api.test/people/14').graph()
  expect(graph.at('/mentor/name').data).toBe((await get(mentor.href)).name)
})

describe('paging ends', () => {
  const url = { type: ['string', 'null'] }
  const byPointer = (name, pointer) => ({ templatePointers: { [name]: pointer }, templateRequired: [name] })
  it.each([
    ['a URL', { next: url }, { href: '{+next}' }],
    [
      'a nested URL',
      { view: { properties: { next: string } } },
      { href: '{uri}', ...byPointer('uri', '/view/next') },
    ],
    [
      'a number',
      { nextPage: { type: ['integer', 'null'] } },
      { href: '/list?p={nextPage}', templateRequired: ['nextPage'] },
    ],
    ['a path', { nextPage: integer }, { href: '/list/page/{nextPage}', templateRequired: ['nextPage'] }],
    ['a cursor', { after: string }, { href: '/list{?cursor}', ...byPointer('cursor', '0/after') }],
    [
      'an offset',
      { meta: { properties: { next: integer } } },
      { href: '/list{?offset}', ...byPointer('offset', '/meta/next') },
    ],
  ])('by %s', async (_, properties, next) => {
    const things = { type: 'array', items: { properties: { id: integer } } }
    const list = { properties: { things, ...properties }, links: [{ rel: 'next', ...next }] }
    const { entry } = await startMock({ links: [{ rel: 'list', href: '/list', targetSchema: list }] })
    expect((await itemsOf(entry.follow('list'))).map(({ id }) => id)).toEqual([
      1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12,
    ])
  })
})

it('has no page after a last page that is exactly full', async () => {
  const things = { type: 'array', items: { properties: { id: integer } } }
  const paging = ['next', 'last'].map((rel) => ({ rel, href: `{+${rel}}` }))
  const list = { properties: { things, next: string, last: string }, links: paging }
  const { get } = await startMock({ links: [{ rel: 'list', href: '/list', targetSchema: list }] })
  const last = await get((await get('/list?limit=6')).last)
  expect(last.things.map(({ id }) => id)).toEqual([7, 8, 9, 10, 11, 12])
  expect(last).not.toHaveProperty('next')
})

describe('a readOnly property stays as the mock made it', () => {
  const note = {
    properties: { id: integer, text: string, owner: { ...string, readOnly: true } },
    links: [{ rel: 'self', href: '/notes/{id}', targetHints: { allow: ['GET', 'PUT', 'PATCH'] } }],
  }
  const targetSchema = { type: 'array', items: ref('note') }
  const links = [{ rel: 'notes', href: '/notes', targetSchema, submissionSchema: ref('note') }]

  it.each([
    ['POST', '/notes'],
    ['PUT', '/notes/1'],
    ['PATCH', '/notes/1'],
  ])('after %s %s', async (method, path) => {
    const { get, send } = await startMock({ links, definitions: { note } })
    const { body } = await send(method, path, { text: 'sent', owner: 'sent' })
    expect(await get(`/notes/${body.id}`)).toMatchObject({
      text: 'sent',
      owner: expect.not.stringMatching(/^sent$/),
    })
  })
})

describe('links stay on the mock', () => {
  const thing = (href, rest) => ({
    title: 'Thing',
    properties: { id: integer, url: string },
    links: [{ rel: 'self', href }],
    ...rest,
  })
  const entryTo = (href, target, rest) => ({
    properties: { id: integer, thingUrl: string },
    links: [{ rel: 'thing', href, targetSchema: ref('thing') }],
    definitions: { thing: target },
    ...rest,
  })
  const base = 'https://real.example/api/'
  it.each([
    [
      'absolute hrefs',
      entryTo('https://real.example/things/{id}', thing('https://real.example/things/{id}')),
      'things',
    ],
    ['an absolute base', entryTo('things/{id}', thing('things/{id}', { base }), { base }), 'things'],
    ['hrefs meant for an API root', entryTo('things/{id}', thing('things/{id}')), 'things'],
    ['relative hrefs', entryTo('things/{id}', thing('./{id}')), 'things'],
    ['URLs in the data', entryTo('{+thingUrl}', thing('{+url}')), 'thing'],
    [
      'a custom meta-schema',
      entryTo('/things/{id}', thing('/things/{id}'), { $schema: `${base}meta` }),
      'things',
    ],
    ['a bundled schema', entryTo('/things/{id}', thing('/things/{id}', { $id: `${base}thing` })), 'things'],
    [
      'a merged schema',
      entryTo('/things/{id}', {
        $merge: { source: thing(`${base}old`), with: { links: [{ rel: 'self', href: '/things/{id}' }] } },
      }),
      'things',
    ],
  ])('with %s', async (_, schema, noun) => {
    const mock = await startMock(schema, { baseUrl: 'https://api.test/v1' })
    const found = await mock.entry.follow('thing').get()
    expect([found.url, found.link('self').href]).toEqual(Array(2).fill(`https://api.test/v1/${noun}/1`))
    expect(found.data).toMatchObject({ id: 1 })
    expect((await walk(mock)).faults).toEqual([])
  })

  it('with relative hrefs deep in the entry point, and a key in the query', async () => {
    const post = { properties: { postId: integer } }
    const latest = { ...post, links: [{ rel: 'post', href: 'post.php{?postId}', targetSchema: post }] }
    const { entry, get } = await startMock({ properties: { latest } }, { baseUrl: 'https://api.test/blog' })
    expect((await entry.at('/latest').follow('post').get()).url).toBe(
      'https://api.test/blog/post.php?postId=1',
    )
    expect(await get('/post.php?postId=8')).toEqual({ postId: 8 })
  })
})
