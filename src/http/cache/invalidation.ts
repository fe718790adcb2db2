import { sameOrigin } from '../../json/uri.js'
import { type HttpRequest, isSafeMethod } from '../messages.js'
import type { WireResponse } from '../transport/transport.js'
import { resolveHeaderUrl, withoutQuery } from '../url.js'

/** Refusals that show our copy of the target to be out of date. */
const OUT_OF_DATE: ReadonlySet<number> = new Set([404, 409, 410, 412])

/**
 * Tells which URLs a request has made stale (RFC 9111, section 4.4), or is undefined if none.
 * A write that got no response may have been carried out all the same.
 */
export function staleAfter(
  request: HttpRequest,
  response: WireResponse | undefined,
): ((url: string) => boolean) | undefined {
  if (isSafeMethod(request.method)) return undefined
  if (response !== undefined && response.status >= 400 && !OUT_OF_DATE.has(response.status)) return undefined
  const named = [response?.headers.location, response?.headers['content-location'], response?.redirectedTo]
    .flatMap((value) => (value === undefined ? [] : (resolveHeaderUrl(value, request.url) ?? [])))
    .filter((url) => sameOrigin(url, request.url))
  const paths = new Set([request.url, ...named, ...(request.invalidates ?? [])].map(withoutQuery))
  return (url) => paths.has(withoutQuery(url))
}
