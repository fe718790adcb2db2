import { isObject } from '../../json/value.js'
import { ANY, ARRAY, NUMBER, OBJECT, STRING, typeOf } from '../json-types.js'
import type { Check, NodeRule, SchemaNode } from './schema-node.js'

/** Joins the rules of a schema into one closure, specialised for the shapes that are common. */
export function fuse(node: SchemaNode): Check {
  let types = ANY
  const rules: NodeRule[] = []
  for (const { rule } of node.steps) {
    if (rule.types === undefined) rules.push(rule)
    else types &= rule.types
  }
  const [first] = rules
  if (rules.length === 1 && first?.withTypes && concerns(first, types)) return first.withTypes(types)
  const checksOn = (on: NodeRule['on'], bits: number): Check | undefined =>
    types & bits ? all(rules.filter((rule) => rule.on === on).map(checkOf)) : undefined

  const general = checksOn(undefined, ANY)
  const typed = dispatch(types, {
    object: checksOn('object', OBJECT),
    array: checksOn('array', ARRAY),
    string: checksOn('string', STRING),
    number: checksOn('number', NUMBER),
  })
  if (typed !== undefined) return general ? (value) => typed(value) && general(value) : typed
  if (general === undefined) {
    node.onlyTypes = types
    return (value) => (typeOf(value) & types) !== 0
  }
  const [only, ...others] = rules.flatMap((rule) => rule.conjuncts ?? [])
  if (only !== undefined && others.length === 0 && rules.length === 1) node.onlyTypes = only.onlyTypes & types
  const implied = types === ANY || rules.some((rule) => rule.values?.every((value) => typeOf(value) & types))
  return implied ? general : (value) => (typeOf(value) & types) !== 0 && general(value)
}

function checkOf(rule: NodeRule): Check {
  // A custom rule may be an instance of a class.
  return rule.specialise?.() ?? (Object.hasOwn(rule, 'test') ? rule.test : rule.test.bind(rule))
}

type ChecksByType = Record<NonNullable<NodeRule['on']>, Check | undefined>

function dispatch(types: number, { object, array, string, number }: ChecksByType): Check | undefined {
  const count = [object, array, string, number].filter(Boolean).length
  if (count === 0) return undefined
  if (count === 1) {
    if (object) return (value) => (isObject(value) ? object(value) : (typeOf(value) & types) !== 0)
    if (array) return (value) => (Array.isArray(value) ? array(value) : (typeOf(value) & types) !== 0)
    if (string) return (value) => (typeof value === 'string' ? string(value) : (typeOf(value) & types) !== 0)
  }
  return (value) => {
    const type = typeOf(value) & types
    if (type === 0) return false
    const check = type === OBJECT ? object : type === STRING ? string : type === ARRAY ? array : undefined
    if (check !== undefined) return check(value)
    return number === undefined || (type & NUMBER) === 0 || number(value)
  }
}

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
