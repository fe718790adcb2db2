import { SchemaError } from '../../errors.js'
import type { Call } from '../navigation/call.js'
import { SchemaLinks } from '../navigation/schema-links.js'
import type { LinkOwner } from '../navigation/select-link.js'
import type { ClientServices } from '../services.js'
import type { Destination } from './destination.js'

/** What a write makes stale beside its target: the resource it was made from, and the collections of both. */
export async function madeStale(
  client: ClientServices,
  destination: Destination,
  url: string,
  call: Call,
): Promise<string[]> {
  const { resource } = destination
  const ofResource = resource === undefined ? [] : [resource.url, ...collectionsOf(resource)]
  const target = await linksOfTarget(client, destination, url, call)
  return [...ofResource, ...(target === undefined ? [] : collectionsOf(target))]
}

/** Draft-04 and before call the collection `instances`. */
export function collectionsOf(owner: LinkOwner): string[] {
  return ['collection', 'instances'].flatMap((rel) =>
    owner.findLinks(rel, false).flatMap((link) => link.attempt('expand') ?? []),
  )
}

/** Those of the cached copy; or, for a resource that was never read, those of the schema expected of it. */
async function linksOfTarget(
  { http, schemas, settings }: ClientServices,
  { target, method, isItself }: Destination,
  url: string,
  { signal }: Call,
): Promise<LinkOwner | undefined> {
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
