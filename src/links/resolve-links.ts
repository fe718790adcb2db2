import { invalidOption } from '../errors.js'
import { resolveUri } from '../json/uri.js'
import { InstanceLocation } from '../validator/evaluate/instance-location.js'
import { Schema } from '../validator/schema.js'
import { collectLinks } from './collect-links.js'
import type { Link } from './link.js'
import { LinkContext } from './link-context.js'

/** The options of `resolveLinks`. */
export interface ResolveOptions {
  /** A URL to which every relative `href` is appended, keeping its path. */
  readonly apiRoot?: string | URL | undefined
}

/**
 * Every link that a schema gives a document, in document order. `uri` is where the document came from.
 *
 * @example
 * const schema = await new SchemaRegistry().compile({ links: [{ rel: 'self', href: '/books/{id}' }] })
 * resolveLinks(schema, { id: 7 }, 'https://shop.example/')[0]?.href // 'https://shop.example/books/7'
 */
export function resolveLinks(
  schema: Schema,
  value: unknown,
  uri: string | URL,
  { apiRoot }: ResolveOptions = {},
): Link[] {
  if (!(schema instanceof Schema)) {
    throw invalidOption(
      'resolveLinks needs a compiled schema',
      'Pass the result of `await registry.compile(document)`.',
    )
  }
  const absolute = resolveUri(String(uri))
  if (absolute === undefined) {
    throw invalidOption(`resolveLinks needs the document's absolute URI, not "${uri}"`)
  }
  const root = apiRoot === undefined ? undefined : resolveUri(String(apiRoot), absolute)
  if (apiRoot !== undefined && root === undefined) {
    throw invalidOption(`apiRoot must be a URL, not "${apiRoot}"`)
  }
  const { limits } = schema.node.environment
  return collectLinks(schema.node, new InstanceLocation(value), new LinkContext(absolute, root, limits))
}
