// The names that APIs give to what leads from one page to another.

const PAGING_RELS: ReadonlySet<string> = new Set(['next', 'prev', 'previous', 'first', 'last'])

export function isPagingRel(relKey: string): boolean {
  return PAGING_RELS.has(relKey)
}

/** Whether a member of this name holds the URL of the next page: `next`, `next_page_uri`, `nextLink`. */
export function isNextName(name: string): boolean {
  return /^next(?:[_-]?page)?(?:[_-]?(?:ur[il]|href|link))?$/i.test(name)
}

/** Whether a variable of this name says where in a list a page starts, as opposed to filtering the list. */
export function isCursorName(name: string): boolean {
  return /cursor|token|next|prev|after|before|marker|offset|start|continu|^page$/i.test(name)
}
