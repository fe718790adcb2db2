import { equal, fingerprint } from '../../json/equal.js'
import { asArray, isArray, isContainer } from '../../json/value.js'
import { passes } from '../compile/checks.js'
import type { BuiltInKeyword, KeywordCompiler } from '../compile/keyword-compiler.js'
import type { Check, NodeRule, SchemaNode } from '../compile/schema-node.js'
import type { EvaluationGuard } from '../evaluate/evaluation-guard.js'
import { ANY, typeOf } from '../json-types.js'

type ArrayInstance = readonly unknown[]

/** Applies `tuple` to the first items, one each, and `rest` to those from `start` on. */
function itemsRule(
  tuple: readonly SchemaNode[],
  rest: SchemaNode | undefined,
  start = tuple.length,
): NodeRule {
  const testTuple = (items: ArrayInstance): boolean =>
    tuple.every((schema, index) => index >= items.length || passes(schema, items[index]))
  const withTypes =
    (types: number): Check =>
    (items) => {
      if (!isArray(items)) return (typeOf(items) & types) !== 0
      if (tuple.length > 0 && !testTuple(items)) return false
      if (rest === undefined) return true
      for (let index = start; index < items.length; index++) if (!passes(rest, items[index])) return false
      return true
    }
  return {
    on: 'array',
    test: withTypes(ANY),
    withTypes,
    walk(items: ArrayInstance, walk) {
      for (let index = 0; index < items.length; index++) {
        const schema = index < start ? tuple[index] : rest
        if (schema !== undefined) walk.descend(schema, index, items[index])
      }
    },
  }
}

function listRule(context: KeywordCompiler): NodeRule {
  return itemsRule([], context.subschema('items'), asArray(context.sibling('prefixItems')).length)
}

/** `items` as it was before 2020-12: one schema for all, or a tuple with another keyword for the rest. */
function itemsOrTuple(restKeyword: string): BuiltInKeyword {
  return {
    holds: 'schemas',
    compile: (value, context) =>
      isArray(value)
        ? itemsRule(context.subschemaList(), context.optionalSubschema(restKeyword))
        : listRule(context),
  }
}

export const earlyItems = itemsOrTuple('additionalProperties')
export const items = itemsOrTuple('additionalItems')
export const itemsAfterPrefix: BuiltInKeyword = {
  holds: 'schemas',
  compile: (_value, context) => listRule(context),
}

export const prefixItems: BuiltInKeyword = {
  holds: 'schemas',
  compile: (_value, context) => itemsRule(context.subschemaList(), undefined),
}

export const uniqueItems: BuiltInKeyword = {
  compile(value, context) {
    if (typeof value !== 'boolean') throw context.invalid('a boolean')
    if (!value) return undefined
    const { guard } = context.environment
    return {
      on: 'array',
      test: (items: ArrayInstance) => indexOfRepeat(items, guard) < 0,
      message: (items: ArrayInstance) =>
        `must have no two equal items, but item ${indexOfRepeat(items, guard)} is a repeat`,
    }
  },
}

/** Up to this length, comparing every pair is quicker than hashing. */
const FEW_ITEMS = 12

function indexOfRepeat(items: ArrayInstance, guard: EvaluationGuard): number {
  if (items.length <= FEW_ITEMS) {
    for (let index = 1; index < items.length; index++) {
      const item = items[index]
      for (let earlier = 0; earlier < index; earlier++) {
        if (typeof item === 'string' ? item === items[earlier] : equal(item, items[earlier])) return index
      }
    }
    return -1
  }
  return guard.run(() => indexOfRepeatByHash(items, guard), undefined)
}

function indexOfRepeatByHash(items: ArrayInstance, guard: EvaluationGuard): number {
  const buckets = new Map<unknown, unknown[]>()
  return items.findIndex((item) => {
    const key = bucketKeyOf(item)
    const bucket = buckets.get(key) ?? []
    // Items made to share a fingerprint would take quadratic time, so each comparison is charged to the step budget.
    guard.spend(bucket.length)
    const isRepeat = bucket.some((earlier) => equal(item, earlier))
    bucket.push(item)
    buckets.set(key, bucket)
    return isRepeat
  })
}

/** Equal items have the same key. */
function bucketKeyOf(item: unknown): unknown {
  if (isContainer(item)) return fingerprint(item)
  return typeof item === 'bigint' ? Number(item) : item
}
