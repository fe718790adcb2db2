import { type ParseOptions, tooDeep } from './parse-errors.js'
import { endOfString, parseExactly } from './parse-exactly.js'
import { isArray, isObject } from './value.js'

export type { ParseOptions }

/** Up to this length, a text cannot nest deeply enough to make `JSON.parse` use much memory. */
const HARMLESS_LENGTH = 1 << 20
const MAX_RECURSION = 1000

/**
 * Parses JSON. Integers beyond 2^53 become `bigint`. Throws a ParseError with the line and column,
 * or a LimitError.
 */
export function parseJson(text: string, options: ParseOptions): unknown {
  if (text.length > HARMLESS_LENGTH && nestsDeeper(text, options.maxDepth)) throw tooDeep(options)
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch {
    // Engines word their errors differently, and some quote the text, which may hold secrets.
    return parseExactly(text, options)
  }
  return isExact(value, Math.min(options.maxDepth, MAX_RECURSION)) ? value : parseExactly(text, options)
}

/** Whether no number can have been rounded, and the value nests at most `depth` deep. */
function isExact(value: unknown, depth: number): boolean {
  if (typeof value === 'number') return Math.abs(value) <= Number.MAX_SAFE_INTEGER
  if (typeof value !== 'object' || value === null) return true
  if (depth < 1) return false
  if (isObject(value)) {
    for (const key in value) if (!isExact(value[key], depth - 1)) return false
  } else if (isArray(value)) {
    for (const item of value) if (!isExact(item, depth - 1)) return false
  }
  return true
}

function nestsDeeper(text: string, maxDepth: number): boolean {
  let depth = 0
  for (let index = 0; index < text.length; index++) {
    const character = text[index]
    if (character === '"') index = endOfString(text, index)
    else if (character === ']' || character === '}') depth--
    else if ((character === '[' || character === '{') && ++depth > maxDepth) return true
  }
  return false
}
