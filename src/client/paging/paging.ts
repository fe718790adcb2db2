import { invalidOption } from '../../errors.js'
import { parsePointer, valueAt } from '../../json/pointer.js'
import { withoutFragment } from '../../json/uri.js'
import { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { type Address, splitPointer } from '../navigation/address.js'
import { onTheWay, toCall } from '../navigation/call.js'
import type { Snapshot } from '../navigation/snapshot.js'
import type { Target } from '../navigation/target.js'
import type { ItemsOptions, RequestOptions } from '../options.js'
import { readAhead } from '../read-ahead.js'
import type { ClientServices } from '../services.js'
import { nextLinks, nextPage, signOfMorePages } from './next-page.js'
import { PageItems } from './page-items.js'

export async function* pages(
  { navigator, schemas }: ClientServices,
  address: Address,
  options?: RequestOptions,
): AsyncGenerator<Snapshot, void, undefined> {
  const call = toCall(options)
  const { whole, pointer } = splitPointer(address)
  const seen = new Set<string>()
  const keyOf = (url: string, target: Target): string =>
    `${withoutFragment(url)} ${target.headers?.range ?? call.headers?.range ?? ''}`
  let target: Target | undefined = (await navigator.locate(whole, 'GET', call)).target
  /** Where the URL's fragment and `at` lead to in the first page. Later pages are entered at the same place. */
  let path: string[] | undefined
  while (target !== undefined && !seen.has(keyOf(target.url, target))) {
    const page = navigator.checked(await navigator.fetch(target, call))
    // A redirect can close the loop too.
    if (seen.has(keyOf(page.url, target))) return
    seen.add(keyOf(target.url, target)).add(keyOf(page.url, target))
    const part: Snapshot | undefined = path === undefined ? page.at(pointer) : partAt(page, path)
    path ??= parsePointer(part?.pointer ?? '')
    if (part !== undefined) yield withWarningIfCutShort(part)
    const withInput = nextLinks(part ?? page).filter(({ description }) => description.inputSchema)
    for (const link of withInput) await schemas.waitFor(link.load(), call.signal)
    target = nextPage(schemas, part ?? page, target)
  }
}

function withWarningIfCutShort(page: Snapshot): Snapshot {
  const sign = signOfMorePages(page)
  return sign === undefined
    ? page
    : page.withWarning('paging', `paging ends here, but there may be more: ${sign}`)
}

/** Undefined if the page leaves the part out, as servers do with an empty list. */
function partAt(page: Snapshot, path: readonly string[]): Snapshot | undefined {
  const { root } = page.place
  if (path.length === 0) return page
  return valueAt(root.value, path) === undefined ? undefined : page.moveTo(root.at(path))
}

export async function* items(
  services: ClientServices,
  address: Address,
  options: ItemsOptions = {},
): AsyncGenerator<Snapshot, void, undefined> {
  const { embedded = false, readAhead: ahead = 4 } = options
  if (!(ahead >= 0)) throw invalidOption(`readAhead must be a number that is not negative, not ${ahead}`)
  const call = onTheWay(toCall(options))
  const { navigator } = services
  const finder = new PageItems()
  for await (const page of pages(services, address, options)) {
    await finder.learnFromSchema(page)
    const found = finder.of(page, embedded)
    if (found.every((item) => item instanceof InstanceLocation)) {
      for (const place of found) {
        call.signal?.throwIfAborted()
        yield page.moveTo(place)
      }
      continue
    }
    yield* readAhead(found, ahead, call.signal, async (item, signal) => {
      if (item instanceof InstanceLocation) return page.moveTo(item)
      const step = { selector: item, input: undefined }
      const target = await navigator.follow(page, step, 'GET', { ...call, signal })
      return navigator.checked(await navigator.fetch(target, { ...call, signal }))
    })
  }
}
