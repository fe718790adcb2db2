import type { Attachment } from './link-context.js'
import { valueOfVariable } from './link-description.js'

/**
 * The target of the most common kind of link, found by joining strings: a path from the root whose
 * variables all have ordinary values. Undefined for any other, which takes the general way.
 */
export function plainTarget(link: Attachment, input: ReadonlyMap<string, unknown>): string | undefined {
  const { description, place } = link
  const { href } = description
  const prefix = href.isPlainPath ? prefixOf(link) : undefined
  if (prefix === undefined) return undefined
  const values = href.variables.map((variable) => valueOfVariable(description, variable, place, input))
  return href.staysInPlace(values) ? prefix + href.expand(values, link.context) : undefined
}

function prefixOf({ description, context, base }: Attachment): string | undefined {
  if (description.definedIn === undefined) return undefined
  const apiRoot = context.apiRoot ?? description.apiRoot
  if (apiRoot?.startsWith('/')) return undefined
  if (apiRoot !== undefined) return apiRoot.endsWith('/') ? apiRoot.slice(0, -1) : apiRoot
  const mayLeaveOrigin =
    base !== undefined || (description.dialect.relativeTo === 'self' && context.hasForeignSelf)
  return mayLeaveOrigin ? undefined : context.beforePath
}
