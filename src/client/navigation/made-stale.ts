import { SchemaError } from '../../errors.js'
import type { Call } from './call.js'
import type { Destination } from './destination.js'
import type { Navigator } from './navigator.js'
import { SchemaLinks } from './schema-links.js'
import type { LinkHolder } from './select-link.js'

/** What a write makes stale beside its target: the resource it was made from, and the collections of both. */
export async function madeStale(
  navigator: Navigator,
  destination: Destination,
  url: string,
  call: Call,
): Promise<string[]> {
  const { holder } = destination
  const ofHolder = holder === undefined ? [] : [holder.url, ...collectionsOf(holder)]
  const target = await linksOfTarget(navigator, destination, url, call)
  return [...ofHolder, ...(target === undefined ? [] : collectionsOf(target))]
}

/** Draft-04 and before call the collection `instances`. */
export function collectionsOf(holder: LinkHolder): string[] {
  return ['collection', 'instances'].flatMap((rel) =>
    holder.findLinks(rel, false).flatMap((link) => link.attempt('expand') ?? []),
  )
}

/** Those of the cached copy; or, for a resource that was never read, those of the schema expected of it. */
async function linksOfTarget(
  { http, schemas, settings }: Navigator,
  { target, method, isItself }: Destination,
  url: string,
  { signal }: Call,
): Promise<LinkHolder | undefined> {
  const cached = http.memoOf(url)?.[0]?.document
  if (cached !== undefined) return { name: url, findLinks: (rel) => cached.linksAt('', rel) }
  if (isItself || method === 'POST' || target.expectation === undefined) return undefined
  try {
    return new SchemaLinks(await target.expectation.load(schemas, signal), url, settings.apiRoot)
  } catch (error) {
    // The write itself may not need that schema.
    if (error instanceof SchemaError) return undefined
    throw error
  }
}
