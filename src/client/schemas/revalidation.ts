import type { SchemaError } from '../../errors.js'
import { withoutFragment } from '../../json/uri.js'
import { redactUrl } from '../../redact.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { FetchedSchema, SchemaCache } from './schema-cache.js'

/** The fetched documents that a schema was compiled from. */
export function documentsOf(node: SchemaNode, cache: SchemaCache): FetchedSchema[] {
  return node.memo(documentUrls).flatMap((url) => cache.fetched.get(url) ?? [])
}

export function documentUrls(root: SchemaNode): string[] {
  const locations = [...root.closure].flatMap(({ location }) => [
    location,
    ...(location.extension?.parts ?? []),
  ])
  return [...new Set(locations.map((location) => location.document))]
    .filter(({ isGiven }) => !isGiven)
    .map(({ uri }) => uri)
}

/**
 * The documents to revalidate after a compile has failed, since a change in any of them may mend it. The one that
 * has the fault is made stale first, so that the server is asked for it again.
 */
export function documentsToRecheck({ schemaLocation }: SchemaError, cache: SchemaCache): FetchedSchema[] {
  const documents = [...cache.fetched.values()]
  const address = withoutFragment(schemaLocation)
  const faulty = documents.filter(({ request, response }) =>
    [request.url, response.url].some((url) => redactUrl(url) === address),
  )
  for (const fetched of faulty) {
    fetched.freshUntil = 0
    cache.requests.http.invalidate(fetched.response.url)
  }
  return faulty.length === 0 ? [] : documents
}

/** Revalidates the stale ones. Those checked after `since`, by the cache's clock, count as fresh. */
export async function areUnchanged(
  documents: readonly FetchedSchema[],
  cache: SchemaCache,
  since: number,
): Promise<boolean> {
  const stale = documents.filter(
    ({ freshUntil, checkedAt }) => freshUntil <= Date.now() && checkedAt <= since,
  )
  const unchanged = await Promise.all(stale.map((fetched) => revalidate(fetched, cache)))
  return unchanged.every(Boolean)
}

async function revalidate(fetched: FetchedSchema, cache: SchemaCache): Promise<boolean> {
  // Unless it is an abort, a failure has the schema loaded anew, which reports the failure with its location.
  const response = await cache.requests.send(fetched.request).catch((error: unknown) => {
    if (error instanceof DOMException) throw error
    return undefined
  })
  const [before, after] = [fetched.response.body.bytes, response?.body.bytes]
  if (response?.status !== fetched.response.status || after?.length !== before.length) return false
  if (before !== after && !before.every((byte, index) => byte === after[index])) return false
  fetched.freshUntil = response.freshUntil
  fetched.checkedAt = ++cache.clock
  return true
}
