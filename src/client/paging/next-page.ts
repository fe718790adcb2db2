import { preview } from '../../json/preview.js'
import { isObject } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import { membersOf } from '../../links/formats/body-parts.js'
import type { BodyPart } from '../../links/formats/link-format.js'
import { url } from '../../links/formats/url.js'
import { isPaging } from '../../links/link-description.js'
import { isBodySource } from '../../links/link-source.js'
import { isAboutPaging, isNextName, isNextOrCursorName, saysWhetherMore } from '../../links/paging-names.js'
import { targetOfLink } from '../navigation/link-target.js'
import { mayLeadToJson } from '../navigation/select-link.js'
import type { Snapshot } from '../navigation/snapshot.js'
import type { Target } from '../navigation/target.js'
import type { SchemaStore } from '../schemas/schema-store.js'
import { arraysBetween } from './page-items.js'

/** The page after this one. It is expected to be like this one, unless its link says otherwise. */
export function nextPage(schemas: SchemaStore, page: Snapshot, current: Target): Target | undefined {
  const range = nextRange(page)
  if (range) return { ...current, headers: { range } }
  const links = nextLinks(page).filter(canBeFollowed)
  const link = links.find(mayLeadToJson) ?? links[0]
  if (link === undefined) return undefined
  const next = targetOfLink(schemas, page, link)
  // The schema of a link to `/books#/data` describes that part, so it must not be applied to a whole next page.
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
  const own = linksToNext(part, false, () => true)
  if (own.length > 0) return own
  // Some APIs keep their paging links in a part such as "paging"; an item's own "next" is something else.
  const below = linksToNext(
    part,
    true,
    (link) => arraysBetween(place, link.place) === 0 && pagesTheWhole(part, link),
  )
  return below.length > 0 || place.parent === undefined ? below : nextLinks(part.moveTo(place.parent))
}

/** A body may call it `next_page` or `nextLink`. */
function linksToNext(
  part: Snapshot,
  deep: boolean,
  counts: (link: AttachedLink) => boolean,
): readonly AttachedLink[] {
  const links = part.findLinks('next', deep).filter(counts)
  if (links.length > 0 || part.evaluated.document.stated.body === undefined) return links
  return part
    .findLinks(undefined, deep)
    .filter((link) => isBodySource(link.source) && isNextName(link.rel ?? '') && counts(link))
}

/** Whether a part's `next` is that of the whole page. An embedded resource has its own, and other links beside it. */
function pagesTheWhole(page: Snapshot, { source, place, contextPointer }: AttachedLink): boolean {
  if (source === url.name) return isAboutPaging(place, page.place)
  if (!isBodySource(source)) return true
  return page.evaluated.document.linksAt(contextPointer).every(({ description }) => isPaging(description))
}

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
  const members = membersOf(value.root).flatMap((each) => [each, ...membersOf(each)])
  const flags = members.filter(({ key }) => saysWhetherMore(String(key)))
  if (flags.some((each) => each.value === false)) return undefined
  const sign = [...members.filter(({ key }) => isNextOrCursorName(String(key))), ...flags].find(hasValue)
  // A cursor is not quoted, since it may be a credential.
  return sign && `it has ${preview(sign.pointer)}, which no link follows`
}

function hasValue({ value }: BodyPart): boolean {
  return isObject(value) ? Object.values(value).some(Boolean) : Boolean(value)
}
