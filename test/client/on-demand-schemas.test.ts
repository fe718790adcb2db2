import fc from 'fast-check'
import { SchemaRegistry } from 'hypernav/validator'
import { describe, expect, it } from 'vitest'
import { describedBy } from '../support/api.js'
import { clientWith, DRAFT_03, DRAFT_04, FRESH, open, timesAsked } from './harness.js'

const PLAIN = 'http://json-schema.org/draft-07/schema#'
const to = (name) => ({ $ref: `/s/${name}` })
const link = (rel) => ({ links: [{ rel, href: `/${rel}` }] })
const faultsOf = ({ errors }) =>
  errors.map(({ instanceLocation, keyword }) => `${instanceLocation} ${keyword}`)

/** Serves each schema at "/s/NAME". `get(data)` gets a body that "/s/root" describes. */
async function serving(schemas, options = {}) {
  const { server, client } = await open(
    ({ path }) => {
      if (!path.startsWith('/s/'))
        return describedBy('/s/root', JSON.parse(decodeURIComponent(path.slice(2))))
      const json = schemas[path.slice(3)]
      return json === undefined ? { status: 404 } : { json, headers: FRESH }
    },
    { validation: 'report', ...options },
  )
  return {
    server,
    client,
    get: (data) => client.go(`/?${encodeURIComponent(JSON.stringify(data))}`).get(),
    loaded: () =>
      server.requests.filter(({ path }) => path.startsWith('/s/')).map(({ path }) => path.slice(3)),
  }
}

describe('a schema document', () => {
  it.each([undefined, DRAFT_04, PLAIN])(
    'is loaded once, when an instance first reaches it, under %s',
    async ($schema) => {
      const { get, loaded } = await serving({
        root: { $schema, properties: { a: to('a'), b: to('b') } },
        a: { type: 'object', properties: { deep: to('deep') }, ...link('x') },
        deep: { type: 'string' },
      })
      expect([(await get({})).valid, loaded()]).toEqual([true, ['root']])
      expect((await get({ a: {} })).links({ deep: true, rel: 'x' })).toHaveLength(1)
      expect(faultsOf(await get({ a: { deep: 1 } }))).toEqual(['/a/deep type'])
      expect(faultsOf(await get({ a: 1 }))).toEqual(['/a type'])
      expect(loaded()).toEqual(['root', 'a', 'deep'])
    },
  )

  it('is loaded once for responses that reach it together', async () => {
    const { get, loaded } = await serving({
      root: { items: to('a') },
      a: { items: to('b') },
      b: { maximum: 4 },
    })
    const all = await Promise.all([1, 3, 5, 7].map((n) => get([[n]])))
    expect([all.map(({ valid }) => valid), loaded()]).toEqual([
      [true, true, false, false],
      ['root', 'a', 'b'],
    ])
  })

  it('in a later branch is loaded for its links, unless the schema is no hyper-schema', async () => {
    const schemas = ($schema) => ({ root: { $schema, anyOf: [to('a'), to('b')] }, a: {}, b: link('x') })
    const [hyper, plain] = [await serving(schemas(DRAFT_04)), await serving(schemas(PLAIN))]
    expect((await hyper.get({})).links('x')).toHaveLength(1)
    expect([(await plain.get({})).valid, plain.loaded()]).toEqual([true, ['root', 'a']])
  })

  it('is loaded to learn whether a draft-03 property is required', async () => {
    const { get } = await serving({
      root: { $schema: DRAFT_03, properties: { a: to('a') } },
      a: { required: true },
    })
    expect(faultsOf(await get({}))).toEqual([' required'])
  })

  it('is loaded for the body of a write', async () => {
    const submissionSchema = { properties: { a: to('a'), b: to('gone') } }
    const { get } = await serving({
      root: { links: [{ rel: 'add', href: '/?1', submissionSchema }] },
      a: { type: 'string' },
    })
    const add = (await get({})).follow('add')
    await expect(add.submit({ a: 1 })).rejects.toMatchObject({ code: 'invalid-request' })
    await expect(add.submit({ b: 1 })).rejects.toMatchObject({ code: 'schema-unavailable' })
    expect((await add.submit({ a: '' })).status).toBe(200)
  })

  it('that closes a loop is an error, every time', async () => {
    const { get } = await serving({
      root: { properties: { a: to('a') } },
      a: { allOf: [to('b')] },
      b: { allOf: [to('a')] },
    })
    for (const a of [1, 2]) expect((await get({ a })).errors[0].message).toContain('refers back to itself')
    expect((await get({})).valid).toBe(true)
  })

  it('that has changed since it was fetched is not used for a new part', async () => {
    const schemas = {
      root: { properties: { a: to('a'), b: to('b') } },
      a: to('shared'),
      b: to('shared'),
      shared: {},
    }
    const { get, client } = await serving(schemas)
    await get({ a: 1 })
    schemas.shared = { type: 'string' }
    client.invalidate('/s/shared')
    expect(faultsOf(await get({ b: 1 }))).toEqual(['/b type'])
  })
})

describe('a missing document', () => {
  const root = { properties: { a: to('gone'), n: { type: 'integer' } }, ...link('x') }

  it('matters only to a response that needs it, which keeps its links and other errors', async () => {
    const { get } = await serving({ root })
    expect((await get({ n: 1 })).valid).toBe(true)
    const resource = await get({ a: 1, n: '' })
    expect([faultsOf(resource).sort(), resource.links('x').length]).toEqual([[' schema', '/n type'], 1])
  })

  it('is thrown by default', async () => {
    const { get } = await serving({ root }, { validation: 'throw' })
    await expect(get({ a: 1 })).rejects.toMatchObject({ code: 'schema-unavailable' })
  })

  it('is a warning where another branch passes', async () => {
    const { get } = await serving({
      root: { $schema: PLAIN, anyOf: [to('gone'), to('a')] },
      a: { type: 'string' },
    })
    expect(await get('')).toMatchObject({ valid: true, warnings: [{ keyword: 'schema' }] })
    expect(faultsOf(await get(1))).toEqual([' schema'])
  })
})

it('gives the verdicts and errors of a registry, which loads everything', async () => {
  const names = ['root', 'a', 'b', 'c']
  const schemaOf = (later) =>
    fc.letrec((tie) => ({
      here: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(
          { type: 'object' },
          { required: ['p'] },
          { const: 1 },
          { maxItems: 1 },
          ...later.map(to),
        ),
        ...['anyOf', 'oneOf', 'allOf'].map((name) =>
          fc.record({ [name]: fc.tuple(tie('here'), tie('here')) }),
        ),
        fc.record({ not: tie('here') }),
        fc.record({ if: tie('here'), else: tie('here') }),
        fc.record({ items: tie('below') }),
        fc.record({ contains: tie('below') }),
        fc.record({ properties: fc.record({ p: tie('below') }) }),
        tie('here').map((each) => ({ unevaluatedProperties: false, allOf: [each] })),
      ),
      below: fc.constantFrom(...names.map(to)),
    })).here
  const documents = fc.record(
    Object.fromEntries(names.map((name, index) => [name, schemaOf(names.slice(index + 1))])),
  )
  const values = fc.shuffledSubarray([1, 2, {}, [], { p: 1 }, { p: { p: [] } }, [1], [{ p: 1 }, [2]]], {
    minLength: 4,
  })
  const $schema = 'https://json-schema.org/draft/2020-12/schema'
  await fc.assert(
    fc.asyncProperty(documents, values, async (schemas, instances) => {
      const load = (uri) => JSON.parse(JSON.stringify({ $schema, ...schemas[uri.split('/').pop()] }))
      const schema = 'https://schemas.example/s/root'
      const whole = await new SchemaRegistry({ load }).compile(schema)
      const fetch = async (url) =>
        Response.json(
          instances[
            String(url.url ?? url)
              .split('/')
              .pop()
          ],
        )
      const client = clientWith({ load, fetch, validation: 'report' })
      for (const [index, instance] of instances.entries()) {
        const { errors } = await client.go(`https://api.example/${index}`, { schema }).get()
        expect(errors).toEqual(whole.validate(instance).errors)
      }
    }),
    { seed: 17, numRuns: 200 },
  )
})

describe('the options', () => {
  it('`load` is asked before the network, and again after invalidate()', async () => {
    const asked = []
    const load = async (uri) =>
      asked.push(new URL(uri).pathname) && uri.endsWith('/a') ? { type: 'string' } : undefined
    const { get, loaded, client } = await serving({ root: { items: to('a') } }, { load })
    expect([faultsOf(await get([1])), (await get([''])).valid]).toEqual([['/0 type'], true])
    expect([asked, loaded()]).toEqual([['/s/root', '/s/a'], ['root']])
    client.invalidate()
    await get([''])
    expect(asked).toHaveLength(4)
  })

  it('`schemaStore` bounds what is kept', async () => {
    const routes = ({ path }) => (path.startsWith('/s') ? { json: {} } : describedBy(`/s${path}`, {}))
    const { client, server } = await open(routes, { cache: false, schemaStore: { maxEntries: 1 } })
    for (const path of ['/1', '/2', '/3', '/1']) await client.go(path).get()
    expect(timesAsked(server, '/s/1')).toBe(2)
  })

  it.each([{ schemaStore: { maxBytes: -1 } }, { schemaStore: { size: 1 } }, { load: './schemas' }])(
    'refuse %j',
    (options) => {
      expect(() => clientWith(options)).toThrow(expect.objectContaining({ code: 'invalid-option' }))
    },
  )
})
