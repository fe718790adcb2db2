import { isNumeric, type JsonObject } from '../../json/value.js'
import type { BuiltInKeyword, KeywordCompiler } from '../compile/keyword-compiler.js'
import type { NodeRule } from '../compile/schema-node.js'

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
  test: (limit: number) => NodeRule['test'],
): BuiltInKeyword {
  return {
    compile(_value, context) {
      const limit = countIn(context)
      return { on, test: test(limit), message: () => `must have ${relation} ${limit} ${unit}` }
    },
  }
}

function codePoints(text: string): number {
  let count = 0
  for (const _ of text) count++
  return count
}

// A code point is one or two UTF-16 units, so the length in units usually decides.
export const minLength = size(
  'string',
  'at least',
  'characters',
  (limit) => (text: string) =>
    text.length >= 2 * limit || (text.length >= limit && codePoints(text) >= limit),
)
export const maxLength = size(
  'string',
  'at most',
  'characters',
  (limit) => (text: string) =>
    text.length <= limit || (text.length <= 2 * limit && codePoints(text) <= limit),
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
  (limit) => (object: JsonObject) => Object.keys(object).length >= limit,
)
export const maxProperties = size(
  'object',
  'at most',
  'properties',
  (limit) => (object: JsonObject) => Object.keys(object).length <= limit,
)

/** A count that another keyword reads. */
export const countForSibling: BuiltInKeyword = {
  compile(_value, context) {
    countIn(context)
    return undefined
  },
}
