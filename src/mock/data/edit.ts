import { valueAt } from '../../json/pointer.js'
import { isArray, isObject, isString, member } from '../../json/value.js'
import type { Path } from '../routes/variables.js'
import type { Outline } from '../schemas/outline.js'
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

/** The same with the first of the values that leaves the data valid. Undefined if none does. */
export function withFitting(
  outline: Outline,
  data: unknown,
  path: Path,
  values: readonly unknown[],
): unknown {
  return values.map((value) => withValue(data, path, value)).find((result) => outline.accepts(result))
}

/** What a text from a URL or a form may stand for. */
export function readingsOf(text: string): unknown[] {
  if (text === 'true' || text === 'false') return [text === 'true', text]
  if (String(Number(text)) === text && Number.isFinite(Number(text))) return [Number(text), text]
  if (/^-?[1-9]\d*$/.test(text)) return [BigInt(text), text]
  return /^-?\d+\.\d+$/.test(text) ? [text, Number(text)] : [text]
}

/** The places whose format a text has, then those that have no format. */
export function suitedTo(outline: Outline, paths: readonly Path[], text: string): Path[] {
  const suited = paths.filter((path) => fitsFormat(outline.at(path) ?? outline, text))
  return [...suited.filter((path) => outline.at(path)?.text('format') !== undefined), ...suited]
}

/** The data with a text from a URL in the first of the places that it suits. Undefined if it suits none. */
export function withText(outline: Outline, data: unknown, paths: readonly Path[], text: string): unknown {
  const ordered = [...suitedTo(outline, paths, text), ...paths]
  return ordered
    .map((path) => withFitting(outline, data, path, readingsOf(text)))
    .find((result) => result !== undefined)
}

/** Takes into valid data as much of `changes` as its schema declares and allows. */
export function absorb(outline: Outline, data: unknown, changes: unknown, path: Path = []): unknown {
  const here = outline.at(path)
  const current = valueAt(data, path)
  const isOpen = here === undefined || here.properties.size === 0
  if (isObject(changes) && isObject(current)) {
    const isKept = (name: string): boolean =>
      isOpen || (here.properties.has(name) && !here.marks(name, 'writeOnly'))
    const kept = Object.entries(changes).filter(([name]) => isKept(name))
    // Properties may depend on each other, so they are first tried together.
    const plain = kept.filter(([, change]) => !isObject(change) && change !== null)
    const together = withFitting(outline, data, path, [{ ...current, ...Object.fromEntries(plain) }])
    return kept.reduce(
      (result, [name, change]) => absorb(outline, result, change, [...path, name]),
      together ?? data,
    )
  }
  const values = changes !== null ? [changes] : here === undefined ? [undefined, null] : [null, undefined]
  // A request often names a related record, where the answer describes it.
  const names = ['id', 'name', 'email'].filter((name) => member(current, name) !== undefined)
  const named =
    isString(changes) &&
    withText(outline, data, suitedTo(outline, byLikeness(names, changes, path), changes), changes)
  return withFitting(outline, data, path, values) ?? (named || data)
}

function byLikeness(names: readonly string[], text: string, path: Path): Path[] {
  const isLikely = (name: string): boolean => name !== 'id' || /^[\da-f-]+$/i.test(text)
  return [...names.filter(isLikely), ...names].map((name) => [...path, name])
}
