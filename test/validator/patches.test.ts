import fc from 'fast-check'
import { expect, it } from 'vitest'
import { equal } from '../../src/json/equal.js'
import { fingerprint } from '../../src/json/fingerprint.js'
import { fragmentPaths } from '../../src/json/fragment.js'
import { applyOperation, PatchFailure } from '../../src/json/json-patch.js'
import { mergePatch } from '../../src/json/merge-patch.js'
import { formatPointer, toFragment, valueAt } from '../../src/json/pointer.js'
import { deepFreeze } from '../../src/json/value.js'

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 7, numRuns: 200 })
const key = fc.constantFrom('a', 'b', '', '0', '-', '~1', 'a/b', '__proto__')
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, 0, 1, 'a', true),
    fc.array(tie('json'), { maxLength: 3 }),
    fc.array(fc.tuple(key, tie('json')), { maxLength: 3 }).map(Object.fromEntries),
  ),
}))
const frozen = json.map(deepFreeze)
const isContainer = (value) => typeof value === 'object' && value !== null
const isMap = (value) => isContainer(value) && !Array.isArray(value)
const pathsIn = (value) =>
  isContainer(value)
    ? Object.entries(value).flatMap(([name, child]) => [
        [name],
        ...pathsIn(child).map((path) => [name, ...path]),
      ])
    : []
const byName = ([left], [right]) => (left < right ? -1 : 1)
const canonical = (value) =>
  JSON.stringify(value, (_, each) =>
    isMap(each) ? Object.fromEntries(Object.entries(each).sort(byName)) : each,
  )

it('equal agrees with canonical text, and equal values share a fingerprint', () => {
  check(json, json, (left, right) => {
    const copy = JSON.parse(canonical(left))
    expect(equal(left, right)).toBe(canonical(left) === canonical(right))
    expect([equal(left, copy), fingerprint(left)]).toEqual([true, fingerprint(copy)])
  })
})

it('a fragment leads back to the keys that it was written from', () => {
  check(fc.array(fc.oneof(key, fc.string({ unit: 'grapheme' })), { minLength: 1 }), (keys) => {
    expect(fragmentPaths(toFragment(formatPointer(keys)))[0]).toEqual(keys)
  })
})

it('a merge patch sets what it names, removes what it nulls, and keeps the rest', () => {
  const verify = (result, target, patch) => {
    if (!isMap(patch)) return expect(result).toBe(patch)
    const expected = new Map(isMap(target) ? Object.entries(target) : [])
    for (const [name, change] of Object.entries(patch)) {
      if (change !== null) verify(valueAt(result, [name]), expected.get(name), change)
      expected.delete(name)
    }
    const kept = Object.entries(result).filter(([name]) => (valueAt(patch, [name]) ?? null) === null)
    return expect(new Map(kept)).toEqual(expected)
  }
  check(frozen, frozen, (target, patch) => void verify(mergePatch(target, patch), target, patch))
})

it('a JSON Patch operation is undone by its inverse', () => {
  check(frozen, json, (document, other) => {
    for (const keys of pathsIn(document)) {
      const [path, value] = [formatPointer(keys), valueAt(document, keys)]
      const after = (...operations) => canonical(operations.reduce(applyOperation, document))
      const replaced = [
        { op: 'replace', path, value: other },
        { op: 'test', path, value: other },
      ]
      expect(after({ op: 'remove', path }, { op: 'add', path, value })).toBe(after())
      expect(after(...replaced, { op: 'replace', path, value })).toBe(after())
      expect(after({ op: 'move', from: path, path })).toBe(after())
      expect(after({ op: 'copy', from: path, path: '' })).toBe(canonical(value))
    }
  })
})

it.each([
  { op: 'add', path: '/list/2', value: 1 },
  { op: 'add', path: '/list/00', value: 1 },
  { op: 'add', path: '/gone/a', value: 1 },
  { op: 'add', path: '/a' },
  { op: 'replace', path: '/list/-', value: 1 },
  { op: 'remove', path: '/toString' },
  { op: 'move', from: '/list', path: '/list/0' },
  { op: 'test', path: '/list', value: [] },
  { op: 'remove', path: 'list' },
])('the operation %j fails', (operation) => {
  expect(() => applyOperation({ list: [0] }, operation)).toThrow(PatchFailure)
})
