import fc from 'fast-check'
import { SchemaRegistry } from 'hypernav/validator'
import { describe, expect, test } from 'vitest'

const range = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const compile = (schema, maxSteps) =>
  new SchemaRegistry({ dialect: '2020-12', formats: true, limits: maxSteps && { maxSteps } }).compile(schema)
const nested = (index) => ({ a: { b: { c: { d: { e: { f: [index] } } } } } })
const wide = (count) => Object.fromEntries(range(count, (index) => [`k${index}`, index]))

// The budgets here are a small multiple of the size of the data, so passing shows that the work is linear.
describe('ordinary data', () => {
  test('has unique items that differ only deep inside', async () => {
    const schema = await compile({ uniqueItems: true }, 200_000)
    const items = range(20_000, nested)
    expect(schema.test(items)).toBe(true)
    expect(schema.validate([...items, nested(7)]).errors[0].message).toContain('item 20000 is a repeat')
  })

  test('is found in a long enum of objects', async () => {
    const schema = await compile({ items: { enum: range(5000, nested) } }, 100_000)
    expect(schema.test(range(5000, nested))).toBe(true)
    expect(schema.test([nested(-1)])).toBe(false)
  })

  test('has unique long texts of one length', async () => {
    const schema = await compile({ uniqueItems: true })
    const texts = range(200, (index) => `${'x'.repeat(20_000)}${1000 + index}`)
    expect([schema.test(texts), schema.test([...texts, texts[3]])]).toEqual([true, false])
  })

  test('is 5 MB of base64', async () => {
    const schema = await compile({
      pattern: '^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$',
    })
    const text = 'QUJD'.repeat(1_250_000)
    expect([schema.test(`${text}QQ==`), schema.test(`${text}Q`)]).toEqual([true, false])
  })

  test('is of a union with many tagged branches', async () => {
    const oneOf = range(500, (kind) => ({ properties: { kind: { const: kind } }, required: ['kind'] }))
    const schema = await compile({ items: { oneOf } }, 50_000)
    expect(schema.test(range(50_000, (index) => ({ kind: index % 500 })))).toBe(true)
  })
})

test('hashing finds the same repeats as comparing the texts of values', async () => {
  const schema = await compile({ uniqueItems: true })
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(0, 1, '1', true, null, 0.5),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom('a', 'b'), tie('value')),
    ),
  }))
  const text = (each) => JSON.stringify(each, ['a', 'b'])
  const padding = range(20, (index) => ({ padding: index }))
  fc.assert(
    fc.property(fc.array(value, { maxLength: 5 }), (items) => {
      expect(schema.test([...padding, ...items])).toBe(new Set(items.map(text)).size === items.length)
    }),
    { seed: 16, numRuns: 500 },
  )
})

describe('work that is a product of schema and data is charged', () => {
  const repeated = (schema) => ({ allOf: range(300, () => structuredClone(schema)) })
  const numbers = range(20_000, Number)
  const tree = (depth) => (depth === 0 ? { minimum: -1 } : { allOf: range(4, () => tree(depth - 1)) })
  test.each([
    ['allOf', { items: repeated({ minimum: -1 }) }, numbers],
    ['nested allOf', { items: tree(4) }, numbers],
    ['anyOf', { items: { not: { anyOf: range(300, () => ({ maximum: -1 })) } } }, numbers],
    ['items', repeated({ items: { minimum: -1 } }), numbers],
    ['contains', repeated({ contains: { minimum: 19_999 } }), numbers],
    ['uniqueItems', repeated({ uniqueItems: true }), range(10, (index) => [index, wide(2000)])],
    ['const', repeated({ not: { const: { a: 1 } } }), wide(5000)],
    [
      'members',
      { not: { anyOf: range(300, () => ({ additionalProperties: { maximum: 19_998 } })) } },
      wide(20_000),
    ],
    ['minProperties', repeated({ minProperties: 1 }), wide(5000)],
    ['propertyNames', repeated({ propertyNames: { minLength: 1 } }), wide(5000)],
    ['unevaluatedProperties', repeated({ unevaluatedProperties: true }), wide(5000)],
    [
      'dependentRequired',
      { items: { dependentRequired: { k0: Object.keys(wide(2000)) } } },
      Array(2000).fill(wide(2000)),
    ],
    ['maxLength', repeated({ maxLength: 60_000 }), '😀'.repeat(50_000)],
    ['format', repeated({ format: 'json-pointer' }), '/a'.repeat(50_000)],
    ['a linear pattern', repeated({ pattern: '^a*$' }), 'a'.repeat(100_000)],
    [
      'a costly pattern',
      { items: { not: { pattern: '(a|b|ab){1,2000}c' } } },
      Array(20).fill('ab'.repeat(1000)),
    ],
  ])('%s', async (_, document, value) => {
    const schema = await compile(document, 50_000)
    expect(() => schema.test(value)).toThrow(expect.objectContaining({ option: 'limits.maxSteps' }))
  })

  test('to each evaluation afresh', async () => {
    const schema = await compile({ uniqueItems: true }, 1000)
    expect(range(100, () => schema.test(range(500, Number)))).not.toContain(false)
  })
})

test('strict mode says when it has more to say than maxErrors allows', async () => {
  const schema = await new SchemaRegistry({ limits: { maxErrors: 2 } }).compile({ properties: {} })
  const keywords = (count) =>
    schema.validate(wide(count), { strict: true }).warnings.map(({ keyword }) => keyword)
  expect(keywords(2)).toEqual(['undeclared', 'undeclared'])
  expect(keywords(3)).toEqual(['undeclared', 'undeclared', 'maxErrors'])
})
