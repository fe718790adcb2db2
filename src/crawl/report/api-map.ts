import { labellerFor } from './box-labels.js'
import type { Kind } from './kind-graph.js'
import { elementsOfLists } from './list-elements.js'

/** A kind of resource together with its lists. */
export interface Box {
  readonly name: string
  /** The name as the map shows it. */
  readonly label: string
  readonly isBroken: boolean
  /** The box from which the crawl first came here, and by which rel. */
  readonly via: { readonly box: Box; readonly rel: string } | undefined
  count: number
  lists: number
  invalid: number
  unchecked: number
  /** The rels by which its resources link to each other. */
  readonly ownRels: Set<string>
  readonly arrows: Map<Box, Arrow>
}

export interface Arrow {
  readonly from: Box
  readonly to: Box
  /** How many links have each rel. */
  readonly rels: Map<string, number>
}

/** The rels between a list and its elements, which go without saying inside a box. */
const LIST_RELS: ReadonlySet<string> = new Set(['self', 'item', 'collection', 'instances'])

/** The boxes of a map, each after the one from which it was found. */
export function toBoxes(kinds: readonly Kind[]): Box[] {
  const elements = elementsOfLists(kinds)
  const labelOf = labellerFor(kinds.map(({ name }) => name))
  const boxOf = new Map<Kind, Box>()
  const boxes = new Set<Box>()
  for (const kind of kinds) {
    const element = elements.get(kind) ?? kind
    const box =
      boxOf.get(element) ??
      emptyBox(element.name, labelOf(element.name), kind, kind.via && boxOf.get(kind.via.kind))
    boxOf.set(element, box).set(kind, box)
    boxes.add(box)
    box[element === kind ? 'count' : 'lists'] += kind.count
    box.invalid += kind.invalid
    box.unchecked += kind.unchecked
  }
  for (const [{ rels }, from] of boxOf) {
    for (const [rel, targets] of rels) {
      for (const [kind, count] of targets) addLinks(from, boxOf.get(kind) ?? from, rel, count)
    }
  }
  return [...boxes]
}

/** Whether the crawl first came to the arrow's target along it. */
export function foundItsTarget({ from, to }: Arrow): boolean {
  return to.via?.box === from
}

function emptyBox(name: string, label: string, { isBroken, via }: Kind, parent: Box | undefined): Box {
  return {
    name,
    label,
    isBroken,
    via: via && parent && { box: parent, rel: via.rel },
    count: 0,
    lists: 0,
    invalid: 0,
    unchecked: 0,
    ownRels: new Set(),
    arrows: new Map(),
  }
}

function addLinks(from: Box, to: Box, rel: string, count: number): void {
  if (to === from) {
    if (!LIST_RELS.has(rel)) from.ownRels.add(rel)
    return
  }
  const arrow = from.arrows.get(to) ?? { from, to, rels: new Map<string, number>() }
  arrow.rels.set(rel, (arrow.rels.get(rel) ?? 0) + count)
  from.arrows.set(to, arrow)
}
