import { mockApi } from 'hypernav/mock'
import { describe, expect, it } from 'vitest'
import { startMock } from './harness.js'
import {
  answers,
  array,
  collection,
  content,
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
const FORM = 'application/x-www-form-urlencoded'

describe('the mock of an OpenAPI document', () => {
  it('has its operations and no more, with or without the path of the server', async () => {
    const { send, get } = await startApi(dogs, { Dog })
    expect(await get('/v1/dogs/3')).toEqual(await get('/dogs/3'))
    expect((await send('GET', '/dogs/3')).headers.has('link')).toBe(false)
    expect((await send('GET', '/')).status).toBe(404)
    expect((await send('PATCH', '/v1/dogs/3', {})).status).toBe(405)
    const created = await send('POST', '/v1/dogs', { name: 'Rex' })
    expect(created.headers.get('location')).toBe('https://api.test/v1/dogs/13')
  })

  it('keeps the slash at the end of a path in the URLs that it gives', async () => {
    const { send } = await startApi(
      { '/dogs/': dogs['/dogs'], '/dogs/{dogId}/': dogs['/dogs/{dogId}'] },
      { Dog },
    )
    const created = await send('POST', '/dogs/', { name: 'Rex' })
    expect(created.headers.get('location')).toBe('https://api.test/dogs/13/')
  })

  it('refuses a document that is neither a schema nor OpenAPI', async () => {
    const postman = { info: { _postman_id: '1', name: 'Kennel' }, item: [] }
    await expect(mockApi(postman, { baseUrl: 'https://api.test' })).rejects.toThrow(/Postman/)
  })

  it("reads several files, and points into the user's own where one is broken", async () => {
    const paths = {
      '/dog': { get: answers({ $ref: 'dog.json' }) },
      '/cat': { get: answers({ $ref: 'cat.json' }) },
      '/fox': { get: { responses: { 200: { $ref: '#/nowhere' } } } },
    }
    const schemas = { 'api.json': { openapi: '3.1.0', paths }, 'dog.json': Dog }
    const { send, get } = await startMock('api.json', { schemas })
    expect(await get('/dog')).toMatchObject({ id: 1 })
    for (const name of ['cat', 'fox']) {
      const detail = expect.stringContaining(`api.json#/paths/~1${name}/get/responses/200`)
      expect(await send('GET', name)).toMatchObject({ status: 500, body: { detail } })
    }
  })

  it.each([
    [{ 202: content(Dog), 400: {} }, 202, true],
    [{ '2XX': content(Dog) }, 200, true],
    [{ default: content(Dog) }, 200, true],
    [{ 204: {}, 200: content(Dog) }, 200, true],
    [{ 201: {}, default: content(Dog) }, 201, false],
    [{ 204: content(Dog) }, 204, false],
  ])('answers with a success that is listed (%#)', async (responses, status, hasBody) => {
    const { send } = await startApi({ '/walk': { post: { responses } } })
    const body = hasBody ? { id: 1, name: expect.any(String) } : undefined
    expect(await send('POST', '/walk')).toMatchObject({ status, body })
  })

  it('redirects within itself', async () => {
    const photo = { parameters: parameters('path', { dogId: whole }), get: answers(undefined, 302) }
    const { client } = await startApi({ ...dogs, '/dogs/{dogId}/photo': photo }, { Dog })
    expect((await client.go('/dogs/4/photo').get()).url).toBe('https://api.test/dogs/4')
  })

  it.each([
    ['application/hal+json', { schema: Dog }, /^\{"id":1,/],
    ['application/json', { example: { good: true } }, /^\{"good":true\}$/],
    ['application/json', { schema: {}, examples: { one: { value: '[1, 2]' } } }, /^\[1,2\]$/],
    ['text/plain', { schema: { ...text, enum: ['woof'] } }, /^woof$/],
    ['text/html', { example: '<p>woof' }, /^<p>woof$/],
    ['text/plain', {}, /^\w/],
    ['image/png', { schema: { ...text, format: 'binary' } }, /./],
    ['application/xml', { schema: Dog }, /^<response><id>1<\/id><name>/],
    ['text/csv', { schema: array(Dog) }, /^"id","name"\r\n"1",/],
    ['application/x-ndjson', { schema: array(Dog) }, /^\{"id":1,.*\}\n\{"id":2,/],
  ])('answers in %s (%#)', async (type, described, pattern) => {
    await startApi({ '/it': { get: { responses: { 200: { content: { [type]: described } } } } } })
    const response = await fetch('https://api.test/it')
    expect(response.headers.get('content-type')).toBe(type)
    expect(await response.text()).toMatch(pattern)
  })

  it('prefers JSON, unless another type is asked for', async () => {
    const both = { content: { 'text/csv': { schema: Dog }, '*/*': { schema: Dog } } }
    await startApi({ '/it': { get: { responses: { 200: both } } } })
    const typeFor = async (accept) =>
      (await fetch('https://api.test/it', { headers: { accept } })).headers.get('content-type')
    expect([await typeFor('*/*'), await typeFor('text/csv')]).toEqual(['application/json', 'text/csv'])
  })
})

describe('a request for an operation', () => {
  it('needs valid parameters in its path, query and headers', async () => {
    const all = [
      ...parameters('path', { id: whole }),
      ...parameters('query', { limit: whole }, true),
      ...parameters('header', { 'X-Kennel': whole }, true),
    ]
    const { send } = await startApi({ '/dogs/{id}': { get: { parameters: all, ...answers(Dog) } } })
    const statusOf = async (path, headers = { 'x-kennel': '7' }) =>
      (await send('GET', path, undefined, headers)).status
    expect(await statusOf('/dogs/1?limit=2')).toBe(200)
    expect(await statusOf('/dogs/rex?limit=2')).toBe(404)
    expect(await statusOf('/dogs/1')).toBe(422)
    expect(await statusOf('/dogs/1?limit=few')).toBe(422)
    expect(await statusOf('/dogs/1?limit=2', {})).toBe(422)
    expect(await statusOf('/dogs/1?limit=2', { 'x-kennel': 'north' })).toBe(422)
  })

  it('needs a valid body of a listed type, unless that is optional', async () => {
    const sent = object({ age: whole, photo: { ...text, format: 'binary' } }, ['age'])
    const types = { ...content(sent, FORM).content, ...content(sent, 'multipart/form-data').content }
    await startApi({
      '/form': { post: { requestBody: { required: true, content: types }, ...answers(undefined, 204) } },
      '/optional': { post: { requestBody: content(sent), ...answers(undefined, 204) } },
      '/needed': { post: { ...takes(object({})), ...answers(undefined, 204) } },
      '/note': { post: { ...takes({ ...text, maxLength: 5 }, 'text/plain'), ...answers(undefined, 204) } },
    })
    const statusOf = async (path, body, headers) =>
      (await fetch(`https://api.test${path}`, { method: 'POST', body, headers })).status
    const multipart = new FormData()
    multipart.set('photo', new Blob(['x']), 'rex.png')
    expect(await statusOf('/form', multipart)).toBe(422)
    multipart.set('age', '3')
    expect(await statusOf('/form', multipart)).toBe(204)
    expect(await statusOf('/form', new URLSearchParams({ age: '3' }))).toBe(204)
    expect(await statusOf('/form', new URLSearchParams({ age: 'old' }))).toBe(422)
    expect(await statusOf('/form', '{"age":3}', { 'content-type': 'application/json' })).toBe(415)
    expect(await statusOf('/optional')).toBe(204)
    expect(await statusOf('/optional', '{}')).toBe(422)
    expect(await statusOf('/needed')).toBe(422)
    expect(await statusOf('/note', '[woof')).toBe(204)
    expect(await statusOf('/note', 'woof woof')).toBe(422)
  })

  it("is refused with the operation's own status and schema, which has the reason", async () => {
    const plain = content(object({ code: whole, message: text }, ['code', 'message']))
    const listed = content(object({ detail: array(object({ loc: array(text), msg: text })) }))
    const post = (errors) => ({ post: { ...takes(Dog), responses: { 204: {}, ...errors } } })
    const { send } = await startApi({
      '/a': post({ 400: plain }),
      '/b': post({ default: plain }),
      '/c': post({ 422: listed }),
    })
    const message = expect.stringContaining('"name"')
    expect(await send('POST', '/a', {})).toMatchObject({ status: 400, body: { code: 400, message } })
    expect(await send('POST', '/b', {})).toMatchObject({ status: 422, body: { code: 422, message } })
    expect(await send('POST', '/c', {})).toMatchObject({ status: 422, body: { detail: [{ msg: message }] } })
  })
})
