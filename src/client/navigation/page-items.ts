import { LinkError, withRels } from '../../errors.js'
import { isArray, isObject } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import type { Place } from '../../validator/evaluate/place.js'
import type { Snapshot } from './snapshot.js'

export const USUAL_ARRAY_NAMES: readonly string[] = [
  'items',
  'data',
  'results',
  'elements',
  'entries',
  'members',
  'member',
  'values',
  'value',
  'list',
]

/** Finds the items of each page of one collection. What one page shows helps with the next, which may be empty. */
export class PageItems {
  #arrayName: string | undefined
  #hadLinks = false

  /** The `item` links of a page; or those of its parts, if the schema leaves their context there. */
  links(page: Snapshot, embedded: boolean): AttachedLink[] {
    const own = page.findLinks('item', false)
    const found =
      own.length > 0
        ? own
        : page.findLinks('item', true).filter(({ place }) => arraysBetween(page.place, place) < 2)
    // One that is attached to the page itself has no part to embed, and may be a template for any item.
    const usable = found.filter(
      (link) =>
        link.method === 'GET' &&
        (link.attachmentPointer !== page.pointer || (!embedded && link.attempt('identity'))),
    )
    const fromSchemas = usable.filter(({ description }) => description.source !== undefined)
    const seen = new Set<string>()
    const links = (fromSchemas.length > 0 ? fromSchemas : usable).filter((link) => {
      const key = `${link.attachmentPointer} ${embedded ? '' : link.href}`
      const isFirst = !seen.has(key)
      seen.add(key)
      return isFirst
    })
    this.#hadLinks ||= links.length > 0
    return links
  }

  /** The elements of the page's array, for a page without `item` links. */
  elements(page: Snapshot): Place[] {
    const { place } = page
    if (place.value === undefined || place.value === null || this.#hadLinks) return []
    if (!isArray(place.value)) {
      this.#arrayName ??= arrayNameIn(page)
      if (this.#arrayName === undefined) return []
    }
    const array = isArray(place.value) ? place : place.child(this.#arrayName ?? '')
    return isArray(array.value) ? array.value.map((_, index) => array.child(index)) : []
  }
}

/** How many arrays lie on the way down from `outer` to `inner`. */
export function arraysBetween(outer: Place, inner: Place): number {
  let count = 0
  for (let at = inner.parent; at !== undefined && at.depth >= outer.depth; at = at.parent) {
    if (isArray(at.value)) count++
  }
  return count
}

/** Undefined for an empty page of a collection whose schema gives its items links. */
function arrayNameIn(page: Snapshot): string | undefined {
  const { value } = page.place
  const arrays = isObject(value)
    ? Object.entries(value).flatMap(([key, member]) => (isArray(member) ? [{ key, member }] : []))
    : []
  const names = arrays.map(({ key }) => key)
  const mayBeEmpty = arrays.length === 0 || arrays.some(({ member }) => member.length === 0)
  const usual = USUAL_ARRAY_NAMES.find((each) => names.includes(each))
  if (usual !== undefined) return usual
  if (mayBeEmpty && page.receipt.document.value.mayHave('item')) return undefined
  if (names.length === 1) return names[0]
  const problem = names.length === 0 ? 'no array' : `several arrays (${names.join(', ')})`
  const error = new LinkError('link-not-found', `${page.name} has no "item" links, and ${problem}`, {
    url: page.url,
    advice: "Say where the items are, as in ref.at('/books').items().",
  })
  throw withRels(error, page.trail.rels)
}
