import type { Issue } from '../errors.js'
import type { Key } from '../json/pointer.js'
import type { KeywordStep, SchemaNode } from '../validator/compile/schema-node.js'
import type { InstanceLocation } from '../validator/evaluate/instance-location.js'
import { Traversal, type Visitor } from '../validator/evaluate/traversal.js'
import { parentsIn, TraversalFilter } from '../validator/evaluate/traversal-filter.js'
import { AttachedLink } from './attached-link.js'
import { usableValue } from './bindings.js'
import { LinkBudget } from './link-budget.js'
import type { BaseInForce, LinkContext } from './link-context.js'
import { type LinkDescription, readVariable } from './link-description.js'
import { forbids } from './link-input.js'
import { hasLinksBesideRef, linksOf } from './read-links.js'

/** Which links a collection is after. It may find more, but skips the subschemas that hold none of these. */
export interface LinkSearch {
  /** Only links with one of these rel keys. */
  readonly rels?: readonly string[]
  /** Only links whose context can be the place where the collection starts. */
  readonly atStart?: boolean
}

export interface CollectOptions extends LinkSearch {
  /** The instance is known to be valid. */
  readonly valid?: boolean
  /** When no branch of a choice passes: those whose links apply all the same. */
  readonly unmatched?: Visitor['unmatched']
  /** For collections that are parts of one search. */
  readonly budget?: LinkBudget
}

/** Where in a schema the links are. */
class LinkMap {
  readonly descriptions: readonly LinkDescription[]
  readonly rels: ReadonlySet<string>
  readonly problems: readonly Issue[]
  readonly anywhere: TraversalFilter
  /** No other schema can give the root's instance a link, so finding those takes no traversal. */
  readonly isRootAlone: boolean
  readonly #nowhere: TraversalFilter
  readonly #hasAnchors: boolean
  readonly #filters = new Map<string, TraversalFilter>()

  constructor(readonly root: SchemaNode) {
    const found = [...root.memo(parentsIn).keys()].map(linksOf)
    this.descriptions = found.flatMap((links) => links.descriptions)
    this.rels = new Set(this.descriptions.map(({ relKey }) => relKey))
    this.problems = found.flatMap((links) => links.problems)
    this.#hasAnchors = this.descriptions.some(isAnchored)
    this.#nowhere = new TraversalFilter(root, () => false)
    this.anywhere = new TraversalFilter(root, (node) => linksOf(node).descriptions.length > 0)
    this.isRootAlone = !this.#hasAnchors && !this.anywhere.stepsOf(root).some(({ inPlace }) => inPlace)
  }

  /** What is worth entering below the place where a collection starts. */
  below({ rels, atStart = false }: LinkSearch): TraversalFilter {
    if (rels === undefined && !atStart) return this.anywhere
    // The usual case for follow(): only the root's links are wanted, and no part gives it any.
    if (atStart && !this.#hasAnchors) return this.#nowhere
    const present = rels?.filter((rel) => this.rels.has(rel))
    const key = `${atStart} ${present?.join(' ') ?? '*'}`
    const isSought = (description: LinkDescription): boolean =>
      (present?.includes(description.relKey) ?? true) && (!atStart || isAnchored(description))
    const filter =
      this.#filters.get(key) ??
      new TraversalFilter(this.root, (node) => linksOf(node).descriptions.some(isSought))
    this.#filters.set(key, filter)
    return filter
  }
}

function isAnchored({ anchor, anchorPointer }: LinkDescription): boolean {
  return (anchorPointer ?? anchor) !== undefined
}

const createLinkMap = (root: SchemaNode): LinkMap => new LinkMap(root)

export function linkMapOf(root: SchemaNode): Pick<LinkMap, 'descriptions' | 'rels' | 'problems'> {
  return root.memo(createLinkMap)
}

class LinkCollector implements Visitor<BaseInForce | undefined> {
  readonly links: AttachedLink[] = []
  readonly unmatched: Visitor['unmatched']
  readonly #budget: LinkBudget
  readonly #anywhere: TraversalFilter
  readonly #below: TraversalFilter
  #current: TraversalFilter
  /** By depth: the places on the way to the current one, and the schema that was first entered at each. */
  readonly #places: InstanceLocation[] = []
  readonly #outermost: SchemaNode[] = []

  constructor(
    map: LinkMap,
    readonly context: LinkContext,
    collection: CollectOptions,
  ) {
    this.#budget = collection.budget ?? new LinkBudget(context)
    this.#anywhere = map.anywhere
    this.#below = map.below(collection)
    this.#current = map.anywhere
    this.unmatched = collection.unmatched
  }

  wants(node: SchemaNode, _value: unknown, key?: Key): boolean {
    return (key === undefined ? this.#current : this.#below).has(node)
  }

  stepsOf(node: SchemaNode): readonly KeywordStep[] {
    if (this.#current === this.#below) return this.#below.stepsOf(node)
    const below = this.#below.stepsOf(node)
    return this.#anywhere.stepsOf(node).filter((step) => step.inPlace || below.includes(step))
  }

  enter(node: SchemaNode, place: InstanceLocation, outer: BaseInForce | undefined): BaseInForce | undefined {
    if (this.#places[place.depth] !== place) {
      this.#places[place.depth] = place
      this.#outermost[place.depth] = node
    }
    const { descriptions, base: template } = linksOf(node)
    const base = template === undefined ? outer : { template, place, outer }
    for (const description of descriptions) {
      if (!applies(description, place)) continue
      const link = new AttachedLink(description, place, base, this.context, this.#budget)
      if (description.relKey === 'self') {
        link.instanceSchema = this.#outermost[place.depth]
        if (description.dialect.relativeTo === 'self') this.context.addSelf(link)
      }
      this.links.push(link)
    }
    return base
  }

  leave(): void {
    this.#current = this.#below
  }
}

/** False if a `templateRequired` variable can get no value, or the `anchorPointer` leads above the root. */
function applies(description: LinkDescription, place: InstanceLocation): boolean {
  const { requiredVariables, anchorPointer, inputSchema } = description
  for (const name of requiredVariables) {
    const value = readVariable(description, { name, written: name }, place)
    if (usableValue(description, name, value) !== undefined) continue
    const schema = inputSchema?.usable()
    if (inputSchema === undefined || (schema !== undefined && forbids(schema, name))) return false
  }
  return anchorPointer?.up === undefined || anchorPointer.up <= place.depth
}

/** Whether a schema has a link description at any depth. */
export function describesLinks(root: SchemaNode): boolean {
  return linkMapOf(root).descriptions.length > 0
}

/** The links that a schema gives the instance at a place, in document order. */
export function collectLinks(
  root: SchemaNode,
  start: InstanceLocation,
  context: LinkContext,
  collection: CollectOptions = {},
): AttachedLink[] {
  const map = root.memo(createLinkMap)
  if (map.anywhere.isEmpty) return []
  if (collection.atStart && map.isRootAlone) {
    const collector = new LinkCollector(map, context, collection)
    collector.enter(root, start, undefined)
    return collector.links
  }
  // Draft-04 resolves a link against the self links above it, so those are needed with any other.
  const { rels, atStart } = collection
  const search = rels && !atStart ? { ...collection, rels: [...rels, 'self'] } : collection
  return root.guard.run(() => {
    const collector = new LinkCollector(map, context, search)
    new Traversal(collector, root.guard, collection.valid).run(root, start, undefined)
    return collector.links
  }, undefined)
}

/** A schema's own links, with no instance. */
export function ownLinks(root: SchemaNode, start: InstanceLocation, context: LinkContext): AttachedLink[] {
  // Links beside a reference are written to replace those of the same name in its target.
  const replacing = hasLinksBesideRef(root) ? linksOf(root).descriptions : []
  const isReplaced = (description: LinkDescription): boolean =>
    !replacing.includes(description) &&
    replacing.some(({ title, relKey }) => title === description.title && relKey === description.relKey)
  const budget = new LinkBudget(context)
  let base: BaseInForce | undefined
  return root.conjuncts.flatMap((node) => {
    const { descriptions, base: template } = linksOf(node)
    if (template !== undefined) base = { template, place: start, outer: base }
    return descriptions
      .filter((description) => !isReplaced(description))
      .map((description) => new AttachedLink(description, start, base, context, budget))
  })
}
