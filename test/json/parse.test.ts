import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { decodeJson } from '../../src/json/decode.js'
import { parseJson } from '../../src/json/parse.js'
import { parseExactly } from '../../src/json/parse-exactly.js'

const options = { source: 'book.json', maxDepth: 512 }
const parse = (text, more = {}) => parseJson(text, { ...options, ...more })
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth)

function outcome(action) {
  try {
    return { value: action() }
  } catch (error) {
    return { error }
  }
}

describe('parseJson', () => {
  test.each([
    ['9007199254740991', 9007199254740991],
    ['9007199254740992', 9007199254740992n],
    ['9007199254740993.00', 9007199254740993n],
    [
      '{"a":[-9007199254740993,"9007199254740993",1.5]}',
      { a: [-9007199254740993n, '9007199254740993', 1.5] },
    ],
    ['[1e21,0.12345678901234567]', [1e21, 0.12345678901234566]],
  ])('%s keeps its digits', (text, value) => {
    expect(parse(text)).toEqual(value)
  })

  test.each(['1', '9007199254740993'])('__proto__ is plain data beside %s', (number) => {
    const value = parse(`{"__proto__":{"admin":true},"n":${number}}`)
    expect([Object.keys(value), value.admin]).toEqual([['__proto__', 'n'], undefined])
  })

  test.each([
    ['{"a":[1,\n 2', 'invalid-json', 'cut off at line 2, column 3 (position 11)'],
    ['{"a":"b\\u00', 'invalid-json', 'cut off'],
    ['[tru', 'invalid-json', 'cut off'],
    ['[1.', 'invalid-json', 'cut off'],
    ['{\r\n"a":1,\r\n}', 'invalid-json', 'line 3, column 1 (position 11).\nRemove the comma'],
    ['// note\n{}', 'invalid-json', 'no comments'],
    ['{“a”:1}', 'invalid-json', 'straight double quotes'],
    ['["C:\\dir"]', 'invalid-json', 'found "d" at line 1, column 6'],
    ['["a\nb"]', 'invalid-json', 'found U+000A'],
    ['{}{}', 'invalid-json', 'expected the end of the text'],
    [`[${'9'.repeat(10_001)}]`, 'invalid-json', 'at most 10000 digits'],
    ['\n<!DOCTYPE html><title>Sign in</title>', 'not-json', 'book.json is an HTML page'],
    ['Service Unavailable', 'not-json', 'is not JSON'],
    [' ', 'not-json', 'is empty'],
  ])('fault %#: says what is wrong and where', (text, code, message) => {
    expect(outcome(() => parse(text)).error).toMatchObject({
      name: 'ParseError',
      code,
      message: expect.stringContaining(message),
    })
  })

  test('nesting stops exactly at the limit, in short texts and long', () => {
    expect(parse(nested(512))).toHaveLength(1)
    for (const text of [nested(513), '['.repeat(2_000_000), '{"a":'.repeat(600)]) {
      expect(outcome(() => parse(text)).error).toMatchObject({
        name: 'LimitError',
        option: 'limits.maxDepth',
      })
    }
  })

  test('brackets in a long string are not nesting', () => {
    const value = ['\\', `"${'['.repeat(1_100_000)}`]
    expect(parse(JSON.stringify(value))).toEqual(value)
  })

  test('a raised limit does not overflow the stack', () => {
    expect(parse(nested(50_000), { maxDepth: Infinity })).toHaveLength(1)
  })

  test('the exact parser accepts and rejects what JSON.parse does', () => {
    const edit = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', ...'"\\,:[]{}0-.eE+u \n\0'))
    const property = fc.property(fc.json({ maxDepth: 3 }), edit, (json, [at, removed, added]) => {
      const index = at % json.length
      const text = json.slice(0, index) + added + json.slice(index + removed)
      const expected = outcome(() => JSON.stringify(JSON.parse(text)))
      const rounded = (_, value) => (typeof value === 'bigint' ? Number(value) : value)
      const actual = outcome(() => JSON.stringify(parseExactly(text, options), rounded))
      expect([actual.value, actual.error?.name]).toEqual([expected.value, expected.error && 'ParseError'])
    })
    fc.assert(property, { seed: 1, numRuns: 1500 })
  })
})

describe('decodeJson', () => {
  const decode = (bytes, charset?) => decodeJson(bytes, { ...options, charset })
  const encodings = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(text, 'utf16le'),
    (text) => Buffer.from(text, 'utf16le').swap16(),
  ]

  test('UTF-8 and UTF-16 are recognised with or without a byte-order mark', () => {
    const value = fc.oneof(fc.nat(9), fc.string({ unit: 'binary' }))
    const property = fc.property(value, fc.constantFrom('', '\ufeff'), (expected, mark) => {
      for (const encode of encodings) expect(decode(encode(mark + JSON.stringify(expected)))).toBe(expected)
    })
    fc.assert(property, { seed: 1 })
  })

  test.each([
    ['iso-8859-1', Buffer.from('"\xe9"', 'latin1')],
    ['iso-8859-1', Buffer.from('\ufeff"é"')],
    ['utf8mb4', Buffer.from('"é"')],
    ['us-ascii', Buffer.from('"é"')],
    ['binary', Buffer.from('"é"')],
  ])('case %#, declared as %s', (charset, bytes) => {
    expect(decode(bytes, charset)).toBe('é')
  })

  test.each([
    [Buffer.from('{\n"caf\xe9":1}', 'latin1'), 'not valid UTF-8 at line 2, column 5'],
    [Buffer.concat([Buffer.from(`"${'é'.repeat(70_000)}`), Buffer.of(0xff, 0x22)]), '(position 70001)'],
    [Buffer.from('"é').subarray(0, 2), 'not valid UTF-8 at line 1, column 2'],
    [Buffer.from('[1]', 'utf16le').subarray(0, 5), 'not valid UTF-16LE'],
    [Buffer.of(0xff, 0xfe, 0, 0, 0x31, 0, 0, 0), 'UTF-32'],
    [Buffer.of(0x1f, 0x8b, 8, 0), 'gzip'],
  ])('bad bytes %#: says what and where', (bytes, message) => {
    expect(outcome(() => decode(bytes)).error).toMatchObject({
      code: 'invalid-encoding',
      message: expect.stringContaining(message),
    })
  })
})
