import type { AttachedLink } from '../links/attached-link.js'
import { collectLinks, linkMapOf } from '../links/collect-links.js'
import { LinkContext } from '../links/link-context.js'
import type { LinkDescription } from '../links/link-description.js'
import { InstanceLocation } from '../validator/evaluate/instance-location.js'
import type { Shape } from './shape.js'

/** The link descriptions of a shape and of its parts, at any depth. */
export function descriptionsIn({ nodes }: Shape): LinkDescription[] {
  return nodes.flatMap((node) => linkMapOf(node).descriptions)
}

/** The links that a shape gives a value at a URL, as far as they are wanted. */
export function linksIn(
  shape: Shape,
  value: unknown,
  url: string,
  isWanted: (link: LinkDescription) => boolean,
): AttachedLink[] {
  const rels = descriptionsIn(shape)
    .filter(isWanted)
    .map(({ relKey }) => relKey)
  if (rels.length === 0) return []
  return shape.nodes
    .flatMap((node) => {
      const context = new LinkContext(url, undefined, node.environment.limits)
      return collectLinks(node, new InstanceLocation(value), context, { rels: [...new Set(rels)] })
    })
    .filter(({ description }) => isWanted(description))
}
