import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseJson } from '../../src/json/parse.js'
import { stringifyJson } from '../../src/json/stringify.js'

test('a bigint is written as a number, and text that looks like one stays text', () => {
  expect(stringifyJson({ id: -(2n ** 64n), note: 'bigint:1' }, 1)).toBe(
    '{\n "id": -18446744073709551616,\n "note": "bigint:1"\n}',
  )
})

test('a cycle is a clear error', () => {
  const book = { id: 1n, related: [] }
  book.related.push(book)
  expect(() => stringifyJson(book)).toThrow('cannot be written as JSON: Converting circular structure')
})

test('what is written is read back, big integers included', () => {
  const leaf = fc.oneof(fc.bigInt({ min: 2n ** 53n }), fc.integer(), fc.string(), fc.constant(null))
  const property = fc.property(fc.dictionary(fc.string(), fc.array(leaf)), (value) => {
    expect(parseJson(stringifyJson(value), { source: 'test', maxDepth: 9 })).toEqual(value)
  })
  fc.assert(property, { seed: 1 })
})
