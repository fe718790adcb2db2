import type { Snapshot } from '../../client/navigation/snapshot.js'
import { withoutQuery } from '../../http/url.js'
import { percentDecode } from '../../json/pointer.js'
import { pathIndex } from '../../json/uri.js'
import { isString } from '../../json/value.js'
import { type Shape, shapeOf } from '../../model/shape.js'

/** A name that resources of one sort share: their schema's, or else the path of `url` without its ids. */
export function kindOf(resource: Snapshot, url: string): string {
  return resource.nodes.map((node) => node.memo(nameOfNode)).find(Boolean) ?? pathPattern(url)
}

const nameOfNode = (node: Snapshot['nodes'][number]): string => nameOf(shapeOf(node))

/** Empty if the schema has no name. */
function nameOf(shape: Shape): string {
  const itemName = ownName(shape.items)
  return titleOf(shape) ?? (itemName ? `${itemName} list` : ownName(shape))
}

function ownName(shape: Shape): string {
  const uri = shape.origin?.location?.fullUri ?? ''
  const [, definition, file] =
    /(?:\/definitions|\/\$defs|#\/components\/schemas)\/([^/]+)$|^[^?#]*\/([^/?#]+?)(?:\.json)?#$/.exec(
      uri,
    ) ?? []
  return titleOf(shape) ?? percentDecode(definition ?? file ?? '')
}

function titleOf(shape: Shape): string | undefined {
  return shape.keywords('title').find(isString)
}

export function pathOf(url: string): string {
  return withoutQuery(url.slice(pathIndex(url)))
}

/** The path with `{id}` for each segment that has a digit, but for a version such as `v2`. */
export function pathPattern(url: string): string {
  return pathOf(url).replace(/(?<=\/)(?!v\d+(?:\/|$))[^/]*\d[^/]*/g, '{id}')
}
