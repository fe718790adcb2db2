import { type HeaderMap, parseNames } from '../header-map.js'
import { parseHttpDate } from '../http-date.js'
import { parseCacheControl, parseSeconds } from './cache-control.js'

/** What RFC 9111 lets a private cache do with a response. Times are in milliseconds. */
export interface Freshness {
  readonly isStorable: boolean
  readonly requestedAt: number
  readonly generatedAt: number
  /** Undefined if the response leaves it to `defaultTtl`. */
  readonly lifetime: number | undefined
  /** How long past its lifetime it may be used while it is revalidated. */
  readonly staleWhileRevalidate: number
  /** How long past its lifetime it may stand in for a failure. */
  readonly staleIfError: number
}

/** Statuses that may be stored without a stated lifetime (RFC 9110, section 15.1). */
const CACHEABLE: ReadonlySet<number> = new Set([200, 203, 204, 206, 300, 301, 308, 404, 405, 410, 414, 501])

export function freshnessOf(status: number, headers: HeaderMap, requestedAt: number): Freshness {
  const control = parseCacheControl(headers['cache-control'] ?? '')
  const stated = control.maxAge ?? lifetimeByExpires(headers, requestedAt)
  const isUnderstood = CACHEABLE.has(status)
  const isStorable =
    (control.mustUnderstand ? isUnderstood : !control.noStore) &&
    (isUnderstood || (stated !== undefined && status !== 304)) &&
    !(headers.vary?.includes('*') && parseNames(headers.vary).includes('*'))
  const noCache = control.noCache || (headers['cache-control'] === undefined && headers.pragma === 'no-cache')
  const mayBeStale = !noCache && !control.mustRevalidate
  return {
    isStorable,
    requestedAt,
    // Section 4.2.3 allows Age alone. Comparing Date with our clock would make skew look like age.
    generatedAt: requestedAt - (parseSeconds(headers.age?.split(',')[0]?.trim()) ?? 0),
    // A failure is remembered only for as long as the server says.
    lifetime: noCache || !isStorable ? 0 : (stated ?? (status >= 400 ? 0 : undefined)),
    staleWhileRevalidate: mayBeStale ? control.staleWhileRevalidate : 0,
    staleIfError: mayBeStale ? control.staleIfError : 0,
  }
}

/** For a response that the caller keeps out of the cache, whatever its headers say. */
export function neverFresh(requestedAt: number): Freshness {
  return {
    isStorable: false,
    requestedAt,
    generatedAt: requestedAt,
    lifetime: 0,
    staleWhileRevalidate: 0,
    staleIfError: 0,
  }
}

function lifetimeByExpires(headers: HeaderMap, now: number): number | undefined {
  if (headers.expires === undefined) return undefined
  const expires = parseHttpDate(headers.expires)
  return expires === undefined ? 0 : Math.max(0, expires - (parseHttpDate(headers.date) ?? now))
}
