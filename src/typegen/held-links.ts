import { USUAL_ARRAY_NAMES } from '../links/formats/body-parts.js'
import { type LinkDescription, methodOf } from '../links/link-description.js'
import { linksOf } from '../links/read-links.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import { InstanceLocation } from '../validator/evaluate/instance-location.js'
import { ARRAY } from '../validator/json-types.js'
import type { HeldLink } from './input-types.js'
import type { Reach } from './reach.js'
import { ANY_JSON, applicableWith, membersOf, requiredOf, typesOf } from './shape.js'

/** A link description, and a place in an instance that it may be attached to. */
export interface PlacedLink extends HeldLink {
  /** Every item is at index 0. */
  readonly place: InstanceLocation
  /** How many arrays lie on the way there. */
  readonly arrays: number
}

/** What `items()` finds on a page. */
export interface Items {
  readonly links: readonly PlacedLink[]
  /** Pointers to the parts that are items; none if the page is itself their array, or has none. */
  readonly elements: readonly string[]
}

/** Without a bound, every schema of a long chain would search all the others. */
const DEEPEST_PART = 8

/** Finds the links that an instance of a schema may have, those that its parts give it included. */
export class HeldLinks {
  /** The nodes that lead to a link which can matter to what they are in. */
  readonly #worthEntering: ReadonlySet<SchemaNode>
  /** The nodes that are known to describe whole documents, which an absolute `anchorPointer` starts at. */
  readonly #wholes: ReadonlySet<SchemaNode>

  constructor(reach: Reach) {
    this.#worthEntering = reach.leadingTo((node) =>
      linksOf(node).descriptions.some(({ relKey, anchorPointer }) => relKey === 'item' || anchorPointer),
    )
    const starts = [reach.root, ...reach.definitions, ...reach.ofLinks.keys()]
    this.#wholes = new Set(starts.flatMap(applicableWith))
  }

  /** The links whose context is the instance itself. */
  ownedBy(node: SchemaNode): PlacedLink[] {
    return this.#within(node).filter(({ link: { anchorPointer }, place }) => {
      if (anchorPointer === undefined) return place.depth === 0
      return (
        anchorPointer.pointerFrom(place) === '' && (anchorPointer.up !== undefined || this.#wholes.has(node))
      )
    })
  }

  /** As client/navigation/page-items.ts finds them. */
  itemsOf(node: SchemaNode): Items {
    // One on the page itself is a template for any item, unless the page fills it.
    const isFilled = ({ anchorPointer, href }: LinkDescription): boolean =>
      anchorPointer === undefined && href.variables.every(({ name }) => requiredOf(node).includes(name))
    const isItem = ({ link, place }: PlacedLink): boolean =>
      link.relKey === 'item' && methodOf(link) === 'GET' && (place.depth > 0 || isFilled(link))
    const own = this.ownedBy(node).filter(isItem)
    const links = own.length > 0 ? own : this.#within(node).filter((each) => isItem(each) && each.arrays < 2)
    const attached = links.filter(({ place }) => place.depth > 0).map(({ place }) => place.pointer)
    return { links, elements: attached.length > 0 ? attached : elementsOf(node) }
  }

  #within(root: SchemaNode): PlacedLink[] {
    const found: PlacedLink[] = []
    const pending = new Map([[root, { place: new InstanceLocation(undefined), arrays: 0 }]])
    for (const [holder, { place, arrays }] of pending) {
      for (const link of applicableWith(holder).flatMap((node) => linksOf(node).descriptions)) {
        found.push({ link, holder, place, arrays })
      }
      if (place.depth === DEEPEST_PART) continue
      for (const { key = '0', node, inArray } of membersOf(holder)) {
        if (!this.#worthEntering.has(node) || pending.has(node)) continue
        pending.set(node, { place: place.child(key), arrays: arrays + Number(inArray) })
      }
    }
    return found
  }
}

function elementsOf(page: SchemaNode): string[] {
  const isList = (node: SchemaNode): boolean =>
    (typesOf(node) & ARRAY) !== 0 &&
    (typesOf(node) !== ANY_JSON || membersOf(node).some((each) => each.inArray))
  const names = membersOf(page).flatMap(({ key, node, inArray }) =>
    key !== undefined && !inArray && isList(node) ? [key] : [],
  )
  const usual = USUAL_ARRAY_NAMES.find((name) => names.includes(name))
  return (usual === undefined ? names : [usual]).map(
    (name) => new InstanceLocation(undefined).at([name, 0]).pointer,
  )
}
