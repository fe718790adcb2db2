import type { Arrow, Box } from './api-map.js'
import { OTHER_KINDS } from './kind-graph.js'
import { shortened } from './wording.js'

/** The arrows between two boxes, which are drawn as one line. */
export interface Connector {
  readonly left: Box
  readonly right: Box
  forward?: Arrow
  backward?: Arrow
}

export interface Label {
  readonly arrow: Arrow
  readonly text: string
}

/** What the crawl found first is on the left, so the map reads from the start outwards and has no cycle. */
export function connectorsOf(boxes: readonly Box[], arrows: readonly Arrow[]): Connector[] {
  const order = boxes.toSorted((first, second) => lateness(first) - lateness(second))
  const connectors: Connector[] = []
  for (const arrow of arrows) {
    const isForward = order.indexOf(arrow.from) < order.indexOf(arrow.to)
    const [left, right] = isForward ? [arrow.from, arrow.to] : [arrow.to, arrow.from]
    const known = connectors.find((each) => each.left === left && each.right === right)
    const connector = known ?? { left, right }
    if (known === undefined) connectors.push(connector)
    connector[isForward ? 'forward' : 'backward'] = arrow
  }
  return connectors
}

function lateness({ isBroken, name }: Box): number {
  return isBroken ? 2 : Number(name === OTHER_KINDS)
}

export function labelsOf({ forward, backward }: Connector): Label[] {
  return [
    ...(forward ? [{ arrow: forward, text: `${relsOf(forward)} →` }] : []),
    ...(backward ? [{ arrow: backward, text: `← ${relsOf(backward)}` }] : []),
  ]
}

/** A rel that is a URI goes by its last segment. */
function relsOf({ rels }: Arrow): string {
  const names = [...rels.keys()].map(
    (rel) => rel.slice(Math.max(rel.lastIndexOf('/'), rel.lastIndexOf('#')) + 1) || rel,
  )
  return shortened(names.join(', '), 20)
}
