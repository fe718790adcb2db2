import { preview } from '../../json/preview.js'
import { isObject } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import { membersOf } from '../../links/formats/body-parts.js'
import type { BodyPart } from '../../links/formats/link-format.js'
import { url } from '../../links/formats/url.js'
import { isPaging } from '../../links/link-description.js'
import { isBodySource } from '../../links/link-source.js'
import { isNextName } from '../../links/paging-names.js'
import { targetOfLink } from './link-target.js'
import type { Navigator } from './navigator.js'
import { arraysBetween } from './page-items.js'
import type { Snapshot } from './snapshot.js'
import type { Target } from './target.js'

/** The page after this one. It is expected to be like this one, unless its link says otherwise. */
export function nextPage(navigator: Navigator, page: Snapshot, current: Target): Target | undefined {
  const range = nextRange(page)
  if (range) return { ...current, headers: { range } }
  const link = nextLinks(page).find(canBeFollowed)
  if (link === undefined) return undefined
  const next = targetOfLink(navigator, page, link)
  // What a link said of a part does not hold for a whole page.
  const wasPart =
    current.expectation?.linksFrom !== undefined && current.url.includes('#') && !next.url.includes('#')
  return { ...next, expectation: next.expectation ?? (wasPart ? undefined : current.expectation) }
}

export function nextRange({ status, response }: Snapshot): string | undefined {
  return status === 206 ? response.headers['next-range'] : undefined
}

function canBeFollowed(link: AttachedLink): boolean {
  return link.method === 'GET' && link.href !== undefined && link.attempt('identity') !== undefined
}

/** The `next` links nearest to a part: its own, or else those of what it is in. */
export function nextLinks(part: Snapshot): readonly AttachedLink[] {
  const { place } = part
  const own = linksToNext(part, false)
  if (own.length > 0) return own
  // Some APIs keep their paging links in a part such as "paging"; an item's own "next" is something else.
  const below = linksToNext(part, true).filter(
    (link) => arraysBetween(place, link.place) === 0 && !isOfEmbeddedResource(part, link),
  )
  return below.length > 0 || place.parent === undefined ? below : nextLinks(part.moveTo(place.parent))
}

/** A body may call it `next_page` or `nextLink`. */
function linksToNext(part: Snapshot, deep: boolean): readonly AttachedLink[] {
  const links = part.findLinks('next', deep)
  if (links.length > 0 || part.evaluated.document.stated.body === undefined) return links
  return part
    .findLinks(undefined, deep)
    .filter(({ source, rel = '' }) => isBodySource(source) && isNextName(rel))
}

/** An embedded resource or a relationship, which has other links as well, is paged apart from the page. */
function isOfEmbeddedResource(page: Snapshot, { source, contextPointer }: AttachedLink): boolean {
  if (!isBodySource(source) || source === url.name) return false
  return !page.evaluated.document.linksAt(contextPointer).every(({ description }) => isPaging(description))
}

const SAYS_WHETHER_MORE = /^(?:has_?(?:more|next(?:_?page)?)|is_?truncated|more)$/i
const LEADS_ON =
  /^(?:next|continuation)(?:[_-]?page)?(?:[_-]?(?:ur[il]|href|link|cursor|token|marker|offset))?$/i

/** Why a page does not look like the last, though it leads to no other. */
export function signOfMorePages(page: Snapshot): string | undefined {
  const links = nextLinks(page)
  if (nextRange(page) || links.some(canBeFollowed)) return undefined
  const unusable = links.find(({ source }) => isBodySource(source))
  if (unusable !== undefined) {
    return `its link ${unusable.label} ${unusable.method === 'GET' ? 'needs input' : `is for ${unusable.method}`}`
  }
  const { value } = page.evaluated.document
  if (value.mayHave('next')) return undefined
  const members = membersOf(value.root).flatMap((each) => (isObject(each.value) ? membersOf(each) : each))
  const named = (pattern: RegExp): BodyPart[] => members.filter(({ key }) => pattern.test(String(key)))
  if (named(SAYS_WHETHER_MORE).some((each) => each.value === false)) return undefined
  const sign = [...named(LEADS_ON), ...named(SAYS_WHETHER_MORE)].find((each) => each.value)
  // A cursor is not quoted, since it may be a credential.
  return sign && `it has ${preview(sign.pointer)}, which no link follows`
}
