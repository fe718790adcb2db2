import type { HeaderMap } from '../header-map.js'
import type { HttpRequest } from '../messages.js'
import type { RequestHeaders } from '../request-headers.js'
import type { AllowedAddresses, WireRequest } from '../transport/transport.js'
import { parseCacheControl } from './cache-control.js'

/** One request to one URL, admitted by the policy and with its final headers. */
export interface PreparedRequest {
  readonly request: HttpRequest
  readonly headers: RequestHeaders
  readonly allowed: AllowedAddresses
  readonly vetsRedirects: boolean
}

const CONDITIONS = ['if-match', 'if-none-match', 'if-modified-since', 'if-unmodified-since', 'if-range']

/** How a GET may use the cache, by its `cache` option and its headers. */
export function cacheModeOf({ request, headers }: PreparedRequest): RequestCache {
  const { map, signature } = headers
  // The answer to a caller's own condition, or for other cookies, is no answer to a plain request.
  if (signature.includes('\nif-') && CONDITIONS.some((name) => name in map)) return 'no-store'
  if (request.fetchOptions !== undefined && request.fetchOptions.credentials !== 'same-origin') {
    return 'no-store'
  }
  const mode = request.cache ?? 'default'
  const stated = map['cache-control']
  if (mode !== 'default' || stated === undefined) return mode
  const { noStore, noCache, maxAge, minFresh } = parseCacheControl(stated)
  if (noStore) return 'no-store'
  return noCache || maxAge !== undefined || minFresh !== undefined ? 'no-cache' : mode
}

/** `stored` are the headers of the response that is being revalidated. */
export function toWireRequest(
  { request, headers, allowed, vetsRedirects }: PreparedRequest,
  stored?: HeaderMap,
): WireRequest {
  const { url, method, body, from, fetchOptions } = request
  return {
    url,
    method,
    headers: headers.map,
    cacheHeaders: cacheHeadersFor(request.cache, stored),
    body,
    publicOnlyFor: allowed === 'public' ? from?.url : undefined,
    isConfined: headers.isConfined || vetsRedirects || (fetchOptions?.redirect ?? 'follow') !== 'follow',
    fetchOptions,
  }
}

function cacheHeadersFor(
  mode: RequestCache | undefined,
  stored: HeaderMap | undefined,
): HeaderMap | undefined {
  if (stored === undefined && (mode === undefined || mode === 'default')) return undefined
  const headers: Record<string, string> = {}
  // As `fetch` does, so that caches on the way do not answer from their own copies.
  if (mode === 'no-cache') headers['cache-control'] = 'max-age=0'
  if (mode === 'no-store' || mode === 'reload') headers['cache-control'] = 'no-cache'
  // A date cannot tell two changes within a second apart, so it is sent only for want of a tag.
  if (stored?.etag) headers['if-none-match'] = stored.etag
  else if (stored?.['last-modified']) headers['if-modified-since'] = stored['last-modified']
  return headers
}
