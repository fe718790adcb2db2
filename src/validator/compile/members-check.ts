import { isObject } from '../../json/value.js'
import { STEPS, type StepBudget } from '../evaluate/step-budget.js'
import { typeOf } from '../json-types.js'
import type { Pattern } from '../patterns/compile-pattern.js'
import { passes, SMALL_SCHEMA } from './checks.js'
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
interface PropertyEntry {
  readonly name: string
  readonly schema: SchemaNode | undefined
  /** The schemas after the first, in the rare case that several apply. */
  readonly further: readonly SchemaNode[] | undefined
  readonly required: 0 | 1
  /** The entry of the name that came next the last time. Objects from one source share their key order. */
  next: PropertyEntry | undefined
}

/** Bounds the memory for names that the schema does not list. */
const MAX_UNLISTED_NAMES = 512
const LONGEST_REMEMBERED_NAME = 256
/** Looking up this many names is quicker than walking the keys of a typical object. */
const FEW_NAMES = 2
const { hasOwnProperty: hasOwn } = Object.prototype

/** Remembers, for each property name that turns up, which schemas apply to it. */
export class PropertyIndex {
  readonly start: PropertyEntry = {
    name: '',
    schema: undefined,
    further: undefined,
    required: 0,
    next: undefined,
  }
  readonly required: ReadonlySet<string>
  readonly #byName = new Map<string, PropertyEntry>()
  readonly #all: readonly Members[]
  #unlisted = 0

  constructor(all: readonly Members[]) {
    this.#all = all
    this.required = new Set(all.flatMap(({ required }) => required))
  }

  of(name: string): PropertyEntry {
    return this.#byName.get(name) ?? this.#create(name)
  }

  /** The entry for a name, which is also noted as the one to expect after `previous`. */
  after(previous: PropertyEntry, name: string): PropertyEntry {
    previous.next = this.#byName.get(name)
    return previous.next ?? this.#create(name)
  }

  #create(name: string): PropertyEntry {
    const [schema, ...rest] = this.#all.flatMap((members) => schemasFor(name, members))
    const further = rest.length > 0 ? rest : undefined
    const entry: PropertyEntry = {
      name,
      schema,
      further,
      required: this.required.has(name) ? 1 : 0,
      next: undefined,
    }
    const isListed = this.#all.some(({ properties }) => properties.has(name))
    if (isListed || (name.length <= LONGEST_REMEMBERED_NAME && this.#unlisted++ < MAX_UNLISTED_NAMES)) {
      this.#byName.set(name, entry)
    }
    return entry
  }
}

/** Checks an object against several schemas' members in one pass. Any other value must be of these types. */
export function membersCheck(all: readonly Members[], types: number, budget: StepBudget): Check {
  const index = new PropertyIndex(all)
  const listedCount = all.reduce((count, { properties }) => count + properties.size, 0)
  const isOnlyByName = all.every(
    (each) => each.patterns.length + each.patternsForUnlisted.length === 0 && !each.additional,
  )
  if (!isOnlyByName || listedCount > FEW_NAMES) return byKeys(index, types, budget)
  const names = new Set([...all.flatMap(({ properties }) => [...properties.keys()]), ...index.required])
  if (names.size > (listedCount === 0 ? SMALL_SCHEMA : FEW_NAMES)) return byKeys(index, types, budget)
  const entries = [...names].map((name) => index.of(name))
  return byNames(entries, types)
}

function byNames(entries: readonly PropertyEntry[], types: number): Check {
  return (object) => {
    if (!isObject(object)) return (typeOf(object) & types) !== 0
    for (const entry of entries) {
      if (Object.hasOwn(object, entry.name) ? !fits(entry, object[entry.name]) : entry.required === 1) {
        return false
      }
    }
    return true
  }
}

/** An object usually has far fewer keys than its schema knows. */
function byKeys(index: PropertyIndex, types: number, budget: StepBudget): Check {
  const { start } = index
  const requiredCount = index.required.size
  return (object) => {
    if (!isObject(object)) return (typeOf(object) & types) !== 0
    let missing = requiredCount
    let entry = start
    let count = 0
    for (const name in object) {
      // In this form, and inside for-in, V8 removes the check.
      if (!hasOwn.call(object, name)) continue
      const { next } = entry
      entry = next !== undefined && next.name === name ? next : index.after(entry, name)
      missing -= entry.required
      count++
      if (!fits(entry, object[name])) {
        missing = -1
        break
      }
    }
    budget.charge(count * STEPS.subschema)
    return missing === 0
  }
}

function fits({ schema, further }: PropertyEntry, value: unknown): boolean {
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
