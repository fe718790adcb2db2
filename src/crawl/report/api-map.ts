import { type Kind, OTHER_KINDS } from './kind-graph.js'

export interface Box extends Omit<Kind, 'rels'> {
  /** The rels by which resources of this kind link to each other. */
  readonly ownRels: Set<string>
}

export interface Arrow {
  readonly from: Box
  readonly to: Box
  /** How many links have each rel. */
  readonly rels: Map<string, number>
  /** Whether the crawl found resources along it, rather than only links to those it knew. */
  isPath: boolean
}

/** As much of the kinds and their links as one drawing can show. */
export interface ApiMap {
  readonly boxes: readonly Box[]
  readonly arrows: readonly Arrow[]
  /** The boxes that no arrow touches, which need no layout. A crawl from a schema has many. */
  readonly islands: readonly Box[]
  readonly mergedKinds: number
  readonly omittedArrows: number
}

const MOST_BOXES = 24
const MOST_ARROWS = 48
const MOST_ISLANDS = 40

/** Keeps the start, the faults and the commonest kinds, and makes one box of the rest. */
export function toApiMap(kinds: readonly Kind[]): ApiMap {
  const isOnlyStart = kinds.filter(({ isStart }) => isStart).length === 1
  const rank = ({ isStart, isBroken, invalid }: Kind): number =>
    isBroken || (isStart && isOnlyStart) ? 2 : Math.sign(invalid)
  const ranked = kinds
    .filter(({ name }) => name !== OTHER_KINDS)
    .sort((first, second) => rank(second) - rank(first) || second.count - first.count)
  const linked = linkedKinds(kinds)
  const kept = new Set([
    ...ranked
      .filter((kind) => linked.has(kind))
      .slice(0, linked.size > MOST_BOXES ? MOST_BOXES - 1 : MOST_BOXES),
    ...ranked.filter((kind) => !linked.has(kind)).slice(0, MOST_ISLANDS),
  ])
  const others: Box = {
    name: OTHER_KINDS,
    isBroken: false,
    isStart: false,
    count: 0,
    invalid: 0,
    ownRels: new Set(),
  }
  const boxes = new Map<Kind, Box>()
  for (const kind of kinds) {
    boxes.set(kind, kept.has(kind) ? { ...kind, ownRels: new Set() } : others)
    if (kept.has(kind)) continue
    others.count += kind.count
    others.invalid += kind.invalid
  }
  const arrows = arrowsBetween(boxes)
  const weight = ({ to, isPath }: Arrow): number => 2 * Number(isPath) + Number(to.isBroken)
  const heaviest = new Set(
    arrows.toSorted((first, second) => weight(second) - weight(first)).slice(0, MOST_ARROWS),
  )
  const touched = new Set([...heaviest].flatMap(({ from, to }) => [from, to]))
  const all = [...new Set(boxes.values())]
  return {
    boxes: all.filter((box) => touched.has(box)),
    islands: all.filter((box) => !touched.has(box)),
    arrows: arrows.filter((arrow) => heaviest.has(arrow)),
    mergedKinds: kinds.length - kept.size,
    omittedArrows: arrows.length - heaviest.size,
  }
}

function linkedKinds(kinds: readonly Kind[]): Set<Kind> {
  const linked = new Set<Kind>()
  for (const from of kinds) {
    for (const { targets } of from.rels.values()) {
      for (const to of targets.keys()) if (to !== from) linked.add(from).add(to)
    }
  }
  return linked
}

function arrowsBetween(boxes: ReadonlyMap<Kind, Box>): Arrow[] {
  const arrows: Arrow[] = []
  for (const [{ rels }, from] of boxes) {
    for (const [rel, { targets, found }] of rels) {
      for (const [kind, count] of targets) {
        const to = boxes.get(kind) ?? from
        if (to === from) {
          if (rel !== 'self') from.ownRels.add(rel)
          continue
        }
        const known = arrows.find((each) => each.from === from && each.to === to)
        const arrow = known ?? { from, to, rels: new Map<string, number>(), isPath: false }
        if (known === undefined) arrows.push(arrow)
        arrow.rels.set(rel, (arrow.rels.get(rel) ?? 0) + count)
        arrow.isPath ||= found.has(kind)
      }
    }
  }
  return arrows
}
