import { expect, test } from 'vitest'
import { toQueryPairs } from '../../src/json/query.js'

test.each([
  [{ page: { offset: 30, size: { max: 5 } } }, 'page[offset]=30 page[size][max]=5'],
  [{ tag: ['a', 'b'], lines: [{ id: 1 }, { id: 2 }] }, 'tag=a tag=b lines[0][id]=1 lines[1][id]=2'],
  [
    { a: 0, b: false, c: '', d: null, e: undefined, f: 2n ** 64n },
    'a=0 b=false c= d=null f=18446744073709551616',
  ],
  [
    { since: new Date(0), back: new URL('https://a.test') },
    'since=1970-01-01T00:00:00.000Z back=https://a.test/',
  ],
])('%o becomes %s', (value, expected) => {
  expect(toQueryPairs(value).map((pair) => pair.join('='))).toEqual(expected.split(' '))
})

test('a cycle is a clear error, but a shared part is not', () => {
  const part = { id: 1 }
  expect(toQueryPairs({ a: part, b: part })).toHaveLength(2)
  expect(() => toQueryPairs({ a: Object.assign(part, { self: part }) })).toThrow('"a[self]" contains itself')
})
