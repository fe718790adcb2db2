import { describe, expect, it } from 'vitest'
import {
  answers,
  array,
  collection,
  object,
  parameters,
  ref,
  startApi,
  takes,
  text,
  whole,
} from './openapi-documents.js'

const Dog = object({ id: { ...whole, readOnly: true }, name: text }, ['id', 'name'])
const dogs = collection('/dogs', { dogId: whole }, ref('Dog'))
const uuid = { ...text, format: 'uuid' }

describe('the records of an OpenAPI document', () => {
  it.each([
    ['a named schema', ref('Dog')],
    ['copies of a schema', Dog],
  ])('show each write in later reads, with %s', async (_, record) => {
    const paths = JSON.parse(JSON.stringify(collection('/dogs', { dogId: whole }, record)))
    const { send, get } = await startApi(paths, { Dog })
    expect(await send('POST', '/dogs', { id: 70, name: 'Rex' })).toMatchObject({
      status: 201,
      body: { id: 13 },
    })
    await send('PUT', '/dogs/13', { name: 'Max' })
    expect((await get('/dogs')).at(-1)).toEqual({ id: 13, name: 'Max' })
    expect((await send('DELETE', '/dogs/13')).status).toBe(204)
    expect((await send('GET', '/dogs/13')).status).toBe(404)
    expect(await get('/dogs')).toHaveLength(12)
  })

  it.each([
    [{ dog_id: uuid }, { id: { ...text, nullable: true } }, 'id'],
    [{ Tag: { ...text, pattern: '^DG\\d{6}$' } }, { id: whole, tag: { ...text, nullable: true } }, 'tag'],
    [{ dog_number: whole }, { id: uuid, number: whole }, 'number'],
    [{ dog: text }, { id: whole, name: text }, 'name'],
    [{ pk: whole }, { id: whole, name: text }, 'id'],
  ])('are at the URL of their key: %j', async (key, properties, name) => {
    const { client, get } = await startApi(collection('/dogs', key, object(properties)))
    const listed = await get('/dogs')
    expect(listed).toHaveLength(12)
    for (const each of listed) expect((await client.go(`/dogs/${each[name]}`).get()).data).toEqual(each)
  })

  it('name their parents, and are the same below them and on their own', async () => {
    const Owner = object({ id: uuid, name: text })
    const Walk = object({ id: whole, ownerId: uuid })
    const Bill = object({ id: whole, name: text, owner: ref('Owner') })
    const { get, send } = await startApi(
      {
        ...collection('/owners', { id: uuid }, ref('Owner')),
        ...collection('/walks', { walkId: whole }, ref('Walk')),
        ...collection('/owners/{id}/walks', { walkId: whole }, ref('Walk'), { id: uuid }),
        ...collection('/owners/{id}/bills', { billId: whole }, ref('Bill'), { id: uuid }),
      },
      { Owner, Walk, Bill },
    )
    const owner = (await get('/owners'))[4]
    const [walk] = await get(`/owners/${owner.id}/walks`)
    expect(walk).toEqual({ ...(await get(`/walks/${walk.id}`)), ownerId: owner.id })
    const { body } = await send('POST', `/owners/${owner.id}/walks`, {})
    expect((await get(`/walks/${body.id}`)).ownerId).toBe(owner.id)
    expect((await get(`/owners/${owner.id}/bills`)).map((bill) => bill.owner)).toEqual([owner, owner, owner])
  })

  it("hold their own URL, with the server's path if the request has that", async () => {
    const _links = { type: 'object', additionalProperties: object({ href: text }) }
    const { get, send } = await startApi(dogs, { Dog: object({ id: whole, url: text, _links }) })
    const at = (url) => ({ url, _links: { self: { href: url } } })
    expect((await get('/dogs'))[2]).toEqual({ id: 3, ...at('https://api.test/dogs/3') })
    expect(await get('/v1/dogs/90')).toEqual({ id: 90, ...at('https://api.test/v1/dogs/90') })
    expect((await send('POST', '/dogs', { url: 'urn:rex' })).body.url).toBe('urn:rex')
  })

  it('are found in an envelope', async () => {
    const dog = object({ name: text, age: whole })
    const paths = collection('/dogs', { dog_name: text }, object({ dog }))
    const { get } = await startApi({ ...paths, '/dogs': { get: answers(object({ dogs: array(dog) })) } })
    const [, second] = (await get('/dogs')).dogs
    expect(await get(`/dogs/${second.name}`)).toEqual({ dog: second })
  })

  it('take a form that is posted to them, in its own spelling', async () => {
    const record = object({ sid: text, call_name: text })
    const form = takes(object({ CallName: text }), 'application/x-www-form-urlencoded')
    const { get, baseUrl } = await startApi({
      '/Dogs.json': { get: answers(object({ dogs: array(record), next_page_uri: text })) },
      '/Dogs/{Sid}.json': {
        parameters: parameters('path', { Sid: text }),
        get: answers(record),
        post: { ...form, ...answers(record) },
      },
    })
    const [{ sid }] = (await get('/Dogs.json')).dogs
    await fetch(`${baseUrl}/Dogs/${sid}.json`, {
      method: 'POST',
      body: new URLSearchParams({ CallName: 'Rex' }),
    })
    expect((await get('/Dogs.json?CallName=Rex')).dogs).toEqual([{ sid, call_name: 'Rex' }])
  })

  it('are put by a key in the body, and may take that of one which no answer has shown', async () => {
    const record = object({ id: whole, name: text })
    const paths = collection('/dogs', { dogId: whole }, record)
    paths['/dogs'].put = paths['/dogs/{dogId}'].put
    const { get, send } = await startApi(paths)
    expect((await send('POST', '/dogs', { id: 2, name: 'Rex' })).status).toBe(201)
    expect((await send('POST', '/dogs', { id: 2, name: 'Rex' })).status).toBe(409)
    expect((await send('PUT', '/dogs', { id: 2, name: 'Max' })).status).toBe(200)
    expect(await get('/dogs/2')).toEqual({ id: 2, name: 'Max' })
  })

  it('never show what is writeOnly, also in a fixture that lacks it', async () => {
    const secret = { ...text, writeOnly: true }
    const Dog = object({ id: whole, name: text, pin: secret, chip: object({ code: secret }, ['code']) }, [
      'pin',
    ])
    const fixtures = { '/dogs/1': { id: 1, name: 'Rex' } }
    const { get, send } = await startApi(dogs, { Dog }, { fixtures })
    const created = await send('POST', '/dogs', { pin: '1', chip: { code: '2' } })
    expect(created.status).toBe(201)
    expect(JSON.stringify([created.body, await get('/dogs')])).not.toMatch(/pin|code/)
    expect(await get('/dogs/1')).toEqual({ id: 1, name: 'Rex' })
    await send('PUT', '/dogs/1', { name: 'Max', pin: '3' })
    expect(await get('/dogs/1')).toEqual({ id: 1, name: 'Max' })
  })

  const base = object({ id: whole, kind: text }, ['kind'])
  const mapping = { cat: '#/components/schemas/Cat', dog: 'Dog' }
  const union = { oneOf: [ref('Cat'), ref('Dog')] }
  const tagged = (more) => ({ discriminator: { propertyName: 'kind', ...more } })
  it.each([
    ['a union', { Pet: { ...union, ...tagged() }, Base: base }, ['Cat', 'Dog']],
    ['a union with a mapping', { Pet: { ...union, ...tagged({ mapping }) }, Base: base }, ['cat', 'dog']],
    [
      'a parent with a mapping',
      { Pet: ref('Base'), Base: { ...base, ...tagged({ mapping }) } },
      ['cat', 'dog'],
    ],
    [
      'the parent of a union',
      { Pet: { anyOf: union.oneOf }, Base: { ...base, ...tagged() } },
      ['Cat', 'Dog'],
    ],
  ])('have the members of the kind that the discriminator of %s names', async (_, schemas, [cat, dog]) => {
    const Cat = { allOf: [ref('Base'), object({ lives: whole })] }
    const Dog = { allOf: [ref('Base'), object({ tricks: whole })] }
    const { get, send } = await startApi(collection('/pets', { id: whole }, ref('Pet')), {
      ...schemas,
      Cat,
      Dog,
    })
    const some = expect.any(Number)
    expect((await get('/pets')).slice(0, 2)).toEqual([
      { id: 1, kind: cat, lives: some },
      { id: 2, kind: dog, tricks: some },
    ])
    await send('POST', '/pets', { kind: dog, tricks: 3 })
    expect(await get('/pets/13')).toEqual({ id: 13, kind: dog, tricks: 3 })
    await send('PUT', '/pets/13', { kind: cat, lives: 9 })
    expect(await get('/pets/13')).toEqual({ id: 13, kind: cat, lives: 9 })
  })
})

describe('a list of an OpenAPI document', () => {
  const url = { ...text, format: 'uri', nullable: true, example: 'https://kennel.invalid/v1/dogs?page=4' }
  const listOf = (members, query) => ({
    ...dogs,
    '/dogs': {
      get: {
        parameters: parameters('query', query),
        ...answers(object({ data: array(ref('Dog')), ...members })),
      },
    },
  })

  it.each([
    [{ next: url, previous: url }, { page: whole }],
    [{ next_page_uri: url }, { Page: { ...whole, minimum: 0 } }],
    [{ links: object({ next: url }) }, { offset: whole }],
    [{ _links: object({ next: object({ href: url }) }) }, { cursor: text }],
  ])('is paged to its end on the mock (%#)', async (members, query) => {
    const { client, api } = await startApi(listOf(members, { ...query, limit: { ...whole, default: 5 } }), {
      Dog,
    })
    const ids = []
    for await (const { data } of client.go('/dogs').items()) ids.push(data.id)
    expect(ids).toEqual(Array.from({ length: 12 }, (_, index) => index + 1))
    expect(api.requests).toHaveLength(3)
  })

  it('goes on from a cursor or a key', async () => {
    const members = { nextPageToken: text, has_more: { type: 'boolean' } }
    const query = { pageToken: text, starting_after: text, limit: whole }
    const { get } = await startApi(listOf(members, query), { Dog })
    const { nextPageToken } = await get('/dogs?limit=11')
    const last = { data: [await get('/dogs/12')], has_more: false }
    expect(await get(`/dogs?limit=11&pageToken=${nextPageToken}`)).toEqual(last)
    expect(await get('/dogs?starting_after=11')).toEqual(last)
  })

  it('is found beside the figures of its page', async () => {
    const flag = { type: 'boolean' }
    const page = object({
      content: array(ref('Dog')),
      sort: array(object({})),
      totalElements: whole,
      first: flag,
      last: flag,
    })
    const query = parameters('query', { page: { ...whole, default: 0 }, size: whole })
    const { get } = await startApi(
      { ...dogs, '/dogs': { get: { parameters: query, ...answers(page) } } },
      { Dog },
    )
    const content = [await get('/dogs/11'), await get('/dogs/12')]
    expect(await get('/dogs?page=1&size=10')).toMatchObject({
      content,
      totalElements: 12,
      first: false,
      last: true,
    })
  })

  it('has no next page if its items are not records', async () => {
    const { get } = await startApi({ '/names': { get: answers(object({ names: array(text), next: url })) } })
    expect((await get('/names')).next).toBe(null)
  })
})
