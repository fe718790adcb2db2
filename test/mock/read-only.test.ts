import { describe, expect, it } from 'vitest'
import { startMock } from './harness.js'
import { array, collection, object, startApi, text, whole } from './openapi-documents.js'

const $schema = 'http://json-schema.org/draft-07/hyper-schema#'
const assigned = { ...whole, readOnly: true }
const line = object({ id: assigned, t: text }, ['id', 't'])
const meta = object({ rev: assigned, t: text }, ['rev', 't'])
const order = object({ id: assigned, meta, lines: array(line) }, ['id', 'meta', 'lines'])
const toOrder = { $ref: '#/definitions/order' }
const sent = { meta: { t: 'x' }, lines: [{ t: 'a' }, { t: 'b' }, { t: 'c' }] }
const idsOf = ({ lines }) => new Set(lines.map(({ id }) => id))

const withBodySchema = (schema) =>
  startMock({
    $schema: 'http://json-schema.org/draft-04/hyper-schema#',
    definitions: { order },
    links: [
      { rel: 'order', href: '/orders/{id}', targetSchema: toOrder },
      { rel: 'create', href: '/orders', method: 'POST', schema, targetSchema: toOrder },
      { rel: 'update', href: '/orders/{id}', method: 'PUT', schema, targetSchema: toOrder },
    ],
  })
const withPlainWrites = (record) =>
  startMock({
    $schema,
    definitions: { order: record },
    links: [
      { rel: 'edit', href: '/orders/{id}', targetSchema: toOrder },
      { rel: 'create', href: '/orders', targetSchema: array(toOrder) },
    ],
  })

describe.each([
  ['the record as its body schema', () => withBodySchema(toOrder)],
  ['no body schema', () => withPlainWrites(order)],
  ['an OpenAPI operation', () => startApi(collection('/orders', { id: whole }, order))],
])('a write with %s', (_, start) => {
  it.each(['POST /orders', 'PUT /orders/1'])(
    'keeps each line of %s, with an id of its own',
    async (request) => {
      const { send, get } = await start()
      const { body } = await send(...request.split(' '), sent)
      expect(body).toMatchObject(sent)
      expect(idsOf(body).size).toBe(3)
      expect(await get(`/orders/${body.id}`)).toEqual(body)
    },
  )

  it.each(['POST /orders', 'PUT /orders/1'])(
    'stores nothing read-only of %s, at any depth',
    async (request) => {
      const { send } = await start()
      const forged = { meta: { t: 'x', rev: 4242 }, lines: [{ t: 'a', id: 4242 }] }
      const { body } = await send(...request.split(' '), forged)
      expect(body).toMatchObject({ meta: { t: 'x' }, lines: [{ t: 'a' }] })
      expect(JSON.stringify(body)).not.toContain('4242')
    },
  )

  it('leaves their ids to the lines that are sent back', async () => {
    const { send } = await start()
    const { body: before } = await send('POST', '/orders', sent)
    const lines = [{ t: 'new' }, { ...before.lines[2], t: 'edited' }, before.lines[0]]
    const { body } = await send('PUT', `/orders/${before.id}`, { ...before, lines })
    expect(body).toMatchObject({ ...before, lines })
    expect(idsOf(before)).not.toContain(body.lines[0].id)
  })
})

it('completes the lines of a body schema that has less than the record', async () => {
  const { send } = await withBodySchema(object({ lines: array(object({ t: text })) }))
  const { body } = await send('POST', '/orders', { lines: [{ t: 'a' }, {}] })
  expect(body.lines).toMatchObject([{ t: 'a' }, { t: expect.any(String) }])
})

describe('a plain PUT', () => {
  const kind = (name, id) => object({ id, kind: { const: name } }, ['id', 'kind'])

  it.each([
    ['a branch', { oneOf: [kind('a', assigned), kind('b', whole)] }, { kind: 'a' }],
    ['a map', object({ by: { additionalProperties: line } }), { by: { x: { t: 'a' } } }],
    ['a list or null', object({ lines: { anyOf: [array(line), { type: 'null' }] } }), { lines: sent.lines }],
    ['a tuple', object({ pair: { type: 'array', items: [text, line] } }), { pair: ['a', { t: 'b' }] }],
  ])('need not have what is read-only in %s', async (_, record, body) => {
    const { send } = await withPlainWrites(record)
    for (const id of [1, 2])
      expect(await send('PUT', `/orders/${id}`, body)).toMatchObject({ status: 200, body })
  })

  it('must have all else that is required', async () => {
    const { send } = await withPlainWrites(order)
    expect((await send('PUT', '/orders/1', { ...sent, lines: [{}] })).status).toBe(422)
  })

  it('can refer to another record by its read-only key', async () => {
    const buyer = { ...line, links: [{ rel: 'self', href: '/buyers/{id}' }] }
    const { send } = await withPlainWrites(object({ id: whole, buyer }))
    expect((await send('PUT', '/orders/1', { buyer: { id: 7, t: 'a' } })).body.buyer.id).toBe(7)
  })
})
