import { resolveLinks } from 'hypernav/links'
import { SchemaRegistry } from 'hypernav/validator'
import { describe, expect, it } from 'vitest'

const compile = (schema, options) => new SchemaRegistry(options).compile(schema)
const lines = (issues) => issues.map((each) => `${each.instanceLocation} ${each.keyword}: ${each.message}`)

describe('errors', () => {
  const variant = (kind, size) => ({
    type: 'object',
    required: ['kind', size],
    properties: { kind: { const: kind }, [size]: { type: 'integer' } },
  })
  const product = {
    oneOf: [{ $ref: '#/$defs/book' }, variant('film', 'minutes')],
    $defs: { book: variant('book', 'pages') },
  }

  it.each([
    [{ kind: 'film', minutes: 'long' }, '/minutes type: must be integer, not string'],
    [{ kind: 'book', minutes: 90 }, ' required: must have the property "pages"'],
    [{ kind: 'song' }, '/kind oneOf: must be one of "book", "film", not "song"'],
    [7, ' oneOf: must be object, not integer'],
  ])('come from the branch that %j means', async (value, expected) => {
    expect(lines((await compile(product)).validate(value).errors)).toEqual([expected])
  })

  it('explain the closest branch when nothing tells them apart', async () => {
    const schema = await compile({ anyOf: [{ required: ['a'] }, { properties: { b: { maxLength: 1 } } }] })
    expect(schema.validate({ b: 'xx' }).errors.map((each) => each.schemaLocation)).toEqual([
      '#/anyOf',
      '#/anyOf/1/properties/b/maxLength',
    ])
  })

  it('are in document order, with escaped pointers', async () => {
    const schema = await compile({
      allOf: [{ properties: { z: false } }],
      additionalProperties: { type: 'null' },
    })
    const { errors } = schema.validate(JSON.parse('{ "a/b": 1, "__proto__": 1, "z": null }'))
    expect(errors.map(({ instanceLocation, keyword }) => [instanceLocation, keyword])).toEqual([
      ['/a~1b', 'type'],
      ['/__proto__', 'type'],
      ['/z', 'properties'],
    ])
  })
})

describe('strict mode', () => {
  const named = { properties: { name: {} } }
  const warningsOf = async (document, value) =>
    lines((await compile(document)).validate(value, { strict: true }).warnings)

  it('suggests the name that was meant, and leaves the verdict alone', async () => {
    const schema = await compile({ items: named })
    const { valid, warnings } = schema.validate([{ nmae: 1 }], { strict: true })
    expect(valid).toBe(true)
    expect(lines(warnings)).toEqual(['/0/nmae undeclared: is not declared; did you mean "name"?'])
    expect(schema.validate([{ nmae: 1 }]).warnings).toEqual([])
  })

  it.each([
    { allOf: [{ properties: { age: {} } }] },
    { extends: { properties: { age: {} } } },
    { $ref: '#/$defs/a', $defs: { a: { properties: { age: {} } } } },
    { $merge: { source: {}, with: { properties: { age: {} } } } },
    { patternProperties: { '^a': {} } },
    { additionalProperties: true },
    { unevaluatedProperties: true },
  ])('takes %j as a mention', async (mention) => {
    expect(await warningsOf({ ...named, ...mention }, { name: 1, age: 1 })).toEqual([])
  })

  it('lists no more properties than maxErrors', async () => {
    const schema = await compile(named, { limits: { maxErrors: 2 } })
    const { warnings } = schema.validate({ a: 1, b: 1, c: 1 }, { strict: true })
    expect(warnings.filter(({ keyword }) => keyword === 'undeclared')).toHaveLength(2)
  })

  it('is silent where no schema lists properties', async () => {
    expect(await warningsOf(named, { name: { any: 1 } })).toEqual([])
  })

  it('does not count a branch that failed', async () => {
    const document = { anyOf: [named, { properties: { age: false } }] }
    expect(await warningsOf(document, { age: 1 })).toEqual(['/age undeclared: is not declared'])
  })
})

describe('custom keywords', () => {
  const keywords = {
    even: {
      compile(value, context) {
        if (value !== true) throw context.invalid('true')
        return { on: 'number', test: (number) => number % 2 === 0, message: () => 'must be even' }
      },
    },
    last: {
      holds: 'schemas',
      compile(_value, context) {
        const schema = context.subschema('last')
        return {
          on: 'array',
          test: (items) => schema.test(items.at(-1)),
          walk: (items, walk) => walk.descend(schema, items.length - 1, items.at(-1)),
        }
      },
    },
  }

  it.each(['draft-00', 'draft-04', '2020-12'])('assert in %s', async (dialect) => {
    const schema = await compile({ items: { even: true } }, { keywords, dialect })
    expect(lines(schema.validate([2, 'a', 3]).errors)).toEqual(['/2 even: must be even'])
  })

  it('can reject their own value', async () => {
    await expect(compile({ even: 1 }, { keywords })).rejects.toMatchObject({ schemaLocation: '#/even' })
  })

  it('pass errors, annotations, links and evaluated members through their subschemas', async () => {
    const last = { even: true, title: 'Last', links: [{ rel: 'last', href: '/' }] }
    const schema = await compile({ last, unevaluatedItems: { type: 'string' } }, { keywords })
    expect(lines(schema.validate(['a', 3]).errors)).toEqual(['/1 even: must be even'])
    expect(schema.annotations(['a', 2], 'title')).toMatchObject([{ instanceLocation: '/1' }])
    expect(resolveLinks(schema, ['a', 2], 'https://api.test/')[0].attachmentPointer).toBe('/1')
  })

  it('may recurse into a cyclic value', async () => {
    const loop = []
    loop.push(loop)
    expect((await compile({ last: { $ref: '#' } }, { keywords })).test(loop)).toBe(true)
  })
})

describe('bigint', () => {
  const big = 2n ** 63n
  it.each([
    [{ type: 'integer', maximum: big }, big, big + 1n],
    [{ exclusiveMinimum: 2 ** 53 }, 2n ** 53n + 1n, 2n ** 53n],
    [{ multipleOf: 2 }, big, big + 1n],
    [{ multipleOf: 2.5 }, 10n ** 20n, 10n ** 20n + 1n],
    [{ const: big + 1n }, big + 1n, big],
    [{ enum: [1, [2]] }, [2n], 2n],
    [{ uniqueItems: true }, [big, big + 1n], [1n, 1]],
    [{ uniqueItems: true }, [...Array(20).keys(), big, big + 1n], [...Array(20).keys(), 3n]],
    [{ oneOf: [1, 2].map((id) => ({ properties: { id: { const: id } } })) }, { id: 2n }, { id: 3n }],
  ])('keeps every digit under %o', async (document, good, bad) => {
    const schema = await compile(document)
    expect([schema.test(good), schema.validate(bad).valid]).toEqual([true, false])
  })
})
