import { invalidOption } from '../../errors.js'
import { parsePointer, valueAt } from '../../json/pointer.js'
import { withoutFragment } from '../../json/uri.js'
import type { AttachedLink } from '../../links/attached-link.js'
import type { ItemsOptions, RequestOptions } from '../options.js'
import { readAhead } from '../read-ahead.js'
import { type Address, splitPointer } from './address.js'
import { onTheWay, toCall } from './call.js'
import { targetOfLink } from './link-target.js'
import type { Navigator } from './navigator.js'
import { arraysBetween, PageItems } from './page-items.js'
import type { Snapshot } from './snapshot.js'
import type { Target } from './target.js'

export async function* pages(
  navigator: Navigator,
  address: Address,
  options?: RequestOptions,
): AsyncGenerator<Snapshot, void, undefined> {
  const call = toCall(options)
  const { whole, pointer } = splitPointer(address)
  const seen = new Set<string>()
  const keyOf = (url: string, target: Target): string =>
    `${withoutFragment(url)} ${target.headers?.range ?? call.headers?.range ?? ''}`
  let target: Target | undefined = (await navigator.locate(whole, 'GET', call)).target
  /** Where the first page has the part that is wanted, by its URL's fragment and `at`. */
  let path: string[] | undefined
  while (target !== undefined && !seen.has(keyOf(target.url, target))) {
    const page = navigator.checked(await navigator.fetch(target, call))
    // A redirect can close the loop too.
    if (seen.has(keyOf(page.url, target))) return
    seen.add(keyOf(target.url, target)).add(keyOf(page.url, target))
    const part: Snapshot | undefined = path === undefined ? page.at(pointer) : partAt(page, path)
    path ??= parsePointer(part?.pointer ?? '')
    if (part !== undefined) yield part
    const withInput = nextLinks(part ?? page).filter(({ description }) => description.inputSchema)
    for (const link of withInput) await navigator.schemas.loadInput(link, call.signal)
    target = nextPage(navigator, part ?? page, target)
  }
}

/** Undefined if the page leaves the part out, as servers do with an empty list. */
function partAt(page: Snapshot, path: readonly string[]): Snapshot | undefined {
  const { root } = page.place
  if (path.length === 0) return page
  return valueAt(root.value, path) === undefined ? undefined : page.moveTo(root.at(path))
}

/** The page after this one. It is expected to be like this one, unless its link says otherwise. */
export function nextPage(navigator: Navigator, page: Snapshot, current: Target): Target | undefined {
  const range = page.status === 206 ? page.response.headers['next-range'] : undefined
  if (range) return { ...current, headers: { range } }
  const link = nextLinks(page).find(
    (each) => each.method === 'GET' && each.href !== undefined && each.attempt('identity'),
  )
  if (link === undefined) return undefined
  const next = targetOfLink(navigator, page, link)
  // What a link said of a part does not hold for a whole page.
  const wasPart =
    current.expectation?.linksFrom !== undefined && current.url.includes('#') && !next.url.includes('#')
  return { ...next, expectation: next.expectation ?? (wasPart ? undefined : current.expectation) }
}

/** The `next` links nearest to a part: its own, or else those of what it is in. */
function nextLinks(part: Snapshot): readonly AttachedLink[] {
  const { place } = part
  const own = part.findLinks('next', false)
  if (own.length > 0) return own
  // Some APIs keep their paging links in a part such as "paging"; an item's own "next" is something else.
  const below = part.findLinks('next', true).filter((link) => arraysBetween(place, link.place) === 0)
  return below.length > 0 || place.parent === undefined ? below : nextLinks(part.moveTo(place.parent))
}

export async function* items(
  navigator: Navigator,
  address: Address,
  options: ItemsOptions = {},
): AsyncGenerator<Snapshot, void, undefined> {
  const { embedded = false, readAhead: ahead = 4 } = options
  if (!(ahead >= 0)) throw invalidOption(`readAhead must be a number that is not negative, not ${ahead}`)
  const call = onTheWay(toCall(options))
  const finder = new PageItems()
  for await (const page of pages(navigator, address, options)) {
    const links = finder.links(page, embedded)
    if (links.length > 0 && !embedded) {
      yield* readAhead(links, ahead, call.signal, async (selector, signal) => {
        const target = await navigator.follow(page, { selector, input: undefined }, 'GET', {
          ...call,
          signal,
        })
        return navigator.checked(await navigator.fetch(target, { ...call, signal }))
      })
    } else {
      for (const place of links.length > 0 ? links.map((link) => link.place) : finder.elements(page)) {
        call.signal?.throwIfAborted()
        yield page.moveTo(place)
      }
    }
  }
}
