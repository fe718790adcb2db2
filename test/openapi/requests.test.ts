import { describe, expect, it } from 'vitest'
import { open } from '../client/harness.js'
import {
  answers,
  document,
  inPath,
  inQuery,
  integer,
  json,
  listOf,
  object,
  swagger,
  text,
} from './documents.js'

const noContent = () => ({ status: 204 })
const responses = { 204: { description: '' } }

async function urlFor(api, input) {
  const { client, server } = await open(noContent)
  const { warnings } = await client.fromSchema(api).follow('it', input).get()
  expect(warnings).toEqual([])
  return server.requests[0].path
}

describe('parameters', () => {
  const list = listOf(integer)
  const point = object({ x: integer, y: integer })
  const get = (...parameters) => ({ get: { operationId: 'it', parameters, responses } })

  it.each([
    [{}, list, [1, 2], 'p=1&p=2'],
    [{ explode: false }, list, [1, 2], 'p=1,2'],
    [{ style: 'spaceDelimited' }, list, [1, 2], 'p=1%202'],
    [{ style: 'pipeDelimited' }, list, [1, 2], 'p=1%7C2'],
    [{}, point, { x: 1, y: 2 }, 'x=1&y=2'],
    [{ style: 'deepObject', explode: true }, point, { x: 1, y: 2 }, 'p%5Bx%5D=1&p%5By%5D=2'],
    [{ content: { 'application/json': { schema: point } } }, undefined, { x: 1 }, 'p=%7B%22x%22%3A1%7D'],
    [{ allowReserved: true }, text, 'a&b#c', 'p=a%26b%23c'],
  ])('are written into the query in the style %j', async (style, schema, p, query) => {
    expect(await urlFor(document({ '/a': get(inQuery('p', schema, style)) }), { p })).toBe(`/a?${query}`)
  })

  it.each([
    [{}, '/a/1,2'],
    [{ style: 'label', explode: true }, '/a/.1.2'],
    [{ style: 'matrix' }, '/a/;p=1,2'],
    [{ style: 'matrix', explode: true }, '/a/;p=1;p=2'],
  ])('are written into the path in the style %j', async (style, path) => {
    expect(await urlFor(document({ '/a/{p}': get(inPath('p', list, style)) }), { p: [1, 2] })).toBe(path)
  })

  it.each([
    [undefined, 'p=1,2'],
    ['multi', 'p=1&p=2'],
    ['tsv', 'p=1%092'],
  ])('of Swagger have the collectionFormat %s', async (collectionFormat, query) => {
    const parameter = { name: 'p', in: 'query', required: true, ...list, collectionFormat }
    expect(await urlFor(swagger({ '/a': get(parameter) }), { p: [1, 2] })).toBe(`/a?${query}`)
  })

  it('may have names that a URI Template may not, and values stay in their place', async () => {
    const api = document({
      '/a b/{user-id}': get(inPath('user-id'), inQuery('sent<', text), inQuery('page[size]', integer)),
    })
    expect(await urlFor(api, { 'user-id': '../x?', 'sent<': 'now', 'page[size]': 2 })).toBe(
      '/a%20b/..%2Fx%3F?sent%3C=now&page%5Bsize%5D=2',
    )
  })

  it.each([
    [{ limit: 1 }, 'needs a value for "id"'],
    [{ id: 1 }, 'limit'],
    [{ id: 1, limit: 100 }, 'at most 10'],
    [{ id: 1, limit: 1, limt: 1 }, 'limt'],
  ])('are checked before a request: %j', async (input, message) => {
    const limit = (rest) => inQuery('limit', { maximum: 10 }, rest)
    const item = { parameters: [inPath('id', integer), limit()], ...get(limit({ required: true })) }
    await expect(urlFor(document({ '/a/{id}': item }), input)).rejects.toThrow(message)
  })

  it('an operation without an id is found by its method and path, also with a method of 3.2', async () => {
    const api = document(
      { '/a': { get: { responses }, additionalOperations: { PURGE: { responses } } } },
      { openapi: '3.2.0' },
    )
    const { client, server } = await open(noContent)
    await client.fromSchema(api).follow('GET /a').get()
    await client.fromSchema(api).follow('PURGE /a').submit()
    expect(server.log()).toEqual(['GET /a', 'PURGE /a'])
  })
})

describe('request bodies', () => {
  const FORM = 'application/x-www-form-urlencoded'
  const pet = object({ id: { ...integer, readOnly: true }, name: text }, { required: ['id', 'name'] })
  const post = (content, required = true) =>
    document({
      '/pets': {
        post: { operationId: 'add', requestBody: { required, content }, responses: { 201: json(pet) } },
      },
    })
  const created = () => ({ status: 201, json: { id: 1, name: 'Rex' } })
  const sent = ({ requests }) => requests.map(({ headers, text }) => [headers['content-type'], text])

  it('are checked and encoded as the operation says, also for a write to a URL', async () => {
    const { client, server } = await open(created, { api: post({ [FORM]: { schema: pet } }) })
    await expect(client.go('/pets').submit({})).rejects.toMatchObject({ code: 'invalid-request' })
    expect((await client.go('/pets').submit({ name: 'Rex' })).schemas).toHaveLength(1)
    expect(sent(server)).toEqual([[FORM, 'name=Rex']])
  })

  it('are JSON where there is a choice, and otherwise have the schema of their own type', async () => {
    const api = post({
      'text/xml': {},
      [FORM]: { schema: { required: ['nick'] } },
      'application/json': { schema: pet },
    })
    const { client, server } = await open(created)
    const add = client.fromSchema(api).follow('add')
    await add.submit({ name: 'Rex' })
    await add.submit(new URLSearchParams({ nick: 'Rex' }))
    expect(sent(server)).toEqual([
      ['application/json', '{"name":"Rex"}'],
      [FORM, 'nick=Rex'],
    ])
  })

  it('may be left out only if they are optional', async () => {
    const { client } = await open(created)
    const submit = (required) =>
      client
        .fromSchema(post({ 'application/json': { schema: pet } }, required))
        .follow('add')
        .submit()
    expect((await submit(false)).status).toBe(201)
    await expect(submit(true)).rejects.toMatchObject({ code: 'invalid-request' })
  })

  it('of Swagger are a parameter, or the fields of a form', async () => {
    const operation = (operationId, ...parameters) => ({ operationId, parameters, responses })
    const api = swagger({
      '/pets': {
        put: operation('replace', { name: 'pet', in: 'body', required: true, schema: pet }),
        post: operation('upload', { name: 'photo', in: 'formData', type: 'file', required: true }),
      },
    })
    const { client, server } = await open(noContent)
    const root = client.fromSchema(api)
    for (const rel of ['replace', 'upload'])
      await expect(root.follow(rel).submit({})).rejects.toMatchObject({ code: 'invalid-request' })
    await root.follow('upload').submit({ photo: new Blob(['x']) })
    expect(sent(server)).toEqual([
      [expect.stringMatching(/^multipart/), expect.stringContaining('name="photo"')],
    ])
  })

  it('have the headers that the operation demands', async () => {
    const parameters = ['X-Key', 'Authorization'].map((name) => ({
      name,
      in: 'header',
      required: true,
      schema: text,
    }))
    const { client } = await open(() => ({ json: 'ok' }), {
      api: document({ '/a': { post: answers(text, { parameters }) } }),
    })
    await expect(client.go('/a').submit({})).rejects.toThrow('X-Key')
    expect((await client.go('/a').submit({}, { headers: { 'x-key': 'k' } })).data).toBe('ok')
  })
})

describe('an operation that takes several kinds of patch', () => {
  const [LIST, MERGE] = ['application/json-patch+json', 'application/merge-patch+json']

  it.each([
    [[LIST, MERGE], { name: 'a' }, MERGE],
    [[MERGE, LIST], [{ op: 'remove', path: '/name' }], LIST],
  ])('of %j, gets %j as %s', async (types, body, sent) => {
    const content = Object.fromEntries(types.map((type) => [type, {}]))
    const api = document({ '/a': { patch: answers({}, { requestBody: { content } }) } })
    const { client, server } = await open(() => ({ status: 204 }), { api })
    await client.go('/a').patch(body)
    expect(server.requests.at(-1).headers['content-type']).toBe(sent)
  })
})
