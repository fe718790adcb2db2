import type { AttachedLink } from '../../links/attached-link.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'

/** How a resource was reached. */
export interface Trail {
  /** The last few rels that were followed. */
  readonly rels: readonly string[]
  /** The URL that the chain started at. A call's own headers are for its origin. */
  readonly start: string
  /** The API that the chain was started with, in place of a schema. */
  readonly api?: SchemaNode | undefined
}

const MOST_RELS = 8

export function extendRels(rels: readonly string[], link: AttachedLink): string[] {
  const rel = link.rel ?? link.title ?? '(no rel)'
  return rels.length < MOST_RELS ? [...rels, rel] : ['…', ...rels.slice(2), rel]
}
