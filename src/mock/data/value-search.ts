import { equal } from '../../json/equal.js'
import { hashText } from '../../json/fingerprint.js'
import { isContainer, isObject, member } from '../../json/value.js'
import { Shape } from '../../model/shape.js'
import { ANY_JSON, NULL } from '../../validator/json-types.js'
import { withBranches } from './branches.js'
import type { KeyProperties } from './key-properties.js'
import { planObject } from './object-plan.js'
import { relatedOrdinal, valuesAtChainEnd, wrapOrdinal } from './relations.js'
import { examplesAt, fitsFormat, scalarsFor } from './scalars.js'
import { tagOf } from './subtypes.js'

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
  /** Optional properties and items are left out. */
  readonly isMinimal: boolean
  /** What the examples of the enclosing objects have at this place. */
  readonly examples: readonly unknown[]
}

/** How large a value may get. Objects that its schema demands are generated even beyond this. */
interface SizeBudget {
  /** How many objects may be around an object. */
  readonly maxDepth: number
  readonly maxObjects: number
}

/** The search for one valid value: it tries candidates, the most believable first, until the schema accepts one. */
export class ValueSearch {
  /** The innermost schema that nothing was found for. */
  unsatisfied: Shape | undefined
  #steps = 0
  #objects = 0

  constructor(
    readonly seed: number,
    readonly keys: KeyProperties,
    readonly budget: SizeBudget,
  ) {}

  get isFull(): boolean {
    return this.#objects >= this.budget.maxObjects
  }

  find(shape: Shape, ordinal: number, name: string): unknown {
    return this.#value(shape, { name, ordinal, around: [], isMinimal: false, examples: [] })
  }

  #hasRoomIn(around: readonly Shape[]): boolean {
    return !this.isFull && around.filter(({ isArray }) => !isArray).length <= this.budget.maxDepth
  }

  /** Undefined if nothing valid was found. */
  #value(shape: Shape, wanted: WantedValue): unknown {
    const recursions = wanted.around.filter(({ origin }) => origin === shape.origin).length
    if (recursions > 2 || ++this.#steps > MAX_STEPS) return shape.accepts(null) ? null : undefined
    const isMinimal =
      wanted.isMinimal ||
      isStub(shape, wanted) ||
      recursions > 0 ||
      wanted.around.length >= MAX_OPTIONAL_DEPTH
    const avoidsObjects = !this.#hasRoomIn(wanted.around)
    const mayBeNull = shape.isObject && (shape.types !== ANY_JSON || this.isFull)
    if (avoidsObjects && mayBeNull && shape.accepts(null)) return null
    const objectsBefore = this.#objects
    // The first value that is valid but lacks its format.
    let fallback: unknown
    for (let attempt = 0; attempt < TRIES; attempt++) {
      this.#objects = objectsBefore
      const chosen = withBranches(shape, attempt, recursions > 0 ? 0 : wanted.ordinal - 1, avoidsObjects)
      const examples = examplesOf(chosen, wanted)
      const here = { ...wanted, examples, isMinimal: isMinimal || (attempt > 2 && attempt % 2 === 1) }
      for (const value of this.#candidates(chosen, here, attempt)) {
        if (value === undefined || !shape.accepts(value)) continue
        if (fitsFormat(chosen, value) && (value !== null || fallback === undefined)) return value
        fallback ??= value
      }
      if (fallback !== undefined) return fallback
      if (chosen === shape && this.unsatisfied !== undefined && attempt > 2) break
    }
    const lastResorts = [...examplesOf(shape, wanted), null, {}, [], '', 0, false]
    const last = lastResorts.find((value) => shape.accepts(value))
    if (last === undefined) this.unsatisfied ??= shape
    return last
  }

  *#candidates(shape: Shape, wanted: WantedValue, attempt: number): Iterable<unknown> {
    // A client would load what a body names here.
    if (wanted.name === '$schema') yield wanted.around.at(-1)?.origin?.location?.fullUri
    const isEnum = shape.values !== undefined
    const isOpen = shape.isArray ? shape.items.links.length === 0 : shape.properties.size === 0
    const examples = wanted.examples.filter(isContainer)
    if (isOpen) yield* examples.slice((wanted.ordinal - 1) % (examples.length || 1))
    const hasMembers =
      shape.required.size > 0 || (wanted.around.length === 0 && wanted.name === '' && shape.accepts({}))
    if (!isEnum && shape.isArray) yield this.#array(shape, wanted, attempt)
    else if (!isEnum && (shape.isObject || hasMembers || this.keys.linkedNames(shape).size > 0))
      yield this.#object(shape, wanted, attempt)
    if (shape.types === NULL) yield null
    const key = this.keys.keyReferredToBy(shape)
    if (key !== undefined) yield this.#value(key.shape, { ...wanted, name: key.name, examples: [] })
    const holder = wanted.around.at(-1)
    yield* scalarsFor(shape, {
      name: wanted.name,
      holderTitle: holder?.text('title') ?? holder?.origin?.location?.key ?? '',
      ordinal: wanted.ordinal + attempt,
      isKey: this.keys.isKey(shape, wanted.name),
      person: (Math.abs(hashText(`${this.seed}`)) % 1000) + wanted.ordinal + attempt,
      seed: Math.abs(hashText(`${this.seed} ${portableName(shape)}`)),
      examples: wanted.examples.filter((each) => each !== null),
    })
  }

  #object(given: Shape, wanted: WantedValue, attempt: number): unknown {
    this.#objects++
    const linked = this.keys.linkedNames(given, isStub(given, wanted))
    const { shape, names, needed } = planObject(given, linked, wanted.isMinimal, attempt)
    const members = new Map<string, unknown>()
    for (const name of names) {
      const property = shape.properties.get(name) ?? shape.member(name)
      const hasObjects = property.isObject || (property.isArray && property.items.isObject)
      const isLinked = linked.has(name) && (wanted.around.length === 0 || !this.isFull)
      if (hasObjects && !needed.has(name) && !isLinked && !this.#hasRoomIn([...wanted.around, shape]))
        continue
      const value = this.#member(shape, name, wanted)
      if (value !== undefined) members.set(name, value)
      else if (needed.has(name)) return undefined
      this.unsatisfied = undefined
    }
    return Object.fromEntries(members)
  }

  #member(holder: Shape, name: string, wanted: WantedValue): unknown {
    const shape = holder.member(name)
    const tag = tagOf(holder, name)
    if (tag !== undefined && shape.accepts(tag)) return tag
    const related = relatedOrdinal(holder, shape, wanted.ordinal, this.keys)
    const endings = related === wrapOrdinal(related) ? [] : valuesAtChainEnd(holder, name)
    if (endings.length > 0) return endings[0]
    const isScalar = !shape.isObject && !shape.isArray && related === wrapOrdinal(wanted.ordinal)
    // A record's own values follow from its full ordinal. References must lead to records that exist, and so wrap.
    const isOwn = wanted.around.length === 0 && isScalar && !this.keys.isForeign(shape, name, holder)
    const ordinal = isOwn ? wanted.ordinal : wrapOrdinal(related)
    const given = wanted.examples.filter(isObject).map((each) => member(each, name))
    const examples = given.filter((each) => each !== undefined)
    return this.#value(shape, { ...wanted, name, ordinal, around: [...wanted.around, holder], examples })
  }

  #array(shape: Shape, wanted: WantedValue, attempt: number): unknown {
    const contains = shape.subschemas('contains')
    const contained = contains.length === 0 ? 0 : Math.max(1, ...shape.numbers('minContains'))
    const tupleLength = Math.max(0, ...shape.conjuncts.map(({ own }) => own.array?.tuple.length ?? 0))
    const least = Math.max(0, ...shape.numbers('minItems'))
    const ofObjects = Number(this.#hasRoomIn(wanted.around))
    const isEmpty = shape.items.nodes.length === 0 || wanted.isMinimal
    const usual = isEmpty ? 0 : shape.items.isObject ? ofObjects : 2
    const enough = Math.max(least, tupleLength + contained, tupleLength === 0 ? usual : 0)
    const length = Math.min(enough, ...shape.numbers('maxItems'))
    const around = [...wanted.around, shape]
    const items: unknown[] = []
    for (let index = 0; items.length < length && index < length + TRIES; index++) {
      const position = items.length
      const demands = [shape.member(position), ...(position >= length - contained ? contains : [])]
      const ordinal = wanted.ordinal + index + attempt
      const item = this.#value(Shape.all(demands), { ...wanted, ordinal, around, examples: [] })
      if (item === undefined) break
      const mayRepeat = position < least && !shape.keywords('uniqueItems').includes(true)
      if (mayRepeat || position < tupleLength || !items.some((other) => equal(other, item))) items.push(item)
    }
    return items
  }
}

/** An embedded object that links to its full form. */
function isStub({ links }: Shape, { around }: WantedValue): boolean {
  return around.length > 0 && links.some(({ relKey }) => relKey === 'full')
}

function examplesOf(shape: Shape, wanted: WantedValue): unknown[] {
  const examples = [...wanted.examples, ...examplesAt(shape, [])]
  return examples.length > 0 ? examples : shape.annotations('default').filter((each) => each !== null)
}

/** Without the base URL, so that the data is the same on every port. */
function portableName({ origin }: Shape): string {
  const location = origin?.location
  return location === undefined ? '' : location.document.uri.replace(/^.*\//, '') + location.pointer
}
