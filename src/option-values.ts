import { invalidOption } from './errors.js'
import { isObject } from './json/value.js'

/** An option that is an object of further options. */
export function objectOption(
  name: string,
  value: unknown,
  known: readonly string[],
): Readonly<Record<string, unknown>> {
  const advice = `It takes an object with: ${known.join(', ')}.`
  if (!isObject(value)) throw invalidOption(`${name} cannot be ${String(value)}`, advice)
  const unknown = Object.keys(value).find((key) => !known.includes(key))
  if (unknown !== undefined) throw invalidOption(`${name} has no option "${unknown}"`, advice)
  return value
}

/** An option that is a size, count or duration. */
export function nonNegativeOption(name: string, value: unknown, fallback: number): number {
  return value === undefined ? fallback : checkNonNegative(name, value)
}

export function checkNonNegative(name: string, value: unknown): number {
  if (typeof value === 'number' && value >= 0) return value
  const shown = typeof value === 'string' ? `"${value}"` : String(value)
  throw invalidOption(`${name} must be a number that is not negative, not ${shown}`)
}
