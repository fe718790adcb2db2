import { STEPS } from '../evaluate/step-budget.js'
import { ARRAY, NUMBER, OBJECT, STRING, typeOf } from '../json-types.js'
import type { Check, NodeRule, SchemaNode } from './schema-node.js'

/** One check that passes when all of them do; undefined if there are none. */
export function all(checks: readonly Check[]): Check | undefined {
  const [first, second, third] = checks
  if (first === undefined || second === undefined) return first
  if (third === undefined) return (value) => first(value) && second(value)
  if (checks.length === 3) return (value) => first(value) && second(value) && third(value)
  return (value) => {
    for (const check of checks) if (!check(value)) return false
    return true
  }
}

/** Tests a value against a node, without a call when only its type matters. */
export function passes(node: SchemaNode, value: unknown): boolean {
  const types = node.onlyTypes
  return types === 0 ? node.test(value) : (typeOf(value) & types) !== 0
}

const TYPES_OF_RULE = { object: OBJECT, array: ARRAY, string: STRING, number: NUMBER } as const

/** Whether a rule has anything to say about a value of this type. */
export function concerns(rule: NodeRule, type: number): boolean {
  return rule.on === undefined || (TYPES_OF_RULE[rule.on] & type) !== 0
}

/** A schema of up to this many subschemas and keywords does no accounting: whatever applies it pays for it. */
export const SMALL_SCHEMA = 16

/** The steps to charge for applying these schemas to one value. A large one charges the rest itself. */
export function priceOf(nodes: readonly SchemaNode[]): number {
  return nodes.reduce((sum, node) => sum + Math.min(node.inPlaceSize, SMALL_SCHEMA), 0) * STEPS.subschema
}
