import { isNumeric } from '../json/value.js'
import type { Shape } from '../model/shape.js'

const LARGE_FORMATS: readonly unknown[] = ['int64', 'uint64']
const BOUNDS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum']

/**
 * The schemas that apply to a value for which some schema announces integers beyond 2^53, which arrive as bigints.
 * Typing every number as `number | bigint` would rule out arithmetic for the sake of values that few APIs have.
 */
export function withLargeIntegers(shapes: Iterable<Shape>): Set<Shape> {
  return new Set([...shapes].flatMap(({ applicable }) => (applicable.some(announcesThem) ? applicable : [])))
}

function announcesThem(shape: Shape): boolean {
  const stated = [...BOUNDS.map((name) => shape.keyword(name)), ...(shape.own.values ?? [])]
  return (
    LARGE_FORMATS.includes(shape.keyword('format')) ||
    stated.some((value) => isNumeric(value) && Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER)
  )
}
