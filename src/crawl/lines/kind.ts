import type { Snapshot } from '../../client/navigation/snapshot.js'
import { percentDecode } from '../../json/pointer.js'
import { isString } from '../../json/value.js'
import { type Shape, shapeOf } from '../../model/shape.js'
import { pathWithoutIds } from '../url-paths.js'

const DEFINITION_NAME = /(?:\/definitions|\/\$defs|#\/components\/schemas)\/([^/]+)$/
const FILE_NAME = /^[^?#]*\/([^/?#]+?)(?:\.json)?#$/

/** A name that resources of one sort share: their schema's, or else the path of `url` without its ids. */
export function kindOf(resource: Snapshot, url: string): string {
  return resource.nodes.map((node) => node.memo(nameOfNode)).find(Boolean) ?? pathWithoutIds(url)
}

const nameOfNode = (node: Snapshot['nodes'][number]): string => nameOf(shapeOf(node))

/** Empty if the schema has no name. */
function nameOf(shape: Shape): string {
  const itemName = ownName(shape.items)
  return titleOf(shape) ?? (itemName ? `${itemName} list` : ownName(shape))
}

function ownName(shape: Shape): string {
  const uri = shape.origin?.location?.fullUri ?? ''
  const [, name = ''] = FILE_NAME.exec(uri) ?? DEFINITION_NAME.exec(uri) ?? []
  return titleOf(shape) ?? percentDecode(name)
}

function titleOf(shape: Shape): string | undefined {
  return shape.keywords('title').find(isString)
}
