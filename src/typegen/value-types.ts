import { isArray, isObject, isString } from '../json/value.js'
import { ARRAY, BOOLEAN, NULL, NUMBER, OBJECT, STRING } from '../validator/json-types.js'
import { arrayOf, literal, NEVER, named, objectOf, type Type, tupleOf, UNKNOWN, union } from './syntax.js'

const BY_JSON_TYPE: readonly (readonly [number, Type])[] = [
  [OBJECT, objectOf([], UNKNOWN)],
  [ARRAY, arrayOf(UNKNOWN)],
  [STRING, named('string')],
  [NUMBER, named('number')],
  [BOOLEAN, named('boolean')],
  [NULL, named('null')],
]

/** Every value of these JSON types, or for those in `narrowed` the values that it gives. */
export function typeOfJsonTypes(
  types: number,
  narrowed: ReadonlyMap<number, Type | undefined> = new Map(),
): Type {
  return union(
    BY_JSON_TYPE.filter(([bits]) => types & bits).map(([bits, type]) => narrowed.get(bits) ?? type),
  )
}

/** The type that has just this value. */
export function typeOfValue(value: unknown): Type {
  if (isString(value)) return literal(value)
  if (isArray(value)) return tupleOf(value.map(typeOfValue), value.length, NEVER)
  if (isObject(value)) {
    const properties = Object.entries(value).map(([name, each]) => ({ name, type: typeOfValue(each) }))
    return objectOf(properties, properties.length === 0 ? NEVER : undefined)
  }
  // Beyond 2^53, how a number is written decides whether it arrives as a bigint.
  const isLarge = typeof value === 'bigint' || (typeof value === 'number' && Math.abs(value) >= 2 ** 53)
  return isLarge ? LARGE_NUMBER : named(String(value))
}

export const LARGE_NUMBER = union([named('number'), named('bigint')])
