import { groupBy } from '../json/group-by.js'
import { percentDecode } from '../json/pointer.js'
import { withoutFragment } from '../json/uri.js'
import { isContainer, isString } from '../json/value.js'
import type { AttachedLink } from '../links/attached-link.js'
import type { CrawlLink, Job } from './job.js'
import { pathOf, pathWithoutIds } from './url-paths.js'

/** The segments that begin a path, as in `/api/v2/`. What follows them names a list, and is no id. */
const ROOT_SEGMENT = /^(?:api|v\d+)?$/
const TYPE_NAME = /^@?(?:type|kind|status|state)$/i

/** The path without its ids. A value of the `part` that has the link is one too, as a user's `login` is. */
export function groupByPath(url: string, part: unknown): string {
  const path = pathWithoutIds(withoutFragment(url))
  if (!isContainer(part)) return path
  const values = Object.values(part)
  const isId = (segment: string, previous = ''): boolean =>
    !ROOT_SEGMENT.test(segment) && !ROOT_SEGMENT.test(previous) && values.includes(percentDecode(segment))
  return path
    .split('/')
    .map((segment, index, all) => (isId(segment, all[index - 1]) ? '{id}' : segment))
    .join('/')
}

/**
 * The links of the document that `job` asked for, regrouped by ids that have no digit. There are two signs of those. A
 * segment that is an id in the document's own path is one in the paths below it. And where links of one rel differ only
 * in their last segment, as `/users/ann` and `/users/bob` do, that is an id, unless it follows an id or the root.
 */
export function withSlugsAsIds(links: readonly CrawlLink[], job: Job): CrawlLink[] {
  const own = segmentsOf(job.url)
  const ownGroup = job.redirects === undefined ? (job.group?.split('/') ?? []) : []
  const named = links.map((link) => {
    const segments = segmentsOf(link.href)
    const isBelow = own.every((segment, index) => segment === segments[index])
    const names = (link.group?.split('/') ?? segments).map((name, index) =>
      isBelow && ownGroup[index] === '{id}' ? '{id}' : name,
    )
    const last = names.findLastIndex((name) => name !== '')
    const parent = names[last - 1] ?? ''
    const group = names.join('/')
    const asId = parent === '{id}' || ROOT_SEGMENT.test(parent) ? group : names.with(last, '{id}').join('/')
    return { link, group, asId, family: `${link.rel} ${asId}` }
  })
  const families = [...groupBy(named, ({ family }) => family)]
  const varied = new Set(
    families.filter(([, all]) => all.some(({ group }) => group !== all[0]?.group)).map(([family]) => family),
  )
  return named.map(({ link, group, asId, family }) => ({ ...link, group: varied.has(family) ? asId : group }))
}

function segmentsOf(url: string): string[] {
  return pathOf(withoutFragment(url)).split('/')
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
      .map(([name, each]) => (TYPE_NAME.test(name) && isString(each) ? `${name}=${each}` : name))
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
