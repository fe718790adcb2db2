import { asArray, isArray } from '../../json/value.js'
import { passes } from '../compile/checks.js'
import type { BuiltInKeyword, KeywordCompiler } from '../compile/keyword-compiler.js'
import type { Check, NodeRule, SchemaNode } from '../compile/schema-node.js'
import { STEPS, type StepBudget } from '../evaluate/step-budget.js'
import { chargedEqual, FEW_VALUES, ValueSet } from '../evaluate/value-set.js'
import { ANY, typeOf } from '../json-types.js'

type ArrayInstance = readonly unknown[]

/** Applies `tuple` to the first items, one each, and `rest` to those from `start` on. */
function itemsRule(
  tuple: readonly SchemaNode[],
  rest: SchemaNode | undefined,
  start = tuple.length,
): NodeRule {
  const budget = (rest ?? tuple[0])?.guard
  const testTuple = (items: ArrayInstance): boolean =>
    tuple.every((schema, index) => index >= items.length || passes(schema, items[index]))
  const withTypes =
    (types: number): Check =>
    (items) => {
      if (!isArray(items)) return (typeOf(items) & types) !== 0
      if (tuple.length > 0 && !testTuple(items)) return false
      let index = Math.min(start, items.length)
      if (rest !== undefined) while (index < items.length && passes(rest, items[index])) index++
      budget?.charge(index * STEPS.subschema)
      return rest === undefined || index === items.length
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
    const indexOfRepeat = repeatFinder(context.environment.guard)
    return {
      on: 'array',
      test: (items: ArrayInstance) => indexOfRepeat(items) < 0,
      message: (items: ArrayInstance) =>
        `must have no two equal items, but item ${indexOfRepeat(items)} is a repeat`,
    }
  },
}

/** Errors are found by testing again at each level on the way to them, so the answer for a long list is kept. */
const LONG_LIST = 100
/** Comparing a shorter string is too quick to be worth charging. */
const SHORT_TEXT = 1000
const knownRepeats = (): Map<ArrayInstance, number> => new Map()

/** Gives the index of the first item that equals an earlier one, or -1. */
function repeatFinder(budget: StepBudget): (items: ArrayInstance) => number {
  const equal = chargedEqual(budget)
  return (items) => {
    if (items.length <= FEW_VALUES) {
      for (let index = 1; index < items.length; index++) {
        const item = items[index]
        const isShortText = typeof item === 'string' && item.length < SHORT_TEXT
        for (let earlier = 0; earlier < index; earlier++) {
          if (isShortText ? item === items[earlier] : equal(item, items[earlier])) return index
        }
      }
      return -1
    }
    const known = items.length > LONG_LIST ? budget.memo(knownRepeats) : undefined
    const earlier = new ValueSet(budget)
    const index = known?.get(items) ?? items.findIndex((item) => !earlier.add(item))
    known?.set(items, index)
    return index
  }
}
