import { HttpResponse, http } from 'msw'
import { setupServer } from 'msw/node'
import { describe, expect, it, onTestFinished } from 'vitest'
import { clientWith, FRESH, open } from '../client/harness.js'
import { describedBy } from '../support/api.js'
import { serve } from '../support/server.js'
import {
  answers,
  document,
  inPath,
  integer,
  json,
  messagesOf,
  object,
  ref,
  swagger,
  text,
} from './documents.js'

const components = { schemas: { Pet: object({ id: integer }, { required: ['id'] }) } }
const paths = {
  '/pets/{id}': { parameters: [inPath('id', integer)], get: answers(ref('Pet'), { operationId: 'getPet' }) },
  '/pets/{id}/owner': { get: answers(object({ name: text })) },
  '/pets/count': { get: answers(integer) },
}
const pets = document(paths, { components })
const PET = '#/components/schemas/Pet'

describe('a response under an API', () => {
  it('is validated by its operation, with errors in the document', async () => {
    const { client } = await open(
      { '/pets/1': { json: { id: 'one' } }, '/api.json': { json: pets } },
      { api: '/api.json' },
    )
    const { errors } = await client
      .go('/pets/1')
      .get()
      .catch((error) => error)
    expect(errors).toMatchObject([
      {
        instanceLocation: '/id',
        schemaLocation: expect.stringContaining(`/api.json${PET}/properties/id/type`),
      },
    ])
  })

  it('is matched to a literal path before one with a variable', async () => {
    const { client } = await open({ '/pets/count': { json: 3 } }, { api: pets })
    expect(await client.go('/pets/count?fresh=1').get()).toMatchObject({ valid: true, warnings: [] })
  })

  it('is matched however it was reached, and keeps the links in its body', async () => {
    const routes = {
      '/old': { status: 301, headers: { location: '/pets/1' } },
      '/pets/1': { json: { id: 1, _links: { friend: { href: '/pets/2' } } } },
      '/pets/2': { json: { id: 2 } },
    }
    const { client } = await open(routes, { api: pets })
    const first = await client.go('/old').get()
    expect([first.schemas, (await first.follow('friend').get()).schemas]).toEqual([[PET], [PET]])
  })

  it('comes from the cache as it was evaluated, and not to a chain without the API', async () => {
    const { client, server } = await open({ '/pets/1': { json: { id: 1 }, headers: FRESH } })
    const schemasWith = async (schema) => (await client.go('/pets/1', { schema }).get()).schemas
    expect([await schemasWith(pets), await schemasWith(undefined), await schemasWith(pets)]).toEqual([
      [PET],
      [],
      [PET],
    ])
    expect(server.requests).toHaveLength(1)
  })

  it.each([
    [200, 'exact'],
    [203, 'range'],
  ])('has the schema of its status %i', async (status, name) => {
    const responses = {
      default: json({ enum: ['default'] }),
      '2XX': json({ enum: ['range'] }),
      200: json({ enum: ['exact'] }),
    }
    const api = document({
      '/a': { get: { responses } },
      '/b': { get: { responses: { default: responses.default } } },
    })
    const { client } = await open(
      { '/a': { status, json: name }, '/b': { status, json: name } },
      { api, validation: 'report' },
    )
    expect([(await client.go('/a').get()).valid, (await client.go('/b').get()).valid]).toEqual([true, false])
  })

  it('has the schema of its media type, and may be of a listed type that is not JSON', async () => {
    const content = {
      'application/json': { schema: text },
      'application/vnd.v2+json': { schema: integer },
      'text/csv': {},
    }
    const api = document({ '/{name}': { get: { responses: { 200: { content } } } } })
    const as = (type, body) => ({ headers: { 'content-type': type }, body })
    const { client } = await open(
      { '/v2': as('application/vnd.v2+json; charset=utf-8', '2'), '/csv': as('text/csv', 'a,b') },
      { api },
    )
    expect((await client.go('/v2').get()).data).toBe(2)
    expect(messagesOf((await client.go('/csv').get()).warnings)).toEqual(['the answer is not JSON: "a,b"'])
  })

  it.each([
    ['/other', { json: {} }, 'GET /other matches no operation of the API, so it was not checked'],
    [
      '/pets/1',
      { status: 203, json: {} },
      'GET /pets/1 has the status 203, which its operation does not list, so it was not checked',
    ],
    ['/bare', { json: {} }, 'GET /bare has no schema in the API, so it was not checked'],
    ['/pets/1', { status: 200 }, 'GET /pets/1 has no JSON body, though the API describes one'],
  ])('says what was not checked at %s', async (path, reply, message) => {
    const api = document(
      { ...paths, '/bare': { get: { responses: { 200: { description: '' } } } } },
      { components },
    )
    const { client } = await open({ [path]: reply }, { api })
    expect(messagesOf((await client.go(path).get()).warnings)).toEqual([message])
  })

  it('says which part of its operation could not be read', async () => {
    const api = document({ '/a': { get: answers(text, { parameters: [{ $ref: '#/nowhere' }] }) } })
    const { client } = await open({ '/a': { json: 'a' } }, { api })
    expect((await client.go('/a').get()).warnings).toMatchObject([
      { keyword: 'unresolved-reference', schemaLocation: '#/paths/~1a/get/parameters/0/$ref' },
    ])
  })

  it('need not have what is writeOnly', async () => {
    const user = object(
      { name: text, password: { ...text, writeOnly: true } },
      { required: ['name', 'password'] },
    )
    const { client } = await open(
      { '/me': { json: {} } },
      { api: document({ '/me': { get: answers(user) } }), validation: 'report' },
    )
    expect(messagesOf((await client.go('/me').get()).errors)).toEqual([expect.stringContaining('name')])
  })

  it('is matched all along a chain that starts with the document as its schema', async () => {
    const server = await serve({
      '/v1/pets/1': { json: { id: 1 } },
      '/v1/pets/1/owner': { json: { name: 7 } },
    })
    const schema = { ...pets, servers: [{ url: 'https://pets.example/v1' }] }
    const owner = clientWith({}).go(server.url('/v1/pets/1'), { schema }).follow('owner').get()
    await expect(owner).rejects.toMatchObject({
      code: 'invalid-response',
      url: server.url('/v1/pets/1/owner'),
    })
  })

  it('is described by a document in many YAML files', async () => {
    const yaml = (body) => ({ body, headers: { 'content-type': 'application/yaml' } })
    const routes = {
      '/spec/api.yaml': yaml('openapi: 3.0.0\npaths:\n  /pets/{id}:\n    $ref: paths/pet.yaml'),
      '/spec/paths/pet.yaml': yaml(
        `get:\n  operationId: getPet\n  parameters: [$ref: id.yaml]\n  responses: { 200: { $ref: '../pet.yaml#/ok' } }`,
      ),
      '/spec/paths/id.yaml': yaml(`name: id\nin: path\nschema: { $ref: '../pet.yaml#/id' }`),
      '/spec/pet.yaml': yaml(
        `id: { type: integer, nullable: true }\nok:\n  content:\n    application/json:\n      schema: { properties: { id: { $ref: '#/id' } } }`,
      ),
      '/pets/1': { json: { id: null } },
    }
    const server = await serve(routes)
    const root = clientWith({ baseUrl: server.origin }).fromSchema('/spec/api.yaml')
    expect(await root.follow('getPet', { id: 1 }).get()).toMatchObject({
      valid: true,
      warnings: [],
      schemas: [expect.stringContaining('/spec/pet.yaml#/ok')],
    })
    await expect(root.follow('getPet', { id: 'x' }).get()).rejects.toMatchObject({ code: 'link-input' })
  })
})

describe('where an API is', () => {
  function mocked(options) {
    const server = setupServer(http.get('*', () => HttpResponse.json({ id: 1 })))
    server.listen({ onUnhandledRequest: 'error' })
    onTestFinished(() => server.close())
    return clientWith(options)
  }
  const variables = { region: { default: 'eu', enum: ['eu', 'us'] }, version: { default: 'v1' } }
  const api = {
    ...pets,
    servers: [{ url: 'https://{region}.pets.example/{version}', variables }, { url: 'https://test.example' }],
  }

  it.each([
    ['/pets/1', 'https://eu.pets.example/v1/pets/1'],
    ['/v1/pets/1', 'https://eu.pets.example/v1/pets/1'],
    ['https://us.pets.example/v2/pets/1', 'https://us.pets.example/v2/pets/1'],
    ['https://test.example/pets/1', 'https://test.example/pets/1'],
  ])('%s is on one of its servers, and links stay there', async (url, expected) => {
    const pet = await mocked({ api }).go(url).get()
    expect([pet.url, pet.schemas, pet.link('owner').href]).toEqual([expected, [PET], `${expected}/owner`])
  })

  it.each(['https://asia.pets.example/v1/pets/1', 'https://test.example.other.example/pets/1'])(
    '%s is not',
    async (url) => {
      expect((await mocked({ api }).go(url).get()).warnings).toMatchObject([{ keyword: 'api' }])
    },
  )

  it('apiRoot replaces the servers', async () => {
    const client = mocked({ api, apiRoot: 'https://copy.example/x/' })
    expect((await client.fromSchema(api).follow('getPet', { id: 1 }).get()).url).toBe(
      'https://copy.example/x/pets/1',
    )
    expect((await client.go('/pets/1').get()).schemas).toEqual([PET])
    expect((await client.go('https://test.example/pets/1').get()).schemas).toEqual([])
  })

  it('an operation may have a server of its own', async () => {
    const owner = { ...paths['/pets/{id}/owner'], servers: [{ url: 'https://people.example' }] }
    const client = mocked({ api: { ...api, paths: { ...paths, '/pets/{id}/owner': owner } } })
    expect(await client.go('/pets/1').follow('owner').get()).toMatchObject({
      url: 'https://people.example/pets/1/owner',
      warnings: [],
    })
  })

  it('Swagger has a host and a basePath', async () => {
    const get = { operationId: 'one', responses: { 200: { schema: { type: 'array' } } } }
    const client = mocked({ validation: 'report' })
    const root = client.fromSchema(
      swagger({ '/one': { get } }, { host: 'old.example', basePath: '/api', schemes: ['http', 'https'] }),
    )
    expect(await root.follow('one').get()).toMatchObject({ url: 'https://old.example/api/one', valid: false })
  })
})

describe('a document that is no schema', () => {
  const postman = { info: { name: 'Pets' }, item: [] }

  it.each([
    [postman, 'a Postman collection'],
    [{ asyncapi: '3.0.0' }, 'an AsyncAPI document'],
    [{ openapi: '4.0.0' }, 'a version of OpenAPI that is not read'],
    [
      { name: 'pets', version: '1.0.0', description: '' },
      'JSON of another kind, with "name", "version" and no keyword',
    ],
  ])('is refused by name: %j', async (given, name) => {
    const { client, server } = await open({ '/': { json: {} } })
    await expect(client.go('/', { schema: given }).get()).rejects.toThrow(`is not a schema, but ${name}`)
    await expect(clientWith({ api: given }).go(server.origin).get()).rejects.toThrow(name)
  })

  it.each([[postman], [pets]])('is a warning if a response names it', async (named) => {
    const { client } = await open({ '/': describedBy('/schema', {}), '/schema': { json: named } })
    for (const _ of ['first', 'again']) {
      expect(await client.go('/').get()).toMatchObject({
        schemas: [],
        warnings: [{ message: expect.stringContaining('not read as a schema') }],
      })
    }
  })
})
