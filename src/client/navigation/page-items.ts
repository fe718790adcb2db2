import { LinkError, withRels } from '../../errors.js'
import { isArray } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import { listAmong, membersOf, USUAL_ARRAY_NAMES } from '../../links/formats/body-parts.js'
import type { BodyPart } from '../../links/formats/link-format.js'
import { url } from '../../links/formats/url.js'
import { isBodySource } from '../../links/link-source.js'
import type { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import type { Snapshot } from './snapshot.js'

/** An item of a page: a link to it, or the part of the page that it is. */
export type Item = AttachedLink | InstanceLocation

/** Finds the items of each page of one collection. What one page shows helps with the next, which may be empty. */
export class PageItems {
  #arrayName: string | number | undefined
  /** An earlier page had `item` links from a schema or header, so a page without any is empty. */
  #hadLinks = false

  /** `embedded` asks for parts of the page in place of links. */
  of(page: Snapshot, embedded: boolean): readonly Item[] {
    const links = itemLinks(page, embedded)
    const [first] = links
    if (first === undefined) return this.#hadLinks ? [] : this.#elements(page)
    const items = embedded ? links.map((link) => link.place) : links
    if (!isBodySource(first.source)) {
      this.#hadLinks = true
      return items
    }
    // A body's formats make a URL optional, and an element without one is an item all the same.
    const elements =
      page.evaluated.document.stated.body?.itemsOf(page.place) ?? elementsOf(first.place.parent)
    const byPointer = new Map(links.map((link, index) => [link.attachmentPointer, items[index]]))
    const linked = elements.filter(({ pointer }) => byPointer.has(pointer))
    return linked.length < links.length ? items : elements.map((each) => byPointer.get(each.pointer) ?? each)
  }

  /** The elements of the page's array, for a page without `item` links. */
  #elements(page: Snapshot): readonly InstanceLocation[] {
    const { place } = page
    const { document } = page.evaluated
    if (place.value === undefined || place.value === null || isArray(place.value)) return elementsOf(place)
    if (this.#arrayName !== undefined) return elementsOf(place.child(this.#arrayName))
    const arrays = arraysIn(place)
    const list = listAmong(arrays)
    if (list === undefined || !USUAL_ARRAY_NAMES.includes(String(list.key))) {
      const ofFormat = document.stated.body?.itemsOf(place)
      if (ofFormat !== undefined) return ofFormat
      const mayBeEmpty = arrays.length === 0 || arrays.some((each) => each.child(0).value === undefined)
      if (mayBeEmpty && document.value.mayHave('item')) return []
    }
    if (list === undefined) throw noItems(page, arrays)
    this.#arrayName = list.key
    return elementsOf(place.child(list.key))
  }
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
  const problem =
    arrays.length === 0 ? 'no array' : `several arrays (${arrays.map(({ key }) => key).join(', ')})`
  const parts = membersOf(page.place).filter(({ key }) => key !== '_links')
  const [likely] = [...arrays, ...parts.flatMap(arraysIn)]
  const error = new LinkError('link-not-found', `${page.name} has no "item" links, and ${problem}`, {
    url: page.url,
    advice: `Say where the items are, as in ref.at('${likely?.pointer.slice(page.pointer.length) ?? '/books'}').items().`,
  })
  return withRels(error, page.trail.rels)
}
