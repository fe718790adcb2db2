import { describe, expect, it } from 'vitest'
import { startMock } from './harness.js'

const ref = (name) => ({ $ref: `#/definitions/${name}` })
const object = (properties, rest) => ({ type: 'object', properties, ...rest })
const arrayOf = (items) => ({ type: 'array', items })
const text = { type: 'string' }

/** Boats, at the top or below harbours, bare or in envelopes, by a number or by a text. */
function boatApi({ key = 'id', type = 'integer', envelope = '', prefix = '' }) {
  const wrap = (schema) => (envelope ? object({ [envelope]: schema }, { required: [envelope] }) : schema)
  const [list, one] = [`${prefix}/boats`, `${prefix}/boats/{${key}}`]
  const fields = { [key]: { type }, colour: text, ...(prefix && { harbourId: { type: 'integer' } }) }
  const [input, boat] = [object(fields), wrap(ref('boat'))]
  return {
    $schema: 'http://json-schema.org/draft-04/hyper-schema#',
    definitions: { boat: object(fields, { required: [key] }) },
    links: [
      { rel: 'boats', href: list, targetSchema: wrap(arrayOf(ref('boat'))) },
      { rel: 'create', href: list, method: 'POST', schema: wrap(input), targetSchema: boat },
      {
        rel: 'import',
        href: list,
        method: 'POST',
        schema: wrap(arrayOf(input)),
        targetSchema: wrap(arrayOf(ref('boat'))),
      },
      { rel: 'boat', href: one, targetSchema: boat },
      { rel: 'replace', href: one, method: 'PUT', schema: wrap(input), targetSchema: boat },
      { rel: 'edit', href: one, method: 'PATCH', schema: wrap(input), targetSchema: boat },
      { rel: 'delete', href: one, method: 'DELETE' },
      { rel: 'find', href: `${prefix}/boat-search`, schema: input, targetSchema: boat },
    ],
  }
}

describe.each([
  ['integer ids', {}, [700, 701]],
  ['string ids in envelopes', { type: 'string', envelope: 'data' }, ['a b', '007']],
  ['names as keys', { key: 'name', type: 'string' }, ['dory', 'skiff']],
  ['nested routes', { prefix: '/harbours/{harbourId}', envelope: 'data' }, [700, 701]],
])('a mock with %s', (_, form, [first, second]) => {
  const { key = 'id', envelope, prefix } = form
  const above = prefix ? '/harbours/4' : ''
  const parentKeys = prefix ? { harbourId: 4 } : {}
  const list = `${above}/boats`
  const urlOf = (value) => `${list}/${encodeURIComponent(value)}`

  async function start() {
    const mock = await startMock(boatApi(form))
    async function send(method, path, content, headers) {
      const answer = await mock.send(
        method,
        path,
        envelope && content ? { [envelope]: content } : content,
        headers,
      )
      return { ...answer, body: envelope ? answer.body?.[envelope] : answer.body }
    }
    const status = async (...request) => (await send(...request)).status
    return { ...mock, send, status, get: async (path) => (await send('GET', path)).body }
  }

  it('gives a record the key and parents of its URL, whatever a PUT says', async () => {
    const { send, get } = await start()
    expect(await get(urlOf(first))).toMatchObject({ [key]: first, ...parentKeys })
    const { body } = await send('PUT', urlOf(first), { [key]: second, colour: 'red', harbourId: 9 })
    expect(body).toEqual({ [key]: first, colour: 'red', ...parentKeys })
    expect(await get(urlOf(first))).toEqual(body)
  })

  it('creates each record of a bulk, with free keys for those that have none', async () => {
    const { send, get, api } = await start()
    const next = (await send('POST', list, {})).body[key]
    api.reset()
    const before = await get(list)
    const { status, body } = await send('POST', list, [{ colour: 'red' }, { [key]: next, colour: 'blue' }])
    expect([status, body]).toMatchObject([201, [{ colour: 'red', ...parentKeys }, { [key]: next }]])
    expect(await get(list)).toEqual([...before, ...body])
    for (const boat of body) expect(await get(urlOf(boat[key]))).toEqual(boat)
  })

  it('refuses a key that is in the list, and all of a bulk that has one conflict', async () => {
    const { status, get } = await start()
    const before = await get(list)
    const taken = { [key]: before[1][key] }
    expect(await status('POST', list, taken)).toBe(409)
    expect(await status('POST', list, [{ [key]: first }, taken])).toBe(409)
    expect(await status('POST', list, [{ [key]: first }, { [key]: first }])).toBe(409)
    expect(await get(list)).toEqual(before)
    await status('DELETE', urlOf(taken[key]))
    expect(await status('POST', list, taken)).toBe(201)
  })

  it('creates on condition that nothing is there, and replaces on condition that something is', async () => {
    const { status } = await start()
    const put = (header, colour = 'red') => status('PUT', urlOf(first), { colour }, { [header]: '*' })
    expect([await put('if-match'), await put('if-none-match', 5)]).toEqual([412, 422])
    expect([await put('if-none-match'), await put('if-none-match')]).toEqual([201, 412])
    expect(await put('if-match')).toBe(200)
    await status('DELETE', urlOf(first))
    expect([await put('if-match'), await put('if-none-match')]).toEqual([412, 201])
  })

  it('finds by a query the record that is at its own URL, until that is deleted', async () => {
    const { get, status } = await start()
    const search = (fields) => `${above}/boat-search?${new URLSearchParams(fields)}`
    const [, listed] = await get(list)
    for (const fields of [{ [key]: first }, { colour: 'teal' }, { colour: listed.colour }]) {
      const found = await get(search(fields))
      expect(found).toMatchObject({ ...fields, ...parentKeys })
      expect(await get(urlOf(found[key]))).toEqual(found)
      await status('DELETE', urlOf(found[key]))
      expect(await status('GET', search(fields))).toBe(404)
    }
  })
})

describe('a mock', () => {
  it('refuses the id of a listed record that has not been read', async () => {
    const { send } = await startMock(boatApi({}))
    expect((await send('POST', '/boats', { id: 3 })).status).toBe(409)
  })

  it('lets the example of a key be created, unless an answer has shown the record that has it', async () => {
    const schema = boatApi({ key: 'name', type: 'string' })
    schema.definitions.boat.properties.name.example = 'dory'
    const { send, get, api } = await startMock(schema)
    expect((await send('POST', '/boats', { name: 'dory' })).status).toBe(201)
    api.reset()
    await get('/boats')
    expect((await send('POST', '/boats', { name: 'dory' })).status).toBe(409)
  })

  it('refuses to rename a record to the name of another', async () => {
    const { send, get } = await startMock(boatApi({ key: 'name', type: 'string' }))
    const before = await get('/boats')
    expect((await send('PATCH', `/boats/${before[0].name}`, { name: before[1].name })).status).toBe(409)
    expect(await get('/boats')).toEqual(before)
  })

  it('neither demands nor stores what is read-only, in a bulk too', async () => {
    const boat = object(
      { id: { type: 'integer', readOnly: true }, name: text },
      { required: ['id', 'name'], links: [{ rel: 'self', href: '/boats/{id}' }] },
    )
    const bulk = object({ boats: arrayOf(ref('boat')) }, { required: ['boats'] })
    const { entry, get } = await startMock({
      definitions: { boat },
      links: [{ rel: 'boats', href: '/boats', targetSchema: arrayOf(ref('boat')), submissionSchema: bulk }],
    })
    await entry.follow('boats').submit({ boats: [{ name: 'Dory' }, { id: 1, name: 'Skiff' }] })
    expect((await get('/boats')).slice(12)).toEqual([
      { id: 13, name: 'Dory' },
      { id: 14, name: 'Skiff' },
    ])
  })

  it('reads the form field n=007 as the integer that the client takes it for', async () => {
    const schema = object({ n: { type: 'integer', maximum: 7 } }, { required: ['n'] })
    const encType = 'application/x-www-form-urlencoded'
    const { entry, api } = await startMock({
      $schema: 'http://json-schema.org/draft-04/hyper-schema#',
      links: [{ rel: 'count', href: '/count', method: 'POST', encType, schema, targetSchema: schema }],
    })
    const answer = await entry.follow('count').submit(new URLSearchParams('n=007'))
    expect([api.requests.at(-1).body, answer.data]).toEqual([{ n: '007' }, { n: 7 }])
  })

  it('answers a link with OPTIONS, and each constant query with its own schema', async () => {
    const having = (name) => object({ [name]: { const: 1 } })
    const { send, get } = await startMock({
      links: [
        { rel: 'form', href: '/tides', method: 'OPTIONS', targetSchema: { required: ['fields'] } },
        { rel: 'old', href: '/tides?version=1', targetSchema: having('feet') },
        { rel: 'new', href: '/tides?version=2', targetSchema: having('metres') },
      ],
    })
    expect([await get('/tides?version=1'), await get('/tides?version=2')]).toEqual([
      { feet: 1 },
      { metres: 1 },
    ])
    expect((await send('OPTIONS', '/tides')).body).toHaveProperty('fields')
  })
})
