import { describe, expect, it } from 'vitest'
import { open } from '../client/harness.js'
import { answers, document, inPath, inQuery, json, listOf, messagesOf, text } from './documents.js'

const target = answers({}, { operationId: 'target', parameters: [inPath('id'), inQuery('q', text)] })
const apiWith = (links, schema = {}) => {
  const from = {
    parameters: [inPath('name'), inQuery('page', text)],
    responses: { 200: json(schema, { links }) },
  }
  return document({
    '/from/{name}': { get: from, post: from },
    '/to/{id}': { get: target, put: answers({}, { operationId: 'replace' }) },
  })
}
const to = (parameters) => ({ operationId: 'target', parameters })

async function answerWith(links, body = {}, schema = {}) {
  const { client, server } = await open(() => ({ json: body, headers: { 'x-next': 'n' } }), {
    api: apiWith(links, schema),
  })
  return { client, server, resource: await client.go('/from/ann?page=2').get({ headers: { 'x-mine': 'm' } }) }
}

describe('Link objects', () => {
  it.each([
    ['$response.body#/owner/id', '7'],
    ['$response.body#/a~1b', 'x%2Fy'],
    ['$request.path.name', 'ann'],
    ['$request.query.page', '2'],
    ['$request.header.X-Mine', 'm'],
    ['$response.header.X-Next', 'n'],
    ['{$method}-{$statusCode}', 'GET-200'],
    [12, '12'],
  ])('fill a parameter with %s', async (id, segment) => {
    const { resource, server } = await answerWith({ other: to({ id }) }, { owner: { id: 7 }, 'a/b': 'x/y' })
    expect(resource.links()).toMatchObject([
      { rel: 'other', source: 'openapi', href: server.url(`/to/${segment}`) },
    ])
  })

  it('name their target by reference too, and take input for what they leave open', async () => {
    const { resource, server } = await answerWith({
      other: {
        operationRef: '#/paths/~1to~1{id}/get',
        parameters: { 'query.q': 'x', id: '$response.body#/absent' },
      },
    })
    await expect(resource.follow('other').get()).rejects.toThrow('needs a value for "id"')
    expect((await resource.follow('other', { id: 'a' }).get()).url).toBe(server.url('/to/a?q=x'))
  })

  it('of a list are links of its elements, if they read members', async () => {
    const links = { each: to({ id: '$response.body#/id' }), first: to({ id: '$response.body#/0/id' }) }
    const { resource } = await answerWith(links, [{ id: 1 }, { id: 2 }], listOf({}))
    expect(
      resource
        .links({ deep: true })
        .map(({ rel, contextPointer, href }) => `${rel} ${contextPointer} ${href.at(-1)}`),
    ).toEqual(['each /0 1', 'each /1 2', 'first  1'])
  })

  it('can read what was sent, and give a body', async () => {
    const link = {
      operationId: 'replace',
      parameters: { id: '$request.body#/id' },
      requestBody: { was: '$response.body#/name' },
    }
    const { client, server } = await answerWith({ undo: link }, { name: 'Rex' })
    await (await client.go('/from/ann').submit({ id: 5 })).follow('undo').submit()
    expect(server.requests.at(-1)).toMatchObject({ method: 'PUT', path: '/to/5', text: '{"was":"Rex"}' })
  })

  it('that lead nowhere are warnings', async () => {
    const { resource } = await answerWith({
      a: { operationId: 'absent' },
      b: { operationRef: '#/info' },
      c: {},
      d: to({ idd: 1, id: '$respons.body' }),
    })
    expect(messagesOf(resource.warnings)).toEqual([
      'no operation has the id "absent"',
      '"#/info" is no operation of this API',
      'a link needs an "operationId" or an "operationRef"',
      'the operation has no parameter "idd"',
      '"$respons.body" is not a runtime expression',
    ])
  })

  it('are hidden by a link in the body', async () => {
    const { resource } = await answerWith({ other: to({ id: 1 }) }, { _links: { other: { href: '/to/2' } } })
    expect(resource.links('other').map(({ source }) => source)).toEqual(['hal'])
  })
})
