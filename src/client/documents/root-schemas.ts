import { sameOrigin } from '../../json/uri.js'
import { describesLinks } from '../../links/collect-links.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { pickByPathStart } from '../schemas/named-schemas.js'
import type { SchemaStore } from '../schemas/schema-store.js'
import type { Description } from './described-value.js'
import type { Expectation } from './expectation.js'

/** A schema of a whole body, and what it is there for. */
export type RootSchema = Omit<Description, 'place'>

/** The roles of the schemas that a response names, less those that failed to load. */
export function namedRootSchemas(nodes: readonly (SchemaNode | undefined)[], url: string): RootSchema[] {
  const loaded = nodes.filter(
    (node, index): node is SchemaNode => node !== undefined && nodes.indexOf(node) === index,
  )
  return pickByPathStart(loaded, url).map((node) => ({ node, validates: true, givesLinks: true }))
}

/** The role of an expected schema beside those that the response names; none if it is one of them. */
export function expectedRootSchema(
  expectation: Expectation | undefined,
  node: SchemaNode | undefined,
  named: readonly RootSchema[],
  url: string,
  store: SchemaStore,
): RootSchema | undefined {
  if (expectation === undefined || node === undefined) return undefined
  if (named.some((role) => role.node === node)) return undefined
  const givesLinks = mayGiveLinks(
    expectation,
    named.map((role) => role.node),
    url,
    store,
  )
  return { node, validates: expectation.demand !== 'none', givesLinks }
}

/** Whether an expected schema gives links to the response at `url`. Undefined in `named` is one not at hand. */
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

export function isSameRootSchema(role: RootSchema | undefined, other: RootSchema | undefined): boolean {
  return (
    role?.node === other?.node &&
    role?.validates === other?.validates &&
    role?.givesLinks === other?.givesLinks
  )
}
