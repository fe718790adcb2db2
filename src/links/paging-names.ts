// The names that APIs give to what leads from one page to another.

import { isArray } from '../json/value.js'
import { membersOf, USUAL_ARRAY_NAMES } from './formats/body-parts.js'
import type { BodyPart } from './formats/link-format.js'

/** Its one group matches where the name is that of a cursor, and not of a URL. */
const NEXT =
  /^[@_]*(?:odata\.)?(?:next|continuation)(?:[_-]?(?:page|records|results))?[_-]?(?:ur[il]|href|link|(cursor|token|marker|offset))?$/i
const PAGING_RELS: ReadonlySet<string> = new Set(['next', 'prev', 'previous', 'first', 'last'])

export function isPagingRel(relKey: string): boolean {
  return PAGING_RELS.has(relKey)
}

/** Whether a member of this name holds the URL of the next page: `next`, `next_page_uri`, `__next`, `nextRecordsUrl`. */
export function isNextName(name: string): boolean {
  const match = NEXT.exec(name)
  return match !== null && match[1] === undefined
}

/** Whether a member of this name holds the URL of the next page, or a cursor such as `nextPageToken`. */
export function isNextOrCursorName(name: string): boolean {
  return NEXT.test(name)
}

export function saysWhetherMore(name: string): boolean {
  return /^(?:has_?(?:more|next(?:_?page)?)|is_?truncated|more)$/i.test(name)
}

/** Whether a member of this name describes a page of a list: `total_count`, `perPage`. */
function describesPage(name: string): boolean {
  return (
    /^(?:total\w*|count|limit|offset|cursor|(?:per|current)?_?page(?:s|_?(?:size|count|number))?)$/i.test(
      name,
    ) || saysWhetherMore(name)
  )
}

/** Whether a part of plain JSON is about the paging of `page`, to judge by its name or its members. */
export function isAboutPaging(part: BodyPart | undefined, page: BodyPart): boolean {
  if (part === undefined) return false
  const name = String(part.key)
  if (part.pointer === page.pointer || /pagin|^_*(?:pages?|pager|page_?info|cursors?)$/i.test(name))
    return true
  // An article may have `links` or `meta` too.
  if (/^_*(?:links?|(?:\w+_)?meta(?:data)?|info|nav(?:igation)?|d)$/i.test(name))
    return isAboutPaging(part.parent, page)
  return membersOf(part).some(
    ({ key, value }) =>
      describesPage(String(key)) || (isArray(value) && USUAL_ARRAY_NAMES.includes(String(key))),
  )
}

/** Whether a variable of this name says where in a list a page starts, as opposed to filtering the list. */
export function isCursorName(name: string): boolean {
  return /cursor|token|next|prev|after|before|marker|offset|start|continu|^page$/i.test(name)
}
