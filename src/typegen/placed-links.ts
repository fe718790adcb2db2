import { formatPointer } from '../json/pointer.js'
import type { AnswerLink } from '../links/answers.js'
import { USUAL_ARRAY_NAMES } from '../links/formats/body-parts.js'
import { type LinkDescription, methodOf } from '../links/link-description.js'
import { layoutOf } from '../model/layout.js'
import type { Shape } from '../model/shape.js'
import { ANY_JSON, ARRAY } from '../validator/json-types.js'
import type { Reach } from './reach.js'

/** A link description, and a place in an instance that it may be attached to. */
export interface PlacedLink {
  readonly link: LinkDescription
  /** The schema of the value at that place, which fills the link's variables. */
  readonly holder: Shape
  /** The keys that lead there. Every item is at index 0. */
  readonly path: readonly string[]
  /** How many arrays lie on the way. */
  readonly arrays: number
  /** Set for a link that an API gives an answer: what it fills in. */
  readonly filled?: Pick<AnswerLink<unknown>, 'values' | 'body'>
}

/** What `items()` finds on a page. */
interface ItemSources {
  readonly links: readonly PlacedLink[]
  /** Pointers to the parts that are items; none if the page is itself their array, or has none. */
  readonly elements: readonly string[]
}

/** Without a bound, every schema of a long chain would search all the others. */
const MAX_DEPTH = 8

/** Finds the links that an instance of a schema may have, those that its parts give it included. */
export class PlacedLinks {
  /** The schemas that lead to an `item` link or an `anchorPointer`: only those give links to an enclosing value. */
  readonly #worthEntering: ReadonlySet<Shape>
  /** The schemas that are known to describe whole documents, which an absolute `anchorPointer` starts at. */
  readonly #ofDocuments: ReadonlySet<Shape>

  constructor(readonly schemas: Reach) {
    this.#worthEntering = schemas.leadingTo(({ ownLinks }) =>
      ownLinks.descriptions.some(({ relKey, anchorPointer }) => relKey === 'item' || anchorPointer),
    )
    const starts = [schemas.root, ...schemas.definitions, ...schemas.ofLinks.keys()]
    this.#ofDocuments = new Set(starts.flatMap(({ applicable }) => applicable))
  }

  /** The links whose context is the instance itself. */
  ownedBy(shape: Shape): PlacedLink[] {
    return this.#within(shape).filter(({ link: { anchorPointer }, path }) => {
      if (anchorPointer === undefined) return path.length === 0
      const { up, keys } = anchorPointer
      return keys?.length === 0 && (up === undefined ? this.#ofDocuments.has(shape) : up === path.length)
    })
  }

  /** As client/paging/page-items.ts finds them. */
  itemsOf(page: Shape): ItemSources {
    // An `item` link on the page itself is a template for any item, unless the page fills its variables.
    const isFilled = ({ anchorPointer, href }: LinkDescription): boolean =>
      anchorPointer === undefined && href.variables.every(({ name }) => page.required.has(name))
    const isItem = ({ link, path }: PlacedLink): boolean =>
      link.relKey === 'item' && methodOf(link) === 'GET' && (path.length > 0 || isFilled(link))
    const own = this.ownedBy(page).filter(isItem)
    const links = own.length > 0 ? own : this.#within(page).filter((each) => isItem(each) && each.arrays < 2)
    const attached = links.map(({ path }) => path).filter((path) => path.length > 0)
    const parts = this.schemas.ofLinks.get(page)?.link.href.parts ?? []
    const href = parts.map((part) => (typeof part === 'string' ? part : `{${part.operator.symbol}}`)).join('')
    const paths = attached.length > 0 ? attached : listsIn(page, href).map((path) => [...path, '0'])
    return { links, elements: paths.map(formatPointer) }
  }

  #within(root: Shape): PlacedLink[] {
    const found: PlacedLink[] = []
    const pending = new Map<Shape, Pick<PlacedLink, 'path' | 'arrays'>>([[root, { path: [], arrays: 0 }]])
    for (const [holder, { path, arrays }] of pending) {
      for (const link of holder.applicable.flatMap(({ ownLinks }) => ownLinks.descriptions)) {
        found.push({ link, holder, path, arrays })
      }
      if (path.length === MAX_DEPTH) continue
      for (const { key = '0', shape, inArray } of holder.members) {
        if (!this.#worthEntering.has(shape) || pending.has(shape)) continue
        pending.set(shape, { path: [...path, key], arrays: arrays + Number(inArray) })
      }
    }
    return found
  }
}

/** The paths at which a page without `item` links may have its list. `href` leads to the page, and may name the list. */
function listsIn(page: Shape, href: string): (readonly string[])[] {
  const isList = ({ types, members }: Shape): boolean =>
    (types & ARRAY) !== 0 && (types !== ANY_JSON || members.some(({ inArray }) => inArray))
  const names = page.members.flatMap(({ key, shape, inArray }) =>
    key !== undefined && !inArray && isList(shape) ? [key] : [],
  )
  const usual = USUAL_ARRAY_NAMES.find((name) => names.includes(name))
  if (usual !== undefined) return [[usual]]
  const { list, path } = layoutOf(page, href.replace(/\{?\?.*/s, ''))
  return list === 'array' && path.length === 1 ? [path] : names.map((name) => [name])
}
