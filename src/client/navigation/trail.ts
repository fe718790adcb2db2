import type { AttachedLink } from '../../links/attached-link.js'

/** How a resource was reached. */
export interface Trail {
  /** The last few rels that were followed. */
  readonly rels: readonly string[]
  /** The URL that the chain started at. A call's own headers are for its origin. */
  readonly start: string
}

const MOST_RELS = 8

export function extendRels(rels: readonly string[], link: AttachedLink): string[] {
  const rel = link.rel ?? link.title ?? '(no rel)'
  return rels.length < MOST_RELS ? [...rels, rel] : ['…', ...rels.slice(2), rel]
}
