import { SchemaError } from '../../errors.js'
import { equal, hashText } from '../../json/equal.js'
import { asArray, isContainer, isObject, member } from '../../json/value.js'
import { Shape } from '../../model/shape.js'
import { NULL } from '../../validator/json-types.js'
import type { KeyProperties } from './key-properties.js'
import { choose, linkedNames, memberShape, spareNames } from './members.js'
import { RECORDS_PER_KIND, relatedOrdinal, valuesAtChainEnd, wrapOrdinal } from './relations.js'
import { fitsFormat, scalarsFor } from './scalars.js'

const TRIES = 12
/** From this depth on, only what is required is generated. */
const MAX_OPTIONAL_DEPTH = 6
const MAX_STEPS = 200_000

/** The place for which a value is wanted. */
interface WantedValue {
  readonly name: string
  readonly ordinal: number
  /** The objects and arrays around it, outermost first. */
  readonly around: readonly Shape[]
  readonly isSparse: boolean
  /** What the examples of those have here. */
  readonly examples: readonly unknown[]
}

/** Makes up valid values. Each depends on the seed, the schema and the ordinal, and on nothing else. */
export class DataGenerator {
  /** The first values of each schema, which every reset needs again. Nothing changes them in place. */
  readonly #known = new WeakMap<Shape, Map<string, unknown>>()
  #steps = 0
  /** The innermost schema that nothing was found for. */
  #unsatisfied: Shape | undefined

  constructor(
    readonly seed: number,
    readonly keys: KeyProperties,
  ) {}

  /** `name` is that of the property, if the value is for one. */
  generate(shape: Shape, ordinal: number, name = ''): unknown {
    if (shape.nodes.length === 0) return {}
    const known = this.#known.get(shape) ?? new Map<string, unknown>()
    this.#known.set(shape, known)
    const key = `${ordinal} ${name}`
    if (known.has(key)) return known.get(key)
    this.#steps = 0
    this.#unsatisfied = undefined
    const value = this.#value(shape, { name, ordinal, around: [], isSparse: false, examples: [] })
    if (value === undefined) throw cannotGenerate(this.#unsatisfied ?? shape)
    if (ordinal <= RECORDS_PER_KIND) known.set(key, value)
    return value
  }

  /** Undefined if nothing valid was found. */
  #value(shape: Shape, wanted: WantedValue): unknown {
    const repeats = wanted.around.filter(({ origin }) => origin === shape.origin).length
    if (repeats > 2 || ++this.#steps > MAX_STEPS) return shape.accepts(null) ? null : undefined
    const isStub = wanted.around.length > 0 && shape.links.some(({ relKey }) => relKey === 'full')
    const isSparse = wanted.isSparse || isStub || repeats > 0 || wanted.around.length >= MAX_OPTIONAL_DEPTH
    let fallback: unknown
    for (let attempt = 0; attempt < TRIES; attempt++) {
      const chosen = choose(shape, attempt, repeats > 0 ? 0 : wanted.ordinal - 1)
      const examples = examplesOf(chosen, wanted)
      const here = { ...wanted, examples, isSparse: isSparse || (attempt > 2 && attempt % 2 === 1) }
      for (const value of this.#candidates(chosen, here, attempt)) {
        if (value === undefined || !shape.accepts(value)) continue
        if (fitsFormat(chosen, value) && (value !== null || fallback === undefined)) return value
        fallback ??= value
      }
      if (fallback !== undefined) return fallback
      if (chosen === shape && this.#unsatisfied !== undefined && attempt > 2) break
    }
    const last = [...examplesOf(shape, wanted), null].find((value) => shape.accepts(value))
    if (last === undefined) this.#unsatisfied ??= shape
    return last
  }

  *#candidates(shape: Shape, wanted: WantedValue, attempt: number): Iterable<unknown> {
    // A client would load what a body names here.
    if (wanted.name === '$schema') yield wanted.around.at(-1)?.origin?.location?.fullUri
    const isListed = shape.values !== undefined
    const isOpen = shape.isArray ? shape.items.links.length === 0 : shape.properties.size === 0
    const examples = wanted.examples.filter(isContainer)
    if (isOpen) yield* examples.slice((wanted.ordinal - 1) % (examples.length || 1))
    const hasMembers =
      shape.required.size > 0 || (wanted.around.length === 0 && wanted.name === '' && shape.accepts({}))
    const fillsLinks = linkedNames(shape).size > 0
    if (!isListed && shape.isArray) yield this.#array(shape, wanted, attempt)
    else if (!isListed && (shape.isObject || hasMembers || fillsLinks))
      yield this.#object(shape, wanted, attempt)
    if (shape.types === NULL) yield null
    const source = this.keys.sourceOf(shape)
    if (source !== undefined) yield this.#value(source.shape, { ...wanted, name: source.name, examples: [] })
    const holder = wanted.around.at(-1)
    yield* scalarsFor(shape, {
      name: wanted.name,
      holder: holder?.text('title') ?? holder?.origin?.location?.key ?? '',
      ordinal: wanted.ordinal + attempt,
      isKey: this.keys.has(shape, wanted.name),
      person: (Math.abs(hashText(`${this.seed}`)) % 1000) + wanted.ordinal + attempt,
      seed: Math.abs(hashText(`${this.seed} ${nameOf(shape)}`)),
      examples: wanted.examples.filter((each) => each !== null),
    })
  }

  #object(shape: Shape, wanted: WantedValue, attempt: number): unknown {
    const variables = linkedNames(shape, wanted.around.length > 0)
    const isWanted = (name: string, index: number): boolean =>
      name !== '$schema' &&
      !shape.marks(name, 'writeOnly') &&
      !wanted.isSparse &&
      (attempt < 3 || (index + attempt / 2) % 3 === 0)
    const declared = [...shape.properties.keys()].filter(
      (name, index) => shape.required.has(name) || variables.has(name) || isWanted(name, index),
    )
    const names = new Set([...declared, ...shape.required, ...(attempt < TRIES / 2 ? variables : [])])
    for (const name of spareNames(shape, names, wanted.isSparse)) names.add(name)
    const members = new Map<string, unknown>()
    const room = Math.min(...shape.numbers('maxProperties')) - shape.required.size
    let optional = 0
    for (const name of names) {
      const isRequired = shape.required.has(name)
      if (!isRequired && optional++ >= room) continue
      const value = this.#member(shape, name, wanted)
      if (value !== undefined) members.set(name, value)
      else if (isRequired) return undefined
      this.#unsatisfied = undefined
    }
    return Object.fromEntries(members)
  }

  #member(holder: Shape, name: string, wanted: WantedValue): unknown {
    const shape = memberShape(holder, name)
    const related = relatedOrdinal(holder, shape, wanted.ordinal, this.keys)
    const endings = related === wrapOrdinal(related) ? [] : valuesAtChainEnd(holder, name)
    if (endings.length > 0) return endings[0]
    const isScalar = !shape.isObject && !shape.isArray && related === wrapOrdinal(wanted.ordinal)
    const isOwn = wanted.around.length === 0 && isScalar && !this.keys.isForeign(shape, name, holder)
    return this.#value(shape, {
      name,
      ordinal: isOwn ? wanted.ordinal : wrapOrdinal(related),
      around: [...wanted.around, holder],
      isSparse: wanted.isSparse,
      examples: wanted.examples
        .filter(isObject)
        .map((each) => member(each, name))
        .filter((each) => each !== undefined),
    })
  }

  #array(shape: Shape, wanted: WantedValue, attempt: number): unknown {
    const contains = shape.subschemas('contains')
    const contained = contains.length === 0 ? 0 : Math.max(1, ...shape.numbers('minContains'))
    const tupleLength = Math.max(0, ...shape.conjuncts.map(({ own }) => own.array?.tuple.length ?? 0))
    const least = Math.max(0, ...shape.numbers('minItems'))
    const usual = shape.items.nodes.length === 0 || wanted.isSparse ? 0 : shape.items.isObject ? 1 : 2
    const enough = Math.max(least, tupleLength + contained, tupleLength === 0 ? usual : 0)
    const length = Math.min(enough, ...shape.numbers('maxItems'))
    const items: unknown[] = []
    for (let index = 0; items.length < length && index < length + TRIES; index++) {
      const position = items.length
      const item = this.#value(
        Shape.all([shape.member(position), ...(position >= length - contained ? contains : [])]),
        {
          ...wanted,
          ordinal: wanted.ordinal + index + attempt,
          around: [...wanted.around, shape],
          examples: [],
        },
      )
      if (item === undefined) break
      const mayRepeat = position < least && !shape.keywords('uniqueItems').includes(true)
      if (mayRepeat || position < tupleLength || !items.some((other) => equal(other, item))) items.push(item)
    }
    return items
  }
}

function examplesOf(shape: Shape, wanted: WantedValue): unknown[] {
  const listed = shape.annotations('examples').flatMap((each) => asArray(each))
  const examples = [...wanted.examples, ...listed, ...shape.annotations('example')]
  return examples.length > 0 ? examples : shape.annotations('default').filter((each) => each !== null)
}

/** Without the base URL, so that the data is the same on every port. */
function nameOf({ origin }: Shape): string {
  const location = origin?.location
  return location === undefined ? '' : location.document.uri.replace(/^.*\//, '') + location.pointer
}

export function cannotGenerate({ origin }: Shape, advice = ''): SchemaError {
  const schemaLocation = origin?.location?.fullUri ?? ''
  return new SchemaError(
    'cannot-generate',
    `No valid value can be generated for the schema ${schemaLocation}`,
    {
      schemaLocation,
      advice: `${advice}Give a fixture for this path, or add an example to that schema.`,
    },
  )
}
