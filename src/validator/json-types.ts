/** Sets of JSON types, as bit masks. */
export const NULL = 1
export const BOOLEAN = 2
export const INTEGER = 4
export const FRACTION = 8
export const STRING = 16
export const ARRAY = 32
export const OBJECT = 64
/** What JSON cannot hold, such as `undefined` and `NaN`. */
export const NOT_JSON = 128
export const NUMBER = INTEGER | FRACTION
export const ANY = 255
export const ANY_JSON = ANY & ~NOT_JSON

export const TYPES_BY_NAME: ReadonlyMap<unknown, number> = new Map([
  ['object', OBJECT],
  ['array', ARRAY],
  ['string', STRING],
  ['number', NUMBER],
  ['integer', INTEGER],
  ['boolean', BOOLEAN],
  ['null', NULL],
])

export function typeOf(value: unknown): number {
  if (typeof value === 'string') return STRING
  if (typeof value === 'object') {
    if (value === null) return NULL
    return Array.isArray(value) ? ARRAY : OBJECT
  }
  if (typeof value === 'number') {
    if (Number.isInteger(value)) return INTEGER
    return Number.isNaN(value) ? NOT_JSON : FRACTION
  }
  if (typeof value === 'boolean') return BOOLEAN
  return typeof value === 'bigint' ? INTEGER : NOT_JSON
}

export function unionOfTypes(masks: readonly number[]): number {
  return masks.reduce((all, mask) => all | mask, 0)
}

export function typeNames(types: number): string[] {
  const names = [...TYPES_BY_NAME].filter(([, bits]) => (types & bits) === bits).map(([name]) => String(name))
  return names.includes('number') ? names.filter((name) => name !== 'integer') : names
}

/** The narrowest `type` that a JSON value has. A fraction has no name of its own. */
export function typeNameOf(value: unknown): string {
  return typeNames(typeOf(value))[0] ?? 'number'
}

export function wrongTypeMessage(types: number, value: unknown): string {
  const actual = typeOf(value) === NOT_JSON ? typeof value : typeNameOf(value)
  return `must be ${typeNames(types).join(' or ') || 'nothing'}, not ${actual}`
}
