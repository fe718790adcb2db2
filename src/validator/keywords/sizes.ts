import { isNumeric, type JsonObject } from '../../json/value.js'
import type { BuiltInKeyword, KeywordCompiler } from '../compile/keyword-compiler.js'
import type { NodeRule } from '../compile/schema-node.js'
import { chargedKeys, STEPS, type StepBudget } from '../evaluate/step-budget.js'

export function countIn(context: KeywordCompiler, keyword = context.keyword): number {
  const value = context.sibling(keyword)
  if (!isNumeric(value) || !Number.isInteger(Number(value)) || value < 0) {
    throw context.invalid('an integer that is not negative', keyword)
  }
  return Number(value)
}

function size(
  on: NodeRule['on'],
  relation: string,
  unit: string,
  test: (limit: number, budget: StepBudget) => NodeRule['test'],
): BuiltInKeyword {
  return {
    compile(_value, context) {
      const limit = countIn(context)
      return {
        on,
        test: test(limit, context.environment.guard),
        message: () => `must have ${relation} ${limit} ${unit}`,
      }
    },
  }
}

function codePoints(text: string, budget: StepBudget): number {
  budget.charge(text.length * STEPS.character)
  let count = 0
  for (const _ of text) count++
  return count
}

// A code point is one or two UTF-16 units, so the length in units usually decides.
export const minLength = size(
  'string',
  'at least',
  'characters',
  (limit, budget) => (text: string) =>
    text.length >= 2 * limit || (text.length >= limit && codePoints(text, budget) >= limit),
)
export const maxLength = size(
  'string',
  'at most',
  'characters',
  (limit, budget) => (text: string) =>
    text.length <= limit || (text.length <= 2 * limit && codePoints(text, budget) <= limit),
)

export const minItems = size(
  'array',
  'at least',
  'items',
  (limit) => (items: unknown[]) => items.length >= limit,
)
export const maxItems = size(
  'array',
  'at most',
  'items',
  (limit) => (items: unknown[]) => items.length <= limit,
)

export const minProperties = size(
  'object',
  'at least',
  'properties',
  (limit, budget) => (object: JsonObject) => chargedKeys(object, budget).length >= limit,
)
export const maxProperties = size(
  'object',
  'at most',
  'properties',
  (limit, budget) => (object: JsonObject) => chargedKeys(object, budget).length <= limit,
)

/** A count that another keyword reads. */
export const countForSibling: BuiltInKeyword = {
  compile(_value, context) {
    countIn(context)
    return undefined
  },
}
