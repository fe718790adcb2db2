import { LimitError, SchemaError, SchemaRegistry } from 'hypernav/validator'
import { describe, expect, it } from 'vitest'

const compile = (schema, options) => new SchemaRegistry(options).compile(schema)
const draft = (number) => `http://json-schema.org/draft-0${number}/schema#`
const verdicts = (schema, ...values) => values.map((value) => schema.test(value))

describe('loading', () => {
  it('shares one pending load between compiles, and loads siblings together', async () => {
    const waiting = new Map()
    const load = (uri) =>
      new Promise((resolve) => {
        expect(waiting.has(uri)).toBe(false)
        waiting.set(uri, resolve)
        if (waiting.size === 2) for (const each of waiting.values()) each({ type: 'string' })
      })
    const registry = new SchemaRegistry({ load })
    const both = { allOf: [{ $ref: 'https://s.test/a' }, { $ref: 'https://s.test/b' }] }
    const schemas = await Promise.all([both, both, 'https://s.test/a'].map((each) => registry.compile(each)))
    expect(schemas.map((schema) => schema.test(1))).toEqual([false, false, false])
  })

  it('tries again after a failure', async () => {
    const cause = new Error('503')
    const answers = [() => Promise.reject(cause), () => ({ type: 'string' })]
    const registry = new SchemaRegistry({ load: () => answers.shift()() })
    registry.add({ items: { $ref: 'item' } }, 'https://s.test/list')
    await expect(registry.compile('https://s.test/list')).rejects.toMatchObject({
      code: 'schema-unavailable',
      schemaLocation: 'https://s.test/list#/items/$ref',
      cause,
    })
    expect(verdicts(await registry.compile('https://s.test/list'), ['a'], [1])).toEqual([true, false])
  })

  it('keeps two registries apart', async () => {
    new SchemaRegistry().add({}, 'urn:example:a')
    await expect(compile('urn:example:a')).rejects.toThrow(SchemaError)
  })

  it('lets no loaded document take an id of another origin, a built-in or a given one', async () => {
    const ids = ['https://other.test/a', 'https://s.test/given', draft(7)]
    const greedy = { $defs: Object.fromEntries(ids.map(($id, index) => [index, { $id, not: {} }])) }
    const registry = new SchemaRegistry({ load: (uri) => (uri.endsWith('greedy') ? greedy : {}) })
    await registry.add({}, ids[1]).compile('https://s.test/greedy')
    for (const id of ids) expect((await registry.compile(id)).test({}), id).toBe(true)
  })
})

describe('dialects', () => {
  it.each([
    ['optional: draft-02', { properties: { a: { optional: true }, b: {} } }, { b: 1 }, { a: 1 }],
    ['boolean required: draft-03', { properties: { a: { required: true } } }, { a: 1 }, {}],
    ['extends: draft-03', { extends: { type: 'string' } }, 'a', 1],
    ['boolean exclusiveMinimum: draft-04', { minimum: 1, exclusiveMinimum: true }, 2, 1],
    ['array items: draft-07', { items: [{}], additionalItems: false }, [1], [1, 2]],
    ['otherwise 2020-12', { $ref: '#/$defs/a', maximum: 1, $defs: { a: {} } }, 1, 2],
    ['an unknown $schema', { $schema: 'https://gone.test/', extends: { type: 'string' } }, 'a', 1],
    ['maxDecimal', { $schema: draft(0), maxDecimal: 1 }, 0.1, 0.15],
    ['minimumCanEqual', { $schema: draft(1), minimum: 1, minimumCanEqual: false }, 2, 1],
    ['divisibleBy', { $schema: draft(2), divisibleBy: 0.1 }, 0.3, 0.35],
    ['requires a name', { properties: { a: { optional: true, requires: 'b' } } }, { a: 1, b: 1 }, { a: 1 }],
    ['a union with a schema', { $schema: draft(0), type: ['null', { type: 'string' }] }, null, 1],
    ['"schema" for $schema', { schema: { $ref: draft(2) }, properties: { a: {} } }, { a: 1 }, {}],
    ['a dotted fragment', { items: { $ref: '#$defs.a' }, $defs: { a: { type: 'null' } } }, [null], [1]],
    ['a fragment without its slash', { items: { $ref: '#$defs/a' }, $defs: { a: false } }, [], [1]],
    [
      'keywords beside $ref in draft-07',
      { $ref: '#/definitions/a', not: {}, definitions: { a: { const: 1 } } },
      1,
      2,
    ],
    [
      'an id under $defs in draft-07',
      { $schema: draft(7), items: { $ref: 'a' }, $defs: { a: { $id: 'a', const: 1 } } },
      [1],
      [2],
    ],
    ['$schema in a subschema without an id', { items: { $schema: draft(4), const: 1 } }, [1], [2]],
  ])('reads %s', async (_, document, good, bad) => {
    expect(verdicts(await compile(document), good, bad)).toEqual([true, false])
  })

  it('prefers $schema to the option, and the option to inference', async () => {
    const options = { dialect: 'draft-04' }
    expect((await compile({ const: 1 }, options)).test(2)).toBe(true)
    expect((await compile({ $schema: draft(6), const: 1 }, options)).test(2)).toBe(false)
  })

  it('takes the dialect of a custom meta-schema', async () => {
    const load = () => ({ $schema: draft(2) })
    expect((await compile({ $schema: 'https://s.test/m', properties: { a: {} } }, { load })).test({})).toBe(
      false,
    )
  })

  it.each(['example', 'default', 'const'])('takes an id inside %s for data', async (keyword) => {
    const document = { $defs: { a: { [keyword]: { $id: 'urn:example:a' } } }, $ref: 'urn:example:a' }
    await expect(compile(document)).rejects.toMatchObject({ code: 'unresolved-reference' })
  })

  it('resolves a reference against the URL of its document when the id misleads', async () => {
    const registry = new SchemaRegistry().add({ type: 'null' }, 'https://s.test/b')
    registry.add({ $id: 'https://gone.test/a', items: { $ref: 'b' } }, 'https://s.test/a')
    expect(verdicts(await registry.compile('https://s.test/a'), [null], [1])).toEqual([true, false])
  })
})

describe('a broken schema', () => {
  it.each([
    [null, ''],
    [{ type: 'text' }, '/type'],
    [{ required: null }, '/required'],
    [{ required: 'a' }, '/required'],
    [{ properties: [{}] }, '/properties'],
    [{ properties: { 'a b': 'string' } }, '/properties/a%20b'],
    [{ patternProperties: { '(': {} } }, '/patternProperties/('],
    [{ allOf: {} }, '/allOf'],
    [{ anyOf: [{}, 1] }, '/anyOf/1'],
    [{ enum: 'a' }, '/enum'],
    [{ minimum: '1' }, '/minimum'],
    [{ multipleOf: 0 }, '/multipleOf'],
    [{ maxLength: -1 }, '/maxLength'],
    [{ contains: {}, minContains: { valueOf: 1, toString: 1 } }, '/minContains'],
    [{ dependentRequired: { a: [1] } }, '/dependentRequired/a'],
    [{ $ref: 1 }, '/$ref'],
    [{ $ref: '#/$defs/gone' }, '/$ref'],
    [{ not: { $ref: '#' } }, ''],
    [{ $merge: { source: {} } }, '/$merge'],
    [{ $merge: { source: { $ref: '#' }, with: {} } }, '/$merge'],
    [{ $patch: { source: {}, with: [{ op: { toString: 1 }, path: '' }] } }, '/$patch/with/0'],
    [{ $use: { source: {}, with: { type: 'null' } } }, '/$use/with/type'],
    [{ $schema: draft(2), properties: { a: { optional: 'yes' } } }, '/properties/a/optional'],
    [{ $schema: draft(1), minimum: 1, minimumCanEqual: 'no' }, '/minimumCanEqual'],
  ])('%j is a SchemaError at "%s"', async (document, pointer) => {
    const error = await compile(document).catch((thrown) => thrown)
    expect(error).toBeInstanceOf(SchemaError)
    expect(error.schemaLocation).toBe(`#${pointer}`)
  })
})

describe('limits', () => {
  const failsOn = async (option, promise) => {
    const error = await promise.catch((thrown) => thrown)
    expect(error).toBeInstanceOf(LimitError)
    expect(error.option).toBe(`limits.${option}`)
  }
  const doubling = (levels, step) => {
    const level = (index) => step({ $ref: `#/$defs/${index + 1}` })
    const $defs = { ...Array.from({ length: levels }, (_, index) => level(index)), [levels]: { minimum: 0 } }
    return { $ref: '#/$defs/0', $defs }
  }

  it('stops an endless series of documents', async () => {
    let count = 0
    await failsOn(
      'maxSchemaDocuments',
      compile('https://s.test/0', { load: () => ({ items: { $ref: `${++count}` } }) }),
    )
    expect(count).toBe(1000)
  })

  it('stops a schema that nests too deeply, or contains itself', async () => {
    const cyclic = {}
    cyclic.items = cyclic
    await failsOn('maxDepth', compile(cyclic))
    await failsOn('maxDepth', compile(doubling(600, (next) => next)))
  })

  it('stops references that fan out exponentially', async () => {
    await failsOn('maxSteps', compile(doubling(40, (next) => ({ allOf: [next, next] }))))
  })

  it('does not repeat a fan-out that is within the limit for every item', async () => {
    const { $ref, $defs } = doubling(14, (next) => ({ allOf: [next, next] }))
    const schema = await compile({ items: { $ref }, $defs }, { limits: { maxSteps: 100_000 } })
    expect(schema.test(Array.from({ length: 500 }, (_, index) => index))).toBe(true)
  })

  it('stops an evaluation that overruns its budget', async () => {
    const schema = await compile({ items: { $ref: '#' } }, { limits: { maxSteps: 100 } })
    expect(() => schema.test(Array.from({ length: 200 }, () => []))).toThrow('limits.maxSteps')
    expect(schema.test([[]])).toBe(true)
  })

  it('caps the errors and says so', async () => {
    const { errors, warnings } = (await compile({ items: false })).validate(Array(5000).fill(0))
    expect(errors).toHaveLength(100)
    expect(warnings).toMatchObject([{ keyword: 'maxErrors', instanceLocation: '/100' }])
  })

  it('is not hung by a pattern', async () => {
    const schema = await compile({ pattern: '^(a+)+$' })
    expect(verdicts(schema, 'aa', `${'a'.repeat(5000)}!`)).toEqual([true, false])
  })
})
