import { valueAt } from '../../json/pointer.js'
import { isArray, isObject, isString, member } from '../../json/value.js'
import type { Path } from '../../model/link-variable.js'
import type { Shape } from '../../model/shape.js'
import { literalIn } from '../../model/text-values.js'
import { branchFor, changesBranch } from './branches.js'
import { fitsFormat } from './scalars.js'

/** A copy of `data` with a value at a path; without anything there if the value is undefined. */
export function withValue(data: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value
  if (value === undefined && member(data, key) === undefined) return data
  const inner = withValue(member(data, key), rest, value)
  if (isArray(data)) return data.map((item, index) => (String(index) === key ? inner : item))
  const members = Object.entries({ ...(isObject(data) ? data : {}), [key]: inner })
  return Object.fromEntries(members.filter(([, each]) => each !== undefined))
}

/** The same with the first of the values that leaves the data valid; or the data as it is, if none does. */
export function withValidValue(shape: Shape, data: unknown, path: Path, values: readonly unknown[]): unknown {
  return tryValues(shape, data, path, values) ?? data
}

function tryValues(shape: Shape, data: unknown, path: Path, values: readonly unknown[]): unknown {
  return values.map((value) => withValue(data, path, value)).find((result) => shape.accepts(result))
}

/** The data without those of these properties that its schema does not require. */
export function withoutOptional(shape: Shape, data: unknown, names: readonly string[]): unknown {
  return names.reduce((result, name) => withValidValue(shape, result, [name], [undefined]), data)
}

/** What a text from a URL may stand for. A key must be written back as it came, so "007" is not 7 here. */
export function readingsOf(text: string): unknown[] {
  const literal = /^(?:true|false|-?\d[\d.e+-]*)$/.test(text) ? literalIn(text) : undefined
  if (literal === undefined) return [text]
  if (String(literal) === text) return [literal, text]
  return /^-?\d+\.\d+$/.test(text) ? [text, literal] : [text]
}

/** The places whose format a text has, then those that have no format. */
export function pathsSuitedTo(shape: Shape, paths: readonly Path[], text: string): Path[] {
  const suited = paths.filter((path) => fitsFormat(shape.at(path) ?? shape, text))
  return [...suited.filter((path) => shape.at(path)?.text('format') !== undefined), ...suited]
}

/** The data with a text from a URL in the first of the places that it suits. Undefined if it suits none. */
export function withText(shape: Shape, data: unknown, paths: readonly Path[], text: string): unknown {
  const ordered = [...pathsSuitedTo(shape, paths, text), ...paths]
  return ordered
    .map((path) => tryValues(shape, data, path, readingsOf(text)))
    .find((result) => result !== undefined)
}

/** Takes into valid data as much of `changes` as its schema declares and allows. */
export function withChanges(shape: Shape, data: unknown, changes: unknown, path: Path = []): unknown {
  const current = valueAt(data, path)
  const declared = shape.at(path)
  const here = declared && branchFor(declared, current)
  const isOfOtherBranch = declared && path.length > 0 && changesBranch(declared, current, changes)
  const replaced = isOfOtherBranch && tryValues(shape, data, path, [changes])
  if (replaced) return replaced
  const isOpen = here === undefined || here.properties.size === 0
  if (isObject(changes) && isObject(current)) {
    const isKept = (name: string): boolean =>
      isOpen || (here.properties.has(name) && !here.marks(name, 'writeOnly'))
    const kept = Object.entries(changes).filter(([name]) => isKept(name))
    // Properties may depend on each other, so they are first tried together.
    const plain = kept.filter(([, change]) => !isObject(change) && change !== null)
    const together = withValidValue(shape, data, path, [{ ...current, ...Object.fromEntries(plain) }])
    return kept.reduce(
      (result, [name, change]) => withChanges(shape, result, change, [...path, name]),
      together,
    )
  }
  // A null removes what the schema does not declare, as in a merge patch.
  const forNull = here === undefined ? [undefined, null] : [null, undefined]
  const changed = tryValues(shape, data, path, changes === null ? forNull : [changes])
  return changed ?? (isString(changes) ? withNameOfRelated(shape, data, path, changes) : data)
}

/** A request may give `"region": "eu"` where the record has `"region": { "id": …, "name": "eu" }`. */
function withNameOfRelated(shape: Shape, data: unknown, path: Path, text: string): unknown {
  const names = ['id', 'name', 'email'].filter((name) => valueAt(data, [...path, name]) !== undefined)
  const isLikely = (name: string): boolean => name !== 'id' || /^[\da-f-]+$/i.test(text)
  const paths = [...names.filter(isLikely), ...names].map((name) => [...path, name])
  return withText(shape, data, pathsSuitedTo(shape, paths, text), text) ?? data
}
