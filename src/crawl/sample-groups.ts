import { percentDecode } from '../json/pointer.js'
import { pathIndex } from '../json/uri.js'
import { isContainer, isString } from '../json/value.js'
import type { AttachedLink } from '../links/attached-link.js'

const VERSION = /^(?:api|v\d+)?$/
const TELLS_KIND = /^@?(?:type|kind|status|state)$/i

/**
 * The path of a URL with `{id}` for each segment that looks like an id: it has a digit, or is a value in the part that
 * links to it, as a user's `login` is.
 */
export function pathWithoutIds(url: string, part?: unknown): string {
  const values = isContainer(part) ? Object.values(part) : []
  const isId = (segment: string, previous = ''): boolean =>
    !VERSION.test(segment) &&
    (/\d/.test(segment) || (!VERSION.test(previous) && values.includes(percentDecode(segment))))
  const segments = url
    .slice(pathIndex(url))
    .replace(/[?#].*/s, '')
    .split('/')
  return segments.map((segment, index) => (isId(segment, segments[index - 1]) ? '{id}' : segment)).join('/')
}

/**
 * Links in the order in which a sample should take them. Parts that differ in their members or their type may have
 * different things below them, so one of each sort comes first, and of those the fullest.
 */
export function mostVariedFirst(links: readonly AttachedLink[]): AttachedLink[] {
  const counts = new Map<string, number>()
  const ranks = new Map<unknown, { repeat: number; size: number }>()
  const rankOf = ({ contextPlace: { value } }: AttachedLink): { repeat: number; size: number } => {
    const known = ranks.get(value)
    if (known !== undefined) return known
    const filled = Object.entries(isContainer(value) ? value : {}).filter(([, each]) => hasContent(each))
    const sort = filled
      .map(([name, each]) => (TELLS_KIND.test(name) && isString(each) ? `${name}=${each}` : name))
      .join()
    const rank = { repeat: counts.get(sort) ?? 0, size: filled.length }
    counts.set(sort, rank.repeat + 1)
    ranks.set(value, rank)
    return rank
  }
  return links
    .map((link) => ({ link, rank: rankOf(link) }))
    .sort(({ rank: first }, { rank: second }) => first.repeat - second.repeat || second.size - first.size)
    .map(({ link }) => link)
}

function hasContent(value: unknown): boolean {
  return isContainer(value) ? Object.keys(value).length > 0 : Boolean(value)
}
