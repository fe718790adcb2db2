import { SchemaError } from '../../errors.js'
import { equal, hashText } from '../../json/equal.js'
import { asArray, isArray, isContainer, isObject, member } from '../../json/value.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { NULL } from '../../validator/json-types.js'
import { type Outline, outlineOf } from '../schemas/outline.js'
import type { Keys } from './keys.js'
import { choose, linkedNames, memberOutline, spareNames } from './members.js'
import { amongFirst, endingsOf, POPULATION, relatedOrdinal } from './relations.js'
import { fitsFormat, scalarsFor } from './scalars.js'

const TRIES = 12
/** From this depth on, only what is required is generated. */
const LUSH_DEPTH = 6
const MOST_STEPS = 200_000

/** The place for which a value is wanted. */
interface Spot {
  readonly name: string
  readonly ordinal: number
  /** The objects and arrays around it, outermost first. */
  readonly around: readonly Outline[]
  readonly isSparse: boolean
  /** What the examples of those have here. */
  readonly examples: readonly unknown[]
}

/** Makes up valid values. Each depends on the seed, the schema and the ordinal, and on nothing else. */
export class Generator {
  /** The first values of each schema, which every reset needs again. Nothing changes them in place. */
  readonly #known = new WeakMap<Outline, Map<string, unknown>>()
  #steps = 0
  /** The innermost schema that nothing was found for. */
  #obstacle: Outline | undefined

  constructor(
    readonly seed: number,
    readonly keys: Keys,
  ) {}

  /** `name` is that of the property, if the value is for one. */
  generate(outline: Outline, ordinal: number, name = ''): unknown {
    if (outline.roots.length === 0) return {}
    const known = this.#known.get(outline) ?? new Map<string, unknown>()
    this.#known.set(outline, known)
    const key = `${ordinal} ${name}`
    if (known.has(key)) return known.get(key)
    this.#steps = 0
    this.#obstacle = undefined
    const value = this.#value(outline, { name, ordinal, around: [], isSparse: false, examples: [] })
    if (value === undefined) throw cannotGenerate(this.#obstacle ?? outline)
    if (ordinal <= POPULATION) known.set(key, value)
    return value
  }

  /** Undefined if nothing valid was found. */
  #value(outline: Outline, spot: Spot): unknown {
    const repeats = spot.around.filter(({ origin }) => origin === outline.origin).length
    if (repeats > 2 || ++this.#steps > MOST_STEPS) return outline.accepts(null) ? null : undefined
    const isStub = spot.around.length > 0 && outline.links.some(({ relKey }) => relKey === 'full')
    const isSparse = spot.isSparse || isStub || repeats > 0 || spot.around.length >= LUSH_DEPTH
    let fallback: unknown
    for (let attempt = 0; attempt < TRIES; attempt++) {
      const chosen = choose(outline, attempt, repeats > 0 ? 0 : spot.ordinal - 1)
      const examples = examplesOf(chosen, spot)
      const here = { ...spot, examples, isSparse: isSparse || (attempt > 2 && attempt % 2 === 1) }
      for (const value of this.#candidates(chosen, here, attempt)) {
        if (value === undefined || !outline.accepts(value)) continue
        if (fitsFormat(chosen, value) && (value !== null || fallback === undefined)) return value
        fallback ??= value
      }
      if (fallback !== undefined) return fallback
      if (chosen === outline && this.#obstacle !== undefined && attempt > 2) break
    }
    const last = [...examplesOf(outline, spot), null].find((value) => outline.accepts(value))
    if (last === undefined) this.#obstacle ??= outline
    return last
  }

  *#candidates(outline: Outline, spot: Spot, attempt: number): Iterable<unknown> {
    // A client would load what a body names here.
    if (spot.name === '$schema') yield spot.around.at(-1)?.origin?.location.fullUri
    const isListed = outline.rules.some(({ values }) => values !== undefined)
    const isOpen = outline.isArray
      ? outlineOf(...outline.items).links.length === 0
      : outline.properties.size === 0
    const examples = spot.examples.filter(isContainer)
    if (isOpen) yield* examples.slice((spot.ordinal - 1) % (examples.length || 1))
    const hasMembers =
      outline.required.size > 0 || (spot.around.length === 0 && spot.name === '' && outline.accepts({}))
    const fillsLinks = linkedNames(outline).size > 0
    if (!isListed && outline.isArray) yield this.#array(outline, spot, attempt)
    else if (!isListed && (outline.isObject || hasMembers || fillsLinks))
      yield this.#object(outline, spot, attempt)
    if (outline.types === NULL) yield null
    const source = this.keys.sourceOf(outline)
    if (source !== undefined) yield this.#value(source.outline, { ...spot, name: source.name, examples: [] })
    const holder = spot.around.at(-1)
    yield* scalarsFor(outline, {
      name: spot.name,
      holder: holder?.text('title') ?? holder?.origin?.location.key ?? '',
      ordinal: spot.ordinal + attempt,
      isKey: this.keys.has(outline, spot.name),
      person: (Math.abs(hashText(`${this.seed}`)) % 1000) + spot.ordinal + attempt,
      seed: Math.abs(hashText(`${this.seed} ${nameOf(outline.origin)}`)),
      examples: spot.examples.filter((each) => each !== null),
    })
  }

  #object(outline: Outline, spot: Spot, attempt: number): unknown {
    const variables = linkedNames(outline, spot.around.length > 0)
    const isWanted = (name: string, index: number): boolean =>
      name !== '$schema' &&
      !outline.marks(name, 'writeOnly') &&
      !spot.isSparse &&
      (attempt < 3 || (index + attempt / 2) % 3 === 0)
    const declared = [...outline.properties.keys()].filter(
      (name, index) => outline.required.has(name) || variables.has(name) || isWanted(name, index),
    )
    const names = new Set([...declared, ...outline.required, ...(attempt < TRIES / 2 ? variables : [])])
    for (const name of spareNames(outline, names, spot.isSparse)) names.add(name)
    const members = new Map<string, unknown>()
    const room = Math.min(...outline.numbers('maxProperties')) - outline.required.size
    let optional = 0
    for (const name of names) {
      const isRequired = outline.required.has(name)
      if (!isRequired && optional++ >= room) continue
      const value = this.#member(outline, name, spot)
      if (value !== undefined) members.set(name, value)
      else if (isRequired) return undefined
      this.#obstacle = undefined
    }
    return Object.fromEntries(members)
  }

  #member(holder: Outline, name: string, spot: Spot): unknown {
    const outline = memberOutline(holder, name)
    const related = relatedOrdinal(holder, outline, spot.ordinal, this.keys)
    const endings = related === amongFirst(related) ? [] : endingsOf(holder, name)
    if (endings.length > 0) return endings[0]
    const isScalar = !outline.isObject && !outline.isArray && related === amongFirst(spot.ordinal)
    const isOwn = spot.around.length === 0 && isScalar && !this.keys.isForeign(outline, name, holder)
    return this.#value(outline, {
      name,
      ordinal: isOwn ? spot.ordinal : amongFirst(related),
      around: [...spot.around, holder],
      isSparse: spot.isSparse,
      examples: spot.examples
        .filter(isObject)
        .map((each) => member(each, name))
        .filter((each) => each !== undefined),
    })
  }

  #array(outline: Outline, spot: Spot, attempt: number): unknown {
    const tupleAt = (index: number): SchemaNode[] =>
      ['prefixItems', 'items'].flatMap((keyword) => outline.subschemas(keyword, index))
    const tuples = [...outline.values('prefixItems'), ...outline.values('items')].filter(isArray)
    const contains = outline.subschemas('contains')
    const contained = contains.length === 0 ? 0 : Math.max(1, ...outline.numbers('minContains'))
    const tupleLength = Math.max(0, ...tuples.map(({ length }) => length))
    const least = Math.max(0, ...outline.numbers('minItems'))
    const usual =
      outline.items.length === 0 || spot.isSparse ? 0 : outlineOf(...outline.items).isObject ? 1 : 2
    const wanted = Math.max(least, tupleLength + contained, tupleLength === 0 ? usual : 0)
    const length = Math.min(wanted, ...outline.numbers('maxItems'))
    const items: unknown[] = []
    for (let index = 0; items.length < length && index < length + TRIES; index++) {
      const position = items.length
      const nodes = position < tupleLength ? tupleAt(position) : outline.items
      const item = this.#value(outlineOf(...nodes, ...(position >= length - contained ? contains : [])), {
        ...spot,
        ordinal: spot.ordinal + index + attempt,
        around: [...spot.around, outline],
        examples: [],
      })
      if (item === undefined) break
      const mayRepeat = position < least && !outline.values('uniqueItems').includes(true)
      if (mayRepeat || position < tupleLength || !items.some((other) => equal(other, item))) items.push(item)
    }
    return items
  }
}

function examplesOf(outline: Outline, spot: Spot): unknown[] {
  const listed = outline.notes('examples').flatMap((each) => asArray(each))
  const examples = [...spot.examples, ...listed, ...outline.notes('example')]
  return examples.length > 0 ? examples : outline.notes('default').filter((each) => each !== null)
}

/** Without the base URL, so that the data is the same on every port. */
function nameOf(node: SchemaNode | undefined): string {
  return node === undefined ? '' : node.location.document.uri.replace(/^.*\//, '') + node.location.pointer
}

export function cannotGenerate({ origin }: Outline, advice = ''): SchemaError {
  const schemaLocation = origin?.location.fullUri ?? ''
  return new SchemaError(
    'cannot-generate',
    `No valid value can be generated for the schema ${schemaLocation}`,
    {
      schemaLocation,
      advice: `${advice}Give a fixture for this path, or add an example to that schema.`,
    },
  )
}
