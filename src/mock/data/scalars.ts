import { generateSync } from 'json-schema-faker'
import { Get as formatCheck } from 'typebox/format'
import { valueAt } from '../../json/pointer.js'
import { isString } from '../../json/value.js'
import type { Path } from '../../model/link-variable.js'
import type { Shape } from '../../model/shape.js'
import { BOOLEAN, FRACTION, INTEGER, NULL, STRING } from '../../validator/json-types.js'
import { type TextRules, textsMatching } from './pattern-texts.js'
import { rangeFor, textFor, timesFor } from './words.js'

/** What a scalar is wanted for. */
interface WantedScalar {
  /** The property that it is the value of, and the title of the object that has that. */
  readonly name: string
  readonly holderTitle: string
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

const FORMAT_TRIES = 16

/** Values that may fit, the most believable first. */
export function* scalarsFor(shape: Shape, wanted: WantedScalar): Generator<unknown> {
  const { examples, ordinal, isKey } = wanted
  const { values } = shape
  const [example] = examples
  if (!isKey) yield* rotated(examples, ordinal - 1)
  else if (values === undefined && isString(example)) yield examples[ordinal - 1] ?? keyLike(example, ordinal)
  if (values !== undefined) {
    const notNull = values.filter((value) => value !== null)
    yield* [...rotated(notNull, ordinal - 1), null]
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
  if (!isString(value)) return true
  const fitsChoice = (branches: readonly Shape[]): boolean =>
    branches.length === 0 || branches.some((branch) => fitsFormat(branch, value))
  return (
    shape.annotations('format').every((format) => hasFormat(value, String(format))) &&
    shape.choices.every(({ branches }) => fitsChoice(branches.filter((branch) => branch.accepts(value))))
  )
}

function hasFormat(text: string, format: string): boolean {
  return formatCheck(format)?.(text) ?? true
}

/** The examples that a schema and its properties give for a place in an instance. */
export function examplesAt(shape: Shape | undefined, path: Path): unknown[] {
  if (shape === undefined) return []
  const own = [...shape.annotations('examples').flat(), ...shape.annotations('example')]
  const [name, ...rest] = path
  if (name === undefined) return own
  return [...own.map((each) => valueAt(each, path)), ...examplesAt(shape.properties.get(name), rest)]
}

export function rotated<Item>(items: readonly Item[], by: number): Item[] {
  const start = by % (items.length || 1)
  return [...items.slice(start), ...items.slice(0, start)]
}

/** Another key in the style of the example. */
function keyLike(example: string, ordinal: number): string {
  if (/^\d+$/.test(example)) return String(BigInt(example) + BigInt(ordinal - 1))
  return example.includes('@') ? example.replace('@', `${ordinal}@`) : `${example}-${ordinal}`
}

function* strings(
  shape: Shape,
  { name, holderTitle, ordinal, isKey, seed, person }: WantedScalar,
): Generator<string> {
  const format = shape.text('format')
  const rules = textRulesOf(shape)
  const { patterns, minLength, maxLength } = rules
  const number = (seed % 1000) + ordinal
  const text = textFor(name, format, holderTitle, number, person)
  const slug = text.toLowerCase().replaceAll(' ', '-')
  if (isKey && format === undefined && /id$/i.test(name)) yield String(ordinal)
  const texts = isKey && ordinal > 100 ? [keyLike(slug, ordinal)] : [text, slug]
  yield* texts
  if (patterns.length > 0) yield* timesFor(number)
  if (!isKey) yield text.padEnd(minLength, ` ${text}`).slice(0, maxLength)
  const ownSeed = seed + ordinal * 7919
  const faked = format === undefined ? '' : textOfFormat(format, ownSeed)
  if (faked) yield faked
  yield* textsMatching(rules, format && hasFormat(text, format) ? text : faked, ownSeed)
  yield ''
}

export function textRulesOf(shape: Shape): TextRules {
  const minLength = Math.max(0, ...shape.numbers('minLength'))
  const maxLength = Math.min(minLength + 200, ...shape.numbers('maxLength'))
  return { patterns: shape.keywords('pattern').filter(isString), minLength, maxLength }
}

/** Not every text that json-schema-faker makes has the format, so it gets several tries. */
function textOfFormat(format: string, seed: number): string {
  for (let attempt = 0; attempt < FORMAT_TRIES; attempt++) {
    const text = String(generateSync({ type: 'string', format }, { seed: seed + attempt }))
    if (hasFormat(text, format)) return text
  }
  return ''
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
