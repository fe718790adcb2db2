import type { AttachedLink } from '../../links/attached-link.js'
import type { LinkSchema } from '../../links/link-schema.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { SchemaLocation } from '../../validator/documents/schema-location.js'
import type { GoOptions } from '../options.js'
import type { SchemaStore } from '../schemas/schema-store.js'

/** A schema that a response is expected to match, whatever it says of itself. It loads when it is needed. */
export interface Expectation {
  peek(store: SchemaStore): SchemaNode | undefined
  load(store: SchemaStore, signal?: AbortSignal): Promise<SchemaNode>
  /**
   * `always`: the response must match. `if-valid`: the schema applies only if it does. `fallback`: the same, but only
   * to a response that names no schema. `none`: the schema only gives links.
   */
  readonly demand: 'always' | 'if-valid' | 'fallback' | 'none'
  /** Set if a document expects it rather than the caller. `mayGiveLinks` then decides whether it gives links. */
  readonly linksFrom: { readonly url: string; readonly location: SchemaLocation } | undefined
}

export function expectedByCaller(schema: NonNullable<GoOptions['schema']>): Expectation {
  return {
    peek: (store) => store.peekDocument(schema),
    load: (store, signal) => store.given(schema, signal),
    demand: 'always',
    linksFrom: undefined,
  }
}

/** The schema that an API has for a response. */
export function expectedByApi(schema: LinkSchema): Expectation {
  return {
    peek: (store) => store.peekLinkSchema(schema),
    load: (store, signal) => store.ofLink(schema, signal),
    demand: 'always',
    linksFrom: undefined,
  }
}

/** A link's `targetSchema`, if it has one. With a contract, that depends on the status, and the API says which. */
export function expectedByLink(
  { description, context }: AttachedLink,
  demand: Expectation['demand'] = 'always',
): Expectation | undefined {
  const targetSchema = description.contract ? undefined : description.targetSchema
  return (
    targetSchema && {
      peek: (store) => store.peekLinkSchema(targetSchema),
      load: (store, signal) => store.ofLink(targetSchema, signal),
      demand,
      linksFrom: { url: context.uri, location: targetSchema.location },
    }
  )
}

/** A schema that already describes something in the document at `url`. */
export function expectedAgain(node: SchemaNode, url: string, demand: Expectation['demand']): Expectation {
  return { peek: () => node, load: async () => node, demand, linksFrom: { url, location: node.location } }
}

/** A `self` link without a `targetSchema` leads to the thing that has it, which is likely to have the same schema. */
export function fallbackSchemaOf(
  { instanceSchema, description }: AttachedLink,
  url: string,
): SchemaNode | undefined {
  return description.targetSchema !== undefined || url.includes('#') ? undefined : instanceSchema?.resolved
}

export function expectedBySelf(link: AttachedLink, url: string): Expectation | undefined {
  const node = fallbackSchemaOf(link, url)
  return node && expectedAgain(node, link.context.uri, 'fallback')
}

/** Whether it takes a look at the response's data to know if the schema applies. */
export function isTentative({ demand }: Expectation): boolean {
  return demand === 'if-valid' || demand === 'fallback'
}
