import type { Arrow, Box } from './api-map.js'
import { shortRel, someOf } from './captions.js'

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
export function connectorsOf(boxes: readonly Box[]): Connector[] {
  const order = boxes.toSorted((first, second) => Number(first.isBroken) - Number(second.isBroken))
  const connectors: Connector[] = []
  for (const arrow of boxes.flatMap(({ arrows }) => [...arrows.values()])) {
    const isForward = order.indexOf(arrow.from) < order.indexOf(arrow.to)
    const [left, right] = isForward ? [arrow.from, arrow.to] : [arrow.to, arrow.from]
    const known = connectors.find((each) => each.left === left && each.right === right)
    const connector = known ?? { left, right }
    if (known === undefined) connectors.push(connector)
    connector[isForward ? 'forward' : 'backward'] = arrow
  }
  return connectors
}

export function labelsOf({ forward, backward }: Connector): Label[] {
  return [
    ...(forward ? [{ arrow: forward, text: `${relsOf(forward)} →` }] : []),
    ...(backward ? [{ arrow: backward, text: `← ${relsOf(backward)}` }] : []),
  ]
}

function relsOf({ rels }: Arrow): string {
  return someOf([...rels.keys()].map(shortRel), 2)
}
