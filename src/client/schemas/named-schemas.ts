import type { HeaderLink } from '../../http/link-header.js'
import { parseMediaType } from '../../http/media-type.js'
import type { HeaderMap } from '../../http/messages.js'
import { escapeHeaderBytes } from '../../http/url.js'
import { resolveAgainst, resolveUri } from '../../json/uri.js'
import { isString, member } from '../../json/value.js'
import { relKeyOf } from '../../links/link-description.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'

/** A schema that a response names for itself. */
export interface NamedSchema {
  readonly uri: string
  /** How it was named, which decides whether failing to load it is an error. */
  readonly by: 'describedby' | 'schema' | 'profile' | '$schema'
}

/** The schemas that a response names: in `Link`, in `Content-Type`, and in its body. */
export function namedSchemas(
  url: string,
  headers: HeaderMap,
  links: readonly HeaderLink[],
  data: unknown,
): NamedSchema[] {
  const named: NamedSchema[] = []
  const add = (reference: string, by: NamedSchema['by']): void => {
    const uri = resolveAgainst(reference, url) ?? reference
    const index = named.findIndex((other) => other.uri === uri)
    // Of two ways of naming one schema, the stricter counts.
    if (index < 0) named.push({ uri, by })
    else if (by !== 'profile') named[index] = { uri, by }
  }
  for (const { target, rels, params } of links) {
    const isAboutThis = params.anchor === undefined || resolveUri(params.anchor, url) === url
    if (isAboutThis && rels.some((rel) => relKeyOf(rel) === 'describedby')) {
      add(escapeHeaderBytes(target), 'describedby')
    }
  }
  const contentType = headers['content-type']
  if (contentType !== undefined && /(?:schema|profile|describedby)\s*=/i.test(contentType)) {
    const { params } = parseMediaType(contentType)
    for (const by of ['schema', 'describedby', 'profile'] as const) {
      for (const reference of params[by]?.match(/\S+/g) ?? []) add(reference, by)
    }
  }
  const inBody = member(data, '$schema')
  if (isString(inBody)) add(inBody, '$schema')
  return named
}

/** Of the schemas that have a `pathStart`, keeps those with the longest one that the URL starts with. */
export function pickByPathStart(nodes: SchemaNode[], url: string): SchemaNode[] {
  if (nodes.every((node) => node.memo(pathStartOf) === null)) return nodes
  const lengths = nodes.map((node) => {
    const pathStart = node.memo(pathStartOf)
    if (pathStart === null) return undefined
    // Draft-03 resolves it against the instance, draft-04 against the schema.
    const starts = [url, node.location.base].map((base) => resolveUri(pathStart, base))
    return starts.find((start) => start !== undefined && url.startsWith(start))?.length ?? -1
  })
  const longest = Math.max(0, ...lengths.map((length) => length ?? 0))
  return nodes.filter((_, index) => lengths[index] === undefined || lengths[index] === longest)
}

function pathStartOf(node: SchemaNode): string | null {
  // Not through allOf or extends: a schema does not take over the path of one that it builds on.
  const isAlias = node.steps.length === 1 && node.steps[0]?.keyword.startsWith('$') === true
  const own = node.keyword('pathStart')
  if (isString(own)) return own
  return isAlias && node.children[0] ? pathStartOf(node.children[0]) : null
}
