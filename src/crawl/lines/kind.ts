import type { Snapshot } from '../../client/navigation/snapshot.js'
import { withoutQuery } from '../../http/url.js'
import { percentDecode } from '../../json/pointer.js'
import { pathIndex } from '../../json/uri.js'
import { isString } from '../../json/value.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'

/** A name that resources of one sort share: their schema's, or else the path of `url` without its ids. */
export function kindOf(resource: Snapshot, url: string): string {
  const names = resource.nodes.map((node) => node.memo(nameOf))
  return names.find(Boolean) ?? pathPattern(url)
}

/** Empty if the schema has no name. */
function nameOf(node: SchemaNode): string {
  const items = node.resolved.subschema('items')
  const itemName = items && ownName(items)
  return titleOf(node) ?? (itemName ? `${itemName} list` : ownName(node))
}

function ownName(node: SchemaNode): string {
  const { fullUri } = node.resolved.location
  const [, definition, file] =
    /\/(?:definitions|\$defs)\/([^/]+)$|^[^?#]*\/([^/?#]+?)(?:\.json)?#$/.exec(fullUri) ?? []
  return titleOf(node) ?? percentDecode(definition ?? file ?? '')
}

function titleOf(node: SchemaNode): string | undefined {
  return node.conjuncts.map((each) => each.keyword('title')).find(isString)
}

function pathPattern(url: string): string {
  return withoutQuery(url.slice(pathIndex(url))).replace(/(?<=\/)(?!v\d+(?:\/|$))[^/]*\d[^/]*/g, '{id}')
}
