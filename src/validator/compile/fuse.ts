import { isObject } from '../../json/value.js'
import { STEPS } from '../evaluate/step-budget.js'
import { ANY, ARRAY, NUMBER, OBJECT, STRING, typeOf } from '../json-types.js'
import { all, concerns, priceOf, SMALL_SCHEMA } from './checks.js'
import { type Members, membersCheck } from './members-check.js'
import type { Check, NodeRule, SchemaNode } from './schema-node.js'

/** Joins the rules of a schema into one closure, specialised for the shapes that are common. */
export function fuse(node: SchemaNode): Check {
  const check = joinRules(node)
  if (node.inPlaceSize + node.steps.length <= SMALL_SCHEMA || node.onlyTypes !== 0) return check
  // A choice charges for the branches that it tries, which are often few of many.
  const applied = node.steps.flatMap((step) =>
    step.inPlace && step.rule.freeTypes === undefined ? step.children : [],
  )
  const steps = node.steps.length * STEPS.subschema + priceOf(applied)
  if (steps <= SMALL_SCHEMA * STEPS.subschema) return check
  const { guard } = node
  return (value) => {
    guard.charge(steps)
    return check(value)
  }
}

function joinRules(node: SchemaNode): Check {
  const [target] = node.steps[0]?.rule.conjuncts ?? []
  // An alias shares the closure of its target, and so the order of keys that the target's PropertyIndex remembers.
  if (target && node.steps.length === 1 && node.children.length === 1 && node.guard.isHarmless(target)) {
    const check = target.fused()
    node.onlyTypes = target.onlyTypes
    return check
  }
  let types = ANY
  const members: Members[] = []
  const rules: NodeRule[] = []
  for (const rule of rulesOf(node)) {
    if (rule.types !== undefined) types &= rule.types
    else if (rule.members !== undefined) members.push(rule.members)
    else rules.push(rule)
  }
  const hasMembers = members.length > 0 && (types & OBJECT) !== 0
  if (hasMembers && rules.length === 0) return membersCheck(members, types, node.guard)
  const [first] = rules
  if (!hasMembers && rules.length === 1 && first?.withTypes && concerns(first, types)) {
    return first.withTypes(types)
  }

  const checksOn = (on: NodeRule['on'], bits: number): Check[] =>
    types & bits ? rules.filter((rule) => rule.on === on).map((rule) => rule.specialise?.() ?? rule.test) : []
  const general = all(checksOn(undefined, ANY))
  const typed = dispatch(types, {
    object: all([
      ...(hasMembers ? [membersCheck(members, types, node.guard)] : []),
      ...checksOn('object', OBJECT),
    ]),
    array: all(checksOn('array', ARRAY)),
    string: all(checksOn('string', STRING)),
    number: all(checksOn('number', NUMBER)),
  })
  if (typed !== undefined) return general ? (value) => typed(value) && general(value) : typed
  if (general === undefined) {
    node.onlyTypes = types
    return (value) => (typeOf(value) & types) !== 0
  }
  // An `enum` whose values all have the right type makes the check of the type needless.
  const implied = types === ANY || rules.some((rule) => rule.values?.every((value) => typeOf(value) & types))
  return implied ? general : (value) => (typeOf(value) & types) !== 0 && general(value)
}

/** The rules of a node, with those of small conjuncts in place of the `allOf` or `$ref` that applies them. */
function rulesOf(node: SchemaNode): NodeRule[] {
  return node.steps.flatMap(({ rule }) =>
    rule.conjuncts?.every((conjunct) => node.guard.isHarmless(conjunct))
      ? rule.conjuncts.flatMap(rulesOf)
      : rule,
  )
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
    if (type === OBJECT) return object === undefined || object(value)
    if (type === STRING) return string === undefined || string(value)
    if (type === ARRAY) return array === undefined || array(value)
    return number === undefined || (type & NUMBER) === 0 || number(value)
  }
}
