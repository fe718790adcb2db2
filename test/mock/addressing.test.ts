import { describe, expect, it } from 'vitest'
import { startMock } from './harness.js'
import { answers, array, collection, object, startApi, takes, text, whole } from './openapi-documents.js'

const $schema = 'http://json-schema.org/draft-07/hyper-schema#'
const ref = (name) => ({ $ref: `#/definitions/${name}` })
const full = (properties) => object(properties, Object.keys(properties))
const link = (href, targetSchema, hrefSchema) => ({ rel: 'edit', href, targetSchema, hrefSchema })
const start = (links, definitions = {}) => startMock({ $schema, definitions, links })
const selfAt = (href, schema) => ({ ...schema, links: [{ rel: 'self', href }] })
const fields = { id: whole, size: whole, slug: { ...text, pattern: '^[a-z-]+$' } }
const crab = full(fields)
const crabs = (...links) => start([link('/crabs/{id}', ref('crab'), full({ id: whole })), ...links], { crab })

describe('links at one path', () => {
  it.each([
    ['required', full],
    ['optional', object],
  ])('each answer their own %s query with their own schema', async (_, input) => {
    const { get } = await start([
      link('/tide{?port}', full({ feet: { const: 1 } }), input({ port: whole })),
      link('/tide{?buoy}', full({ buoy: whole }), input({ buoy: whole })),
    ])
    expect([await get('/tide?buoy=40'), await get('/tide?port=40')]).toEqual([{ buoy: 40 }, { feet: 1 }])
  })

  it.each([
    [
      'input',
      link('/x/{id}', ref('a'), full({ id: whole })),
      link('/x/{slug}', ref('b'), full({ slug: text })),
    ],
    ['key', link('/x/{id}', ref('a')), link('/x/{slug}', ref('b'))],
  ])('are told apart by the type of their %s, in writes too', async (_, ...links) => {
    const { get, send } = await start(links, { a: full({ id: whole, size: whole }), b: full({ slug: text }) })
    expect(await get('/x/reef')).toEqual({ slug: 'reef' })
    expect(await get('/x/3')).toEqual({ id: 3, size: expect.any(Number) })
    expect((await send('DELETE', '/x/reef')).status).toBe(204)
    expect((await send('GET', '/x/reef')).status).toBe(404)
  })

  it('lead to one record by either of its keys', async () => {
    const { get } = await crabs(link('/crabs/{slug}', ref('crab'), full({ slug: fields.slug })))
    const first = await get('/crabs/1')
    expect(await get(`/crabs/${first.slug}`)).toEqual(first)
  })
})

describe.each([
  ['with', object({ id: array(whole), size: whole })],
  ['without', undefined],
])('a query %s a schema', (_, input) => {
  it.each(['id=1&id=2', 'id=1,2', 'id=01&id=002'])(
    'lists the records with any value of %s',
    async (query) => {
      const { get } = await crabs(link('/crabs{?id*,size}', array(ref('crab')), input))
      expect(await get(`/crabs?${query}`)).toMatchObject([{ id: 1 }, { id: 2 }])
    },
  )

  it('looks up the number that a text stands for', async () => {
    const { get } = await crabs(link('/find{?size}', ref('crab'), input))
    const found = await get('/find?size=007')
    expect([found.size, await get('/find?size=7')]).toEqual([7, found])
  })
})

it('reads a query as its link types it, where the record has a text', async () => {
  const { get } = await start([link('/find{?code}', full({ code: text }), full({ code: whole }))])
  expect(await get('/find?code=007')).toEqual({ code: '7' })
})

describe('a POST of records beside their list', () => {
  const Crab = object({ id: { ...whole, readOnly: true }, size: whole }, ['id', 'size'])
  const sent = [{ size: 901 }, { size: 902, id: 1 }]
  const made = [
    { id: 13, size: 901 },
    { id: 14, size: 902 },
  ]
  const forms = {
    'a hyper-schema': (href, wrap) => {
      const schema = wrap(array(ref('crab')), full)
      return startMock({
        $schema: 'http://json-schema.org/draft-04/hyper-schema#',
        definitions: { crab: selfAt('/crabs/{id}', Crab) },
        links: [
          { rel: 'all', href: '/crabs', targetSchema: array(ref('crab')) },
          { rel: 'many', href, method: 'POST', schema, targetSchema: schema },
        ],
      })
    },
    OpenAPI: (href, wrap) => {
      const schema = wrap(array(Crab), full)
      const post = { ...takes(schema), ...answers(schema, 201) }
      return startApi({ ...collection('/crabs', { id: whole }, Crab), [href]: { post } })
    },
  }

  describe.each(Object.entries(forms))('in %s', (_, startWith) => {
    it.each([
      ['/crabs/bulk', (list, make = Object) => make({ crabs: list })],
      ['/crabs:batchCreate', (list) => list],
    ])('creates them at %s', async (href, wrap) => {
      const { send, get } = await startWith(href, wrap)
      expect(await send('POST', href, wrap(sent))).toMatchObject({ status: 201, body: wrap(made) })
      expect((await get('/crabs')).slice(12)).toEqual(made)
    })

    it('creates nothing where the path names another action', async () => {
      const { send, get } = await startWith('/crabs:batchDelete', (list) => list)
      await send('POST', '/crabs:batchDelete', sent)
      expect(await get('/crabs')).toHaveLength(12)
    })
  })
})

it.each([
  ['only', []],
  ['also', [link('/tickets/{code}', ref('ticket'))]],
])('creates on condition a record that is %s at a query', async (_, others) => {
  const ticket = full({ code: text, seat: whole })
  const { send, get } = await start([link('/ticket?code={code}', ref('ticket')), ...others], { ticket })
  const put = async (code, header) =>
    (await send('PUT', `/ticket?code=${code}`, { code, seat: 901 }, { [header]: '*' })).status
  expect([await put('new', 'if-match'), await put('new', 'if-none-match')]).toEqual([412, 201])
  expect([await put('new', 'if-none-match'), await put('new', 'if-match')]).toEqual([412, 200])
  expect(await get('/ticket?code=new')).toEqual({ code: 'new', seat: 901 })
  await get('/ticket?code=read')
  expect(await put('read', 'if-none-match')).toBe(412)
})

describe('the mock of a hyper-schema', () => {
  it('takes the record at /crabs/{id}.json for the parent of what is below /crabs/{id}', async () => {
    const { send } = await start([link('/crabs/{id}.json', crab), link('/crabs/{id}/shell', full({ text }))])
    const status = async (id) => (await send('GET', `/crabs/${id}/shell`)).status
    await send('DELETE', '/crabs/2.json')
    expect([await status(1), await status(2)]).toEqual([200, 404])
  })

  it('gives a written record the branch of its union that the body fits', async () => {
    const kinds = ['claws', 'fins'].map((name) => ({
      ...full({ id: whole, [name]: whole }),
      maxProperties: 2,
    }))
    const { send } = await startMock({
      $schema: 'http://json-schema.org/draft-04/hyper-schema#',
      definitions: { pet: selfAt('/pets/{id}', { oneOf: kinds }) },
      links: [
        { rel: 'create', href: '/pets', method: 'POST', schema: {}, targetSchema: ref('pet') },
        { rel: 'update', href: '/pets/{id}', method: 'PATCH', schema: {}, targetSchema: ref('pet') },
      ],
    })
    for (const body of [{ fins: 901 }, { fins: 902 }, { claws: 903 }, { claws: 904 }]) {
      expect((await send('POST', '/pets', body)).body).toEqual({ id: expect.any(Number), ...body })
      expect((await send('PATCH', '/pets/1', body)).body).toEqual({ id: expect.any(Number), ...body })
    }
  })

  it('gives the records of a shared table their outer parent, also if an inner list is read first', async () => {
    const { get } = await start(
      [
        link('/bays/{bay}/crabs/{id}', ref('crab')),
        link('/bays/{bay}/reefs/{reef}/crabs/{id}', ref('crab')),
        link('/bays/{bay}/reefs/{reef}/crabs', array(ref('crab'))),
        link('/bays/{bay}/crabs', array(ref('crab'))),
      ],
      { crab: full({ id: whole, bay: text, reef: whole }) },
    )
    await get('/bays/north/reefs/1/crabs')
    expect((await get('/bays/north/crabs')).map(({ bay }) => bay)).toEqual(['north', 'north', 'north'])
  })
})
