import { generateSync } from 'json-schema-faker'
import { Get as formatCheck } from 'typebox/format'
import { isString } from '../../json/value.js'
import type { Shape } from '../../model/shape.js'
import { BOOLEAN, FRACTION, INTEGER, NULL, STRING } from '../../validator/json-types.js'
import { rangeFor, textFor, timesFor } from './words.js'

/** What a scalar is wanted for. */
export interface WantedScalar {
  /** The property that it is the value of, and the title of the object that has that. */
  readonly name: string
  readonly holder: string
  /** Which of its kind the record is, from 1. */
  readonly ordinal: number
  /** It tells records apart, so each ordinal needs another value. */
  readonly isKey: boolean
  /** The same wherever one schema is used, so that a reference to a record has that record's values. */
  readonly seed: number
  /** The same for every property of a record, so that its name and email are of one person. */
  readonly person: number
  readonly examples: readonly unknown[]
}

const TRIES = 8

/** Values that may fit, the most believable first. */
export function* scalarsFor(shape: Shape, wanted: WantedScalar): Generator<unknown> {
  const { examples, ordinal, isKey } = wanted
  const listed = shape.values
  const [example] = examples
  if (!isKey) yield* rotated(examples, ordinal - 1)
  else if (listed === undefined && isString(example)) yield examples[ordinal - 1] ?? variant(example, ordinal)
  if (listed !== undefined) {
    yield* rotated(
      listed.filter((value) => value !== null),
      ordinal - 1,
    )
    yield null
    return
  }
  const allows = (types: number): boolean => (shape.types & types) !== 0
  const isBounded = shape.numbers('minimum', 'maximum', 'multipleOf').length > 0
  const prefersNumber = allows(INTEGER) && (isBounded || (isKey && shape.text('format') === undefined))
  if (allows(STRING) && !prefersNumber) yield* strings(shape, wanted)
  if (allows(INTEGER)) yield* numbers(shape, wanted)
  if (allows(STRING) && prefersNumber) yield* strings(shape, wanted)
  if (allows(BOOLEAN)) yield* rotated([true, true, false], wanted.seed + ordinal)
  yield* examples
  if (allows(NULL)) yield null
}

/** The mock does not assert formats, but what it makes up should pass a client that does. */
export function fitsFormat(shape: Shape, value: unknown): boolean {
  const format = shape.text('format')
  return format === undefined || !isString(value) || (formatCheck(format)?.(value) ?? true)
}

export function rotated<Item>(items: readonly Item[], by: number): Item[] {
  const start = by % (items.length || 1)
  return [...items.slice(start), ...items.slice(0, start)]
}

/** Another key in the style of the example. */
function variant(example: string, ordinal: number): string {
  if (/^\d+$/.test(example)) return String(BigInt(example) + BigInt(ordinal - 1))
  return example.includes('@') ? example.replace('@', `${ordinal}@`) : `${example}-${ordinal}`
}

function* strings(
  shape: Shape,
  { name, holder, ordinal, isKey, seed, person }: WantedScalar,
): Generator<string> {
  const format = shape.text('format')
  const patterns = shape.keywords('pattern').filter(isString)
  const minLength = Math.max(0, ...shape.numbers('minLength'))
  const maxLength = Math.min(minLength + 200, ...shape.numbers('maxLength'))
  const number = (seed % 1000) + ordinal
  const text = textFor(name, format, holder, number, person)
  const slug = text.toLowerCase().replaceAll(' ', '-')
  if (isKey && format === undefined && /id$/i.test(name)) yield String(ordinal)
  const texts = isKey && ordinal > 100 ? [variant(slug, ordinal)] : [text, slug]
  yield* texts
  if (patterns.length > 0) yield* timesFor(number)
  if (!isKey) yield text.padEnd(minLength, ` ${text}`).slice(0, maxLength)
  for (let attempt = 0; attempt < TRIES * (patterns.length + 1); attempt++) {
    const [pattern] = rotated(patterns, attempt)
    const hasFormat = format !== undefined && (pattern === undefined || attempt % 2 === 1)
    const lengths = attempt < TRIES / 2 || hasFormat ? {} : { minLength, maxLength }
    const faked = fake(hasFormat ? { format } : { pattern, ...lengths }, seed + ordinal * 7919 + attempt)
    if (faked) yield* [faked, faked.padEnd(minLength, faked), faked.padEnd(minLength, faked.slice(-1))]
  }
  yield ''
}

export function fake(keywords: object, seed: number): string | undefined {
  try {
    return String(generateSync({ type: 'string', ...keywords }, { seed }))
  } catch {
    // It cannot read every pattern. If nothing else fits either, the caller names the schema.
    return undefined
  }
}

function* numbers(shape: Shape, { name, ordinal, isKey, seed }: WantedScalar): Generator<number> {
  const [usualLeast, usualMost] = rangeFor(name)
  const least = Math.max(...shape.numbers('minimum', 'exclusiveMinimum'))
  const most = Math.min(...shape.numbers('maximum', 'exclusiveMaximum'))
  const overlaps = least < usualMost && most > usualLeast
  const low = overlaps ? Math.max(least, usualLeast) : Number.isFinite(least) ? least : most - 100
  const high = Math.min(most, overlaps ? usualMost : low + 100)
  const steps = shape.numbers('multipleOf', 'divisibleBy')
  const step = steps.reduce((product, each) => product * each, 1)
  const onStep = (value: number, more = 0): number =>
    Number(((Math.ceil(value / step) + more) * step).toPrecision(15))
  if (isKey) yield onStep(Math.max(least, 1), ordinal - 1)
  const between = low + ((high - low) * ((seed + ordinal * 37) % 101)) / 100
  if ((shape.types & FRACTION) !== 0 && /price|amount|cost|balance|rate|weight/i.test(name))
    yield Number(between.toFixed(2))
  yield Math.round(between)
  yield onStep(between)
  for (let more = 0; more < 100; more++) yield onStep(low, more)
  yield* [(low + high) / 2, low + 0.5, 0, -1]
}
