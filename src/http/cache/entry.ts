import { type HeaderMap, omitHeaders, parseNames } from '../header-map.js'
import type { Body, Source } from '../messages.js'
import type { RequestHeaders } from '../request-headers.js'
import type { Freshness } from './freshness.js'
import type { PreparedRequest } from './prepared-request.js'

/** A response, with what it takes to decide on using it again. */
export interface Entry<Memo> {
  readonly source: Source
  readonly status: number
  readonly statusText: string
  readonly headers: HeaderMap
  readonly body: Body<Memo>
  readonly freshness: Freshness
  readonly requestHeaders: RequestHeaders
  readonly sentHeaders?: HeaderMap | undefined
}

export function freshUntil({ freshness, body }: Entry<unknown>, defaultTtl: number): number {
  if (freshness.lifetime !== undefined) return freshness.generatedAt + freshness.lifetime
  // `defaultTtl` does not apply to a body that is not JSON, which may be a login page or cut off.
  return freshness.requestedAt + (body.isBroken ? 0 : defaultTtl)
}

export function canRevalidate({ headers, body }: Entry<unknown>): boolean {
  return (headers.etag !== undefined || headers['last-modified'] !== undefined) && !body.isBroken
}

/** Whether an entry could ever save a download. */
export function isWorthKeeping(entry: Entry<unknown>, defaultTtl: number): boolean {
  const { isStorable, staleWhileRevalidate, staleIfError, requestedAt } = entry.freshness
  const usableUntil = freshUntil(entry, defaultTtl) + Math.max(staleWhileRevalidate, staleIfError)
  return isStorable && (usableUntil > requestedAt || canRevalidate(entry))
}

/** Navigation needs all request headers to be equal; `fetch` only the credentials, Accept, Range and those in Vary. */
export function matchesRequest(
  entry: Entry<unknown>,
  { request, headers, allowed }: PreparedRequest,
): boolean {
  if (allowed === 'public' && entry.source.isPrivate === true) return false
  const stored = entry.requestHeaders
  if (stored.signature === headers.signature) return true
  return (
    request.fetchOptions !== undefined &&
    stored.identity === headers.identity &&
    parseNames(entry.headers.vary).every((name) => stored.map[name] === headers.map[name])
  )
}

/** Stored headers brought up to date by a 304 (RFC 9111, section 3.2). */
export function updatedHeaders(stored: HeaderMap, received: HeaderMap): HeaderMap {
  return {
    ...omitHeaders(stored, (name) => name === 'age' || name === 'date'),
    ...omitHeaders(received, (name) => /^content-(?:length|encoding|range|type)$/.test(name)),
  }
}

/** The headers that Connection lists were meant for one connection only (RFC 9111, section 3.1). */
export function endToEndHeaders(headers: HeaderMap): HeaderMap {
  const { connection } = headers
  if (connection === undefined || connection === 'keep-alive' || connection === 'close') return headers
  const listed = parseNames(connection)
  return omitHeaders(headers, (name) => listed.includes(name))
}
