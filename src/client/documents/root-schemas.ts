import { sameOrigin } from '../../json/uri.js'
import { describesLinks } from '../../links/collect-links.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { pickByPathStart } from '../schemas/named-schemas.js'
import type { SchemaStore } from '../schemas/schema-store.js'
import type { Description } from './described-value.js'
import type { Expectation } from './expectation.js'

/** A schema of a whole body. */
export type RootSchema = Omit<Description, 'place'>

export const nodeOf = ({ node }: RootSchema): SchemaNode => node

/** The schemas that a response names, less those that failed to load. */
export function namedRootSchemas(nodes: readonly (SchemaNode | undefined)[], url: string): RootSchema[] {
  const loaded = nodes.filter(
    (node, index): node is SchemaNode => node !== undefined && nodes.indexOf(node) === index,
  )
  return pickByPathStart(loaded, url).map((node) => ({ node, validates: true, givesLinks: true }))
}

/** The expected schema, unless the response names it too. */
export function expectedRootSchema(
  expectation: Expectation | undefined,
  node: SchemaNode | undefined,
  named: readonly RootSchema[],
  url: string,
  store: SchemaStore,
): RootSchema | undefined {
  if (expectation === undefined || node === undefined) return undefined
  if (named.some((schema) => schema.node === node)) return undefined
  const givesLinks = mayGiveLinks(expectation, named.map(nodeOf), url, store)
  return { node, validates: expectation.demand !== 'none', givesLinks }
}

/**
 * Whether an expected schema gives links to the response at `url`. The caller's always does. A link's `targetSchema`
 * does within one origin if the response names no schema, or if it is in a document of the caller's and no named
 * schema has links. An undefined in `named` is a schema that is not loaded, and may have links.
 */
export function mayGiveLinks(
  { linksFrom }: Expectation,
  named: readonly (SchemaNode | undefined)[],
  url: string,
  store: SchemaStore,
): boolean {
  if (linksFrom === undefined) return true
  if (named.length === 0 && sameOrigin(linksFrom.url, url)) return true
  return (
    store.isFromCaller(linksFrom.location) &&
    !named.some((node) => node === undefined || describesLinks(node))
  )
}

export function isSameRootSchema(schema: RootSchema | undefined, other: RootSchema | undefined): boolean {
  return (
    schema?.node === other?.node &&
    schema?.validates === other?.validates &&
    schema?.givesLinks === other?.givesLinks
  )
}
