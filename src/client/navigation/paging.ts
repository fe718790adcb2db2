import { invalidOption, LinkError } from '../../errors.js'
import { escapeToken } from '../../json/pointer.js'
import { withoutFragment } from '../../json/uri.js'
import { isArray, isObject } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import type { ItemsOptions, RequestOptions } from '../options.js'
import { readAhead } from '../read-ahead.js'
import { type Address, splitPointer } from './address.js'
import { type Call, onTheWay, toCall } from './call.js'
import type { Navigator } from './navigator.js'
import type { Snapshot } from './snapshot.js'
import type { Target } from './target.js'

const USUAL_ARRAY_NAMES = [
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

export async function* pages(
  navigator: Navigator,
  address: Address,
  options?: RequestOptions,
): AsyncGenerator<Snapshot, void, undefined> {
  const call = toCall(options)
  const { whole, pointer } = splitPointer(address)
  const seen = new Set<string>()
  const keyOf = (url: string, target: Target): string =>
    `${withoutFragment(url)} ${target.headers?.range ?? ''}`
  let target: Target | undefined = (await navigator.locate(whole, 'GET', call)).target
  while (target !== undefined && !seen.has(keyOf(target.url, target))) {
    const page = navigator.checked(await navigator.fetch(target, call))
    // A redirect can close the loop too.
    if (seen.has(keyOf(page.url, target))) return
    seen.add(keyOf(target.url, target)).add(keyOf(page.url, target))
    yield page.at(pointer)
    target = nextPage(navigator, page, target)
  }
}

/** The page after this one. It is expected to be like this one, unless its link says otherwise. */
export function nextPage(navigator: Navigator, page: Snapshot, current: Target): Target | undefined {
  const range = page.status === 206 ? page.response.headers['next-range'] : undefined
  if (range !== undefined) return { ...current, headers: { range } }
  const own = page.findLinks('next', false)
  // Some APIs keep their paging links in a part such as "paging"; an item's own "next" is something else.
  const candidates = own.length > 0 ? own : page.findLinks('next', true).filter((link) => !isInArray(link))
  const link = candidates.find(
    (each) => each.method === 'GET' && each.href !== undefined && each.attempt('identity'),
  )
  if (link === undefined) return undefined
  const next = navigator.targetOfLink(page, link)
  return { ...next, expectation: next.expectation ?? current.expectation }
}

function isInArray({ place }: AttachedLink): boolean {
  for (let at = place.parent; at !== undefined; at = at.parent) if (isArray(at.value)) return true
  return false
}

export async function* items(
  navigator: Navigator,
  address: Address,
  options: ItemsOptions = {},
): AsyncGenerator<Snapshot, void, undefined> {
  const { embedded = false, readAhead: ahead = 4 } = options
  if (!(ahead >= 0)) throw invalidOption(`readAhead must be a number that is not negative, not ${ahead}`)
  const call: Call = onTheWay(toCall(options))
  for await (const page of pages(navigator, address, options)) {
    const links = itemLinks(page)
    if (links.length === 0) {
      yield* elementsOf(page)
    } else if (embedded) {
      yield* links.map((link) => page.moveTo(link.place))
    } else {
      yield* readAhead(links, ahead, call.signal, async (selector, signal) => {
        const target = await navigator.follow(page, { selector, input: undefined }, 'GET', call)
        return navigator.checked(await navigator.fetch(target, { ...call, signal }))
      })
    }
  }
}

/** The `item` links of a page; or those of its parts, if the schema leaves their context there. */
function itemLinks(page: Snapshot): AttachedLink[] {
  const own = page.findLinks('item', false)
  const links = (own.length > 0 ? own : page.findLinks('item', true)).filter((link) => link.method === 'GET')
  const fromSchemas = links.filter(({ description }) => description.source !== undefined)
  return fromSchemas.length > 0 ? fromSchemas : links
}

function* elementsOf(page: Snapshot): Generator<Snapshot, void, undefined> {
  const { value } = page.place
  if (value === undefined) return
  const array = isArray(value) ? page : page.at(`/${escapeToken(arrayNameIn(page))}`)
  for (const index of isArray(array.place.value) ? array.place.value.keys() : []) yield array.at(`/${index}`)
}

function arrayNameIn({ place: { value }, name, url }: Snapshot): string {
  const names = isObject(value) ? Object.keys(value).filter((key) => isArray(value[key])) : []
  const chosen = names.length === 1 ? names[0] : USUAL_ARRAY_NAMES.find((each) => names.includes(each))
  if (chosen !== undefined) return chosen
  const problem = names.length === 0 ? 'no array' : `several arrays (${names.join(', ')})`
  throw new LinkError('link-not-found', `${name} has no "item" links, and ${problem}`, {
    url,
    advice: "Say where the items are, as in ref.at('/books').items().",
  })
}
