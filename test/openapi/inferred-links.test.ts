import { describe, expect, it } from 'vitest'
import { DRAFT_04, dataOf, open } from '../client/harness.js'
import { answers, document, integer, json, listOf, object, ref, text } from './documents.js'

const any = answers({})
const listed = (resource, query = {}) =>
  resource
    .links({ inferred: true, ...query })
    .filter(({ source }) => source === 'inferred')
    .map(({ method, rel, href }) => `${method} ${rel} ${new URL(href).pathname}`)
    .sort()

describe('links that are inferred from an OpenAPI document', () => {
  const pet = object({ id: integer })
  const api = document({
    '/pets': { get: answers(listOf(pet)), post: { responses: { 201: json(pet) } } },
    '/pets/{petId}': { get: answers(pet), delete: { responses: { 204: {} } } },
    '/pets/{id}/photos': { get: answers({}, { operationId: 'listPhotos' }), post: any },
    '/pets/{id}/photos/{photoId}': { get: any },
    '/pets/{id}/actions/feed': { post: any },
    '/pets/{id}/actions/walk': { post: any },
    '/petshops/{id}': { get: any },
  })
  const routes = ({ method, path }) =>
    method === 'DELETE'
      ? { status: 204 }
      : path !== '/pets'
        ? { json: { id: 99 } }
        : method === 'POST'
          ? { status: 201, json: { id: 3 } }
          : { json: [{ id: 1 }, {}] }
  const ofPet = (id) => [
    `DELETE self /pets/${id}`,
    `GET photos /pets/${id}/photos`,
    `GET self /pets/${id}`,
    `POST actions/feed /pets/${id}/actions/feed`,
    `POST actions/walk /pets/${id}/actions/walk`,
    `POST photos /pets/${id}/photos`,
  ]

  it('lead below a resource, are filled from its URL, and are listed only on request', async () => {
    const { client } = await open(routes, { api })
    const resource = await client.go('/pets/7').get()
    expect([resource.links(), listed(resource)]).toEqual([[], ofPet(7)])
  })

  it('are filled from the key of an element, or of what was created', async () => {
    const { client } = await open(routes, { api })
    const list = await client.go('/pets').get()
    expect([listed(list), listed(list.at('/0')), listed(list.at('/1'))]).toEqual([[], ofPet(1), []])
    expect(listed(list, { deep: true })).toEqual(ofPet(1))
    expect(listed(await client.go('/pets').submit({}))).toEqual(ofPet(3))
  })

  it('are followed by rel or operationId, written to, and named when a rel is wrong', async () => {
    const { client, server } = await open(routes, { api })
    const first = (await client.go('/pets').get()).at('/0')
    await first.follow('listPhotos').get()
    await first.follow('photos').submit({})
    await first.delete()
    expect(server.log().slice(1)).toEqual(['GET /pets/1/photos', 'POST /pets/1/photos', 'DELETE /pets/1'])
    await expect(first.follow('photo').get()).rejects.toThrow('Did you mean "photos"?')
  })

  it('give way to a link that is stated', async () => {
    const { client } = await open(() => ({ json: { _links: { photos: { href: '/elsewhere' } } } }), { api })
    expect((await client.go('/pets/7').follow('photos').get()).url).toMatch(/\/elsewhere$/)
  })

  it.each([
    ['pets', 'id', { id: 1 }, '1'],
    ['pets', 'pet_id', { id: 1 }, '1'],
    ['pets', 'petId', { id: 1, pet_id: 2 }, '2'],
    ['categories', 'categoryId', { id: 1 }, '1'],
    ['Calls', 'Sid', { sid: 'a/b' }, 'a%2Fb'],
    ['Calls', 'CallSid', { sid: 'c', account_sid: 'a' }, 'c'],
    ['user-groups', 'groupId', { id: 1 }, '1'],
    ['subcategories', 'categoryId', { id: 1 }, undefined],
    ['menus', 'uid', { id: 1 }, undefined],
    ['folders', 'parent_id', { id: 1, parent_id: 2 }, undefined],
    ['pets', 'ownerId', { id: 1 }, undefined],
    ['pets', 'name', { id: 1 }, undefined],
    ['pets', 'id', { id: null }, undefined],
    ['pets', 'id', { id: '..' }, undefined],
  ])('in /%s/{%s}, the key of %j is %s', async (list, variable, element, key) => {
    const record = object(Object.fromEntries(Object.keys(element).map((name) => [name, {}])))
    const page = object({ next_page_uri: text, entries_list: listOf(record) })
    const api = document({
      [`/${list}.json`]: { get: answers(page) },
      [`/${list}/{${variable}}/parts.json`]: { get: any },
    })
    const { client, server } = await open(() => ({ json: { entries_list: [element] } }), { api })
    const [link] = (await client.go(`/${list}.json`).get()).links({
      rel: 'parts',
      deep: true,
      inferred: true,
    })
    expect(link?.href).toBe(key && server.url(`/${list}/${key}/parts.json`))
  })
})

describe('inferred links are exact', () => {
  const record = object({ id: integer, login: text, teamId: integer })
  const data = { id: 1, login: 'ann', teamId: 2 }
  const linksAt = async (path, paths, body) => {
    const { client } = await open(() => ({ json: body }), { api: document(paths) })
    return listed(await client.go(path).get(), { deep: true })
  }

  it('a variable that names another member than the URL has is filled from that member', async () => {
    const paths = {
      '/users/{id}': { get: answers(record) },
      '/users/{login}/posts': { get: any },
      '/users/{teamId}/members': { get: any },
    }
    expect(await linksAt('/users/1', paths, data)).toEqual([
      'GET members /users/1/members',
      'GET posts /users/ann/posts',
      'GET self /users/1',
    ])
  })

  it.each([
    ['one record', record, ['DELETE self /plans/2', 'GET self /plans/2']],
    ['a list', listOf(record), []],
  ])('the id of something else is a key only where it leads to one record: %s', async (_, schema, links) => {
    const paths = {
      '/plans': { get: answers(listOf(record)) },
      '/plans/{teamId}': { get: answers(schema), delete: any },
    }
    expect(await linksAt('/plans', paths, [data])).toEqual(links)
  })

  it('a path that is called "self" is not the resource itself', async () => {
    expect(await linksAt('/users', { '/users': { get: any }, '/users/self': { get: any } }, {})).toEqual([])
  })

  it('a list that may be null has links', async () => {
    const paths = {
      '/users': { get: answers({ anyOf: [listOf(record), { type: 'null' }] }) },
      '/users/{id}': { get: any },
    }
    expect(await linksAt('/users', paths, [data])).toEqual(['GET self /users/1'])
  })

  it.each([
    ['Job', []],
    ['Backup', ['DELETE self /backups/1']],
  ])('a 202 has the new record, unless it has a job: %s', async (kind, links) => {
    const api = document(
      { '/backups': { post: { responses: { 202: json(ref(kind)) } } }, '/backups/{id}': { delete: any } },
      { components: { schemas: { [kind]: record } } },
    )
    const { client } = await open(() => ({ status: 202, json: data }), { api })
    expect(listed(await client.go('/backups').submit({}))).toEqual(links)
  })
})

describe('links that are inferred from a hyper-schema', () => {
  const identity = (kind) => `{(%23%2Fdefinitions%2F${kind}%2Fdefinitions%2Fidentity)}`
  const kind = (name, links) => ({
    definitions: { identity: text },
    properties: { name: { $ref: `#/definitions/${name}/definitions/identity` } },
    links,
  })
  const many = (name) => listOf({ $ref: `#/definitions/${name}` })
  const api = {
    $schema: DRAFT_04,
    definitions: {
      site: kind('site', [
        { rel: 'self', href: `/sites/${identity('site')}` },
        { rel: 'instances', href: `/teams/${identity('team')}/sites`, targetSchema: many('site') },
      ]),
      page: kind('page', [
        { rel: 'instances', href: `/sites/${identity('site')}/pages`, targetSchema: many('page') },
      ]),
      team: kind('team', []),
    },
  }
  const routes = {
    '/sites/blog': { json: { name: 'blog' } },
    '/sites/bad': { json: { name: 7 } },
    '/teams/a/sites': { json: [{ name: 'blog' }] },
    '/sites/blog/pages': { json: [{ name: 'about' }] },
  }

  it('a response gets the schema of the link to its URL', async () => {
    const { client } = await open(routes, { api })
    await expect(client.go('/sites/bad').get()).rejects.toMatchObject({ code: 'invalid-response' })
  })

  it('lead from a resource to what is below it', async () => {
    const { client } = await open(routes, { api })
    expect(await dataOf(client.go('/sites/blog').follow('pages').items())).toEqual([{ name: 'about' }])
  })

  it('are filled by a variable that names the schema of a record, wherever that is listed', async () => {
    const { client } = await open(routes, { api })
    expect(listed(await client.go('/teams/a/sites').get(), { deep: true })).toEqual([
      'GET pages /sites/blog/pages',
    ])
  })
})
