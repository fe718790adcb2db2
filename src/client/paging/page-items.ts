import { LinkError, withRels } from '../../errors.js'
import { parsePointer } from '../../json/pointer.js'
import { isArray, isObject } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import { isEmpty, listAmong, membersOf, USUAL_ARRAY_NAMES } from '../../links/formats/body-parts.js'
import type { BodyPart } from '../../links/formats/link-format.js'
import { url } from '../../links/formats/url.js'
import { isBodySource } from '../../links/link-source.js'
import type { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import type { Snapshot } from '../navigation/snapshot.js'

/** An item of a page: a link to it, or the part of the page that it is. */
export type Item = AttachedLink | InstanceLocation

/** Finds the items of each page of one collection. What one page shows helps with the next, which may be empty. */
export class PageItems {
  /** Where an earlier page had its list. */
  #listPath: readonly string[] | undefined
  /** Where an earlier page had its `item` links from. If that was a schema or a header, a page without any is empty. */
  #linkSource: string | undefined

  /** Where the data does not show which of its arrays is the list, its schema may. */
  async learnFromSchema(page: Snapshot): Promise<void> {
    const isListUnknown =
      this.#listPath === undefined && this.#linkSource === undefined && isObject(page.place.value)
    if (!isListUnknown || listAmong(arraysIn(page.place)) !== undefined || page.nodes.length === 0) return
    const { listPathOf } = await import('../../model/layout.js')
    this.#listPath = listPathOf(page.nodes, new URL(page.url).pathname)
  }

  /** `embedded` asks for parts of the page in place of links. */
  of(page: Snapshot, embedded: boolean): readonly Item[] {
    const links = itemLinks(page, embedded)
    const [first] = links
    if (first === undefined)
      return this.#linkSource && !isBodySource(this.#linkSource) ? [] : this.#elements(page)
    this.#linkSource = first.source
    const items = embedded ? links.map((link) => link.place) : links
    if (!isBodySource(first.source)) return items
    // In a body format an element need not have a URL. One without is an item all the same.
    const elements =
      page.evaluated.document.stated.body?.itemsOf(page.place) ?? elementsOf(first.place.parent)
    const byPointer = new Map(links.map((link, index) => [link.attachmentPointer, items[index]]))
    const linked = elements.filter(({ pointer }) => byPointer.has(pointer))
    if (linked.length < links.length) return items
    this.#remember(page, elements[0]?.parent)
    return elements.map((each) => byPointer.get(each.pointer) ?? each)
  }

  /** The elements of the page's array, for a page without `item` links. */
  #elements(page: Snapshot): readonly InstanceLocation[] {
    const { place } = page
    const { document } = page.evaluated
    if (place.value === undefined || place.value === null || isArray(place.value)) return elementsOf(place)
    const arrays = arraysIn(place)
    const list = this.#listPath
      ? place.at(this.#listPath)
      : (listAmong(arrays) ?? listAmong(arrays.filter((each) => !isEmptyLinkList(each))))
    if (!isArray(list?.value) || !USUAL_ARRAY_NAMES.includes(String(list.key))) {
      const ofFormat = document.stated.body?.itemsOf(place)
      this.#remember(page, ofFormat?.[0]?.parent)
      if (ofFormat !== undefined) return ofFormat
      const mayBeEmpty = arrays.length === 0 || arrays.some(({ value }) => isEmpty(value))
      if (!this.#listPath && mayBeEmpty && document.value.mayHave('item')) return []
    }
    // With several lists in `_embedded`, taking the one that an earlier page had would silently drop the others.
    const embedded = arraysIn(place.child('_embedded'))
    if (this.#listPath?.[0] === '_embedded' && embedded.length > 1) throw noItems(page, embedded)
    if (list === undefined) {
      if (this.#linkSource && arrays.length + embedded.length === 0) return []
      throw noItems(page, [...arrays, ...embedded])
    }
    this.#remember(page, list)
    return elementsOf(place.at(this.#listPath ?? []))
  }

  #remember(page: Snapshot, list: BodyPart | undefined): void {
    if (list !== undefined) this.#listPath = parsePointer(pointerWithin(page, list))
  }
}

function isEmptyLinkList({ key, value }: BodyPart): boolean {
  return /^_?links?$/.test(String(key)) && isEmpty(value)
}

function pointerWithin(page: Snapshot, part: BodyPart): string {
  return part.pointer.slice(page.pointer.length)
}

/** The `item` links of a page; or those of its parts, if the schema leaves their context there. */
function itemLinks(page: Snapshot, embedded: boolean): AttachedLink[] {
  // A member of plain JSON that happens to be called "item" says nothing about the page.
  const own = page.findLinks('item', false).filter(({ source }) => source !== url.name)
  const isOfElement = ({ source, place }: AttachedLink): boolean =>
    !isBodySource(source) && arraysBetween(page.place, place) < 2
  const found = own.length > 0 ? own : page.findLinks('item', true).filter(isOfElement)
  // One that is attached to the page itself has no part to embed, and may be a template for any item.
  const usable = found.filter(
    (link) =>
      link.method === 'GET' &&
      (link.attachmentPointer !== page.pointer || (!embedded && link.attempt('identity'))),
  )
  const seen = new Set<string>()
  return usable.filter((link) => {
    const key = `${link.attachmentPointer} ${embedded ? '' : link.href}`
    return link.source === usable[0]?.source && !seen.has(key) && seen.add(key)
  })
}

function elementsOf(array: InstanceLocation | undefined): InstanceLocation[] {
  return array !== undefined && isArray(array.value) ? array.value.map((_, index) => array.child(index)) : []
}

function arraysIn(part: BodyPart): BodyPart[] {
  return membersOf(part).filter(({ value }) => isArray(value))
}

/** How many arrays lie on the way down from `outer` to `inner`. */
export function arraysBetween(outer: InstanceLocation, inner: InstanceLocation): number {
  let count = 0
  for (let at = inner.parent; at !== undefined && at.depth >= outer.depth; at = at.parent) {
    if (isArray(at.value)) count++
  }
  return count
}

function noItems(page: Snapshot, arrays: readonly BodyPart[]): unknown {
  const names = arrays.map((each) => pointerWithin(page, each).slice(1))
  const problem = names.length < 2 ? 'no array' : `several arrays (${names.join(', ')})`
  const parts = membersOf(page.place).filter(({ key }) => key !== '_links')
  const [likely] = [...arrays, ...parts.flatMap(arraysIn)]
  const error = new LinkError('link-not-found', `${page.name} has no "item" links, and ${problem}`, {
    url: page.url,
    advice: `Say where the items are, as in ref.at('${likely ? pointerWithin(page, likely) : '/books'}').items().`,
  })
  return withRels(error, page.trail.rels)
}
