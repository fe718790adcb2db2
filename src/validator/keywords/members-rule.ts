import { preview } from '../../json/preview.js'
import { isObject, type JsonObject } from '../../json/value.js'
import { passes } from '../compile/fuse.js'
import type { Check, NodeRule, SchemaNode } from '../compile/schema-node.js'
import { ANY, typeOf } from '../json-types.js'
import type { Pattern } from '../patterns/compile-pattern.js'

export interface PatternSchema {
  readonly pattern: Pattern
  readonly schema: SchemaNode
}

export interface Members {
  readonly properties: ReadonlyMap<string, SchemaNode>
  readonly patterns: readonly PatternSchema[]
  readonly patternsForUnlisted: readonly PatternSchema[]
  readonly additional: SchemaNode | undefined
  readonly required: readonly string[]
}

/** All that the schema says about one property name. */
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
const { hasOwnProperty: hasOwn } = Object.prototype

/** Checks an object by walking its keys, which are usually far fewer than those the schema knows. */
export function membersRule(members: Members): NodeRule {
  const { properties, required } = members
  const slots = new Map<string, Slot>()
  const start: Slot = { name: '', schema: undefined, further: undefined, required: 0, next: undefined }
  const requiredNames = new Set(required)
  let unlisted = 0

  function slotAfter(previous: Slot, name: string): Slot {
    let slot = slots.get(name)
    if (slot === undefined) {
      const [schema, ...further] = schemasFor(name, members)
      const isRequired = requiredNames.has(name)
      slot = {
        name,
        schema,
        further: further.length > 0 ? further : undefined,
        required: isRequired ? 1 : 0,
        next: undefined,
      }
      if (
        !properties.has(name) &&
        (name.length > LONGEST_REMEMBERED_NAME || ++unlisted > MOST_UNLISTED_SLOTS)
      )
        return slot
      slots.set(name, slot)
    }
    previous.next = slot
    return slot
  }

  const withTypes =
    (types: number): Check =>
    (object) => {
      if (!isObject(object)) return (typeOf(object) & types) !== 0
      let missing = required.length
      let slot = start
      for (const name in object) {
        // In this form, and inside for-in, V8 removes the check.
        if (!hasOwn.call(object, name)) continue
        const { next } = slot
        slot = next !== undefined && next.name === name ? next : slotAfter(slot, name)
        missing -= slot.required
        if (slot.schema === undefined) continue
        const value = object[name]
        if (!passes(slot.schema, value)) return false
        if (slot.further !== undefined && !passesAll(slot.further, value)) return false
      }
      return missing === 0
    }

  const hasOnlyRequired =
    properties.size + members.patterns.length + members.patternsForUnlisted.length === 0 &&
    !members.additional
  return {
    on: 'object',
    properties,
    required,
    test: hasOnlyRequired ? (object: JsonObject) => hasAll(object, required) : withTypes(ANY),
    withTypes: hasOnlyRequired ? undefined : withTypes,
    walk(object: JsonObject, walk) {
      if (walk.explains) {
        for (const name of required) {
          if (!Object.hasOwn(object, name)) walk.fail('required', `must have the property ${preview(name)}`)
        }
      }
      for (const name of Object.keys(object)) {
        const { schema, further } = slots.get(name) ?? slotAfter(start, name)
        if (schema !== undefined) walk.descend(schema, name, object[name])
        if (further !== undefined) for (const other of further) walk.descend(other, name, object[name])
      }
    },
  }
}

function schemasFor(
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

function passesAll(schemas: readonly SchemaNode[], value: unknown): boolean {
  return schemas.every((schema) => passes(schema, value))
}

function hasAll(object: JsonObject, names: readonly string[]): boolean {
  for (const name of names) if (!Object.hasOwn(object, name)) return false
  return true
}
