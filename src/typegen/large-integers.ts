import { isNumeric } from '../json/value.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import { applicableWith } from './shape.js'

const LARGE_FORMATS: readonly unknown[] = ['int64', 'uint64']
const VALUE_KEYWORDS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum']

/**
 * The nodes that describe a place where a schema announces integers beyond 2^53, which arrive as bigints.
 * Typing every number as `number | bigint` would rule out arithmetic for the sake of values that few APIs have.
 */
export function withLargeIntegers(nodes: Iterable<SchemaNode>): Set<SchemaNode> {
  return new Set(
    [...nodes]
      .map(applicableWith)
      .filter((together) => together.some(announcesThem))
      .flat(),
  )
}

function announcesThem(node: SchemaNode): boolean {
  const stated = [
    ...VALUE_KEYWORDS.map((name) => node.keyword(name)),
    ...node.steps.flatMap(({ rule }) => rule.values ?? []),
  ]
  return (
    LARGE_FORMATS.includes(node.keyword('format')) ||
    stated.some((value) => isNumeric(value) && Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER)
  )
}
