import { isObject } from '../../json/value.js'
import { typeOf } from '../json-types.js'
import type { Pattern } from '../patterns/compile-pattern.js'
import { passes } from './checks.js'
import type { Check, SchemaNode } from './schema-node.js'

export interface PatternSchema {
  readonly pattern: Pattern
  readonly schema: SchemaNode
}

/** What one schema object says about the members of an object. */
export interface Members {
  readonly properties: ReadonlyMap<string, SchemaNode>
  readonly patterns: readonly PatternSchema[]
  readonly patternsForUnlisted: readonly PatternSchema[]
  readonly additional: SchemaNode | undefined
  readonly required: readonly string[]
}

/** All that is said about one property name. */
interface Slot {
  readonly name: string
  readonly schema: SchemaNode | undefined
  /** The schemas after the first, in the rare case that several apply. */
  readonly further: readonly SchemaNode[] | undefined
  readonly required: 0 | 1
  /** The slot of the name that came next the last time. Objects from one source share their key order. */
  next: Slot | undefined
}

/** Bounds the memory for names that the schema does not list. */
const MOST_UNLISTED_SLOTS = 512
const LONGEST_REMEMBERED_NAME = 256
/** Looking up this many names is quicker than walking the keys of a typical object. */
const FEW_NAMES = 2
const { hasOwnProperty: hasOwn } = Object.prototype

/** Remembers, for each property name that turns up, which schemas apply to it. */
export class Slots {
  readonly start: Slot = { name: '', schema: undefined, further: undefined, required: 0, next: undefined }
  readonly required: ReadonlySet<string>
  readonly #byName = new Map<string, Slot>()
  readonly #all: readonly Members[]
  #unlisted = 0

  constructor(all: readonly Members[]) {
    this.#all = all
    this.required = new Set(all.flatMap(({ required }) => required))
  }

  of(name: string): Slot {
    return this.#byName.get(name) ?? this.#create(name)
  }

  /** The same, noted as the one to expect after `previous`. */
  after(previous: Slot, name: string): Slot {
    previous.next = this.#byName.get(name)
    return previous.next ?? this.#create(name)
  }

  #create(name: string): Slot {
    const [schema, ...rest] = this.#all.flatMap((members) => schemasFor(name, members))
    const further = rest.length > 0 ? rest : undefined
    const slot: Slot = { name, schema, further, required: this.required.has(name) ? 1 : 0, next: undefined }
    const isListed = this.#all.some(({ properties }) => properties.has(name))
    if (isListed || (name.length <= LONGEST_REMEMBERED_NAME && this.#unlisted++ < MOST_UNLISTED_SLOTS)) {
      this.#byName.set(name, slot)
    }
    return slot
  }
}

/** Checks an object against several schemas' members in one pass. Any other value must be of these types. */
export function membersCheck(all: readonly Members[], types: number): Check {
  const slots = new Slots(all)
  const listedCount = all.reduce((count, { properties }) => count + properties.size, 0)
  const isOnlyByName = all.every(
    (each) => each.patterns.length + each.patternsForUnlisted.length === 0 && !each.additional,
  )
  if (!isOnlyByName || listedCount > FEW_NAMES) return byKeys(slots, types)
  const names = new Set([...all.flatMap(({ properties }) => [...properties.keys()]), ...slots.required])
  return listedCount === 0 || names.size <= FEW_NAMES
    ? byNames(
        [...names].map((name) => slots.of(name)),
        types,
      )
    : byKeys(slots, types)
}

function byNames(slots: readonly Slot[], types: number): Check {
  return (object) => {
    if (!isObject(object)) return (typeOf(object) & types) !== 0
    for (const slot of slots) {
      if (Object.hasOwn(object, slot.name) ? !fits(slot, object[slot.name]) : slot.required === 1) {
        return false
      }
    }
    return true
  }
}

/** An object usually has far fewer keys than its schema knows. */
function byKeys(slots: Slots, types: number): Check {
  const { start } = slots
  const requiredCount = slots.required.size
  return (object) => {
    if (!isObject(object)) return (typeOf(object) & types) !== 0
    let missing = requiredCount
    let slot = start
    for (const name in object) {
      // In this form, and inside for-in, V8 removes the check.
      if (!hasOwn.call(object, name)) continue
      const { next } = slot
      slot = next !== undefined && next.name === name ? next : slots.after(slot, name)
      missing -= slot.required
      if (!fits(slot, object[name])) return false
    }
    return missing === 0
  }
}

function fits({ schema, further }: Slot, value: unknown): boolean {
  return (
    schema === undefined || (passes(schema, value) && (further === undefined || passesAll(further, value)))
  )
}

function passesAll(schemas: readonly SchemaNode[], value: unknown): boolean {
  return schemas.every((schema) => passes(schema, value))
}

export function schemasFor(
  name: string,
  { properties, patterns, patternsForUnlisted, additional }: Members,
): SchemaNode[] {
  const listed = properties.get(name)
  const schemas = listed === undefined ? [] : [listed]
  for (const { pattern, schema } of patterns) if (pattern.test(name)) schemas.push(schema)
  if (listed !== undefined) return schemas
  for (const { pattern, schema } of patternsForUnlisted) if (pattern.test(name)) schemas.push(schema)
  return schemas.length === 0 && additional !== undefined ? [additional] : schemas
}
