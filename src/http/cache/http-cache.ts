import { LRUCache } from 'lru-cache'
import { NetworkError } from '../../errors.js'
import { Body } from '../body.js'
import { Cancellation, startTimer } from '../cancellation.js'
import type { HeaderMap, HttpResponse } from '../messages.js'
import type { HttpSettings } from '../settings.js'
import { timeoutError } from '../transport/failures.js'
import type { Transport, WireResponse } from '../transport/transport.js'
import { type CacheControl, parseCacheControl } from './cache-control.js'
import {
  canRevalidate,
  type Entry,
  endToEndHeaders,
  freshUntil,
  isWorthKeeping,
  updatedHeaders,
} from './entry.js'
import { type Freshness, freshnessOf } from './freshness.js'
import { staleAfter } from './invalidation.js'
import { type PendingRead, PendingReads } from './pending-reads.js'
import { cacheModeOf, type PreparedRequest, toWireRequest } from './prepared-request.js'
import { EntryStore } from './store.js'

const NO_REDIRECTS: readonly string[] = Object.freeze([])
/** The failures that `stale-if-error` covers (RFC 5861, section 4). */
const SERVER_FAILURES: ReadonlySet<number> = new Set([500, 502, 503, 504])

interface ReadResult<Memo> {
  readonly entry: Entry<Memo>
  readonly fromCache: boolean
}

/** A private RFC 9111 cache in front of a transport. It sees one hop at a time. */
export class HttpCache<Memo> {
  readonly #transport: Transport
  readonly #settings: HttpSettings
  readonly #store: EntryStore<Memo>
  readonly #flights = new PendingReads<ReadResult<Memo>>()
  readonly #background = new Set<Cancellation>()
  readonly #controls = new LRUCache<string, CacheControl>({ max: 64 })

  constructor(transport: Transport, settings: HttpSettings) {
    this.#transport = transport
    this.#settings = settings
    this.#store = new EntryStore(settings.cache)
  }

  peek(hop: PreparedRequest): HttpResponse<Memo> | undefined {
    const entry = cacheModeOf(hop) === 'default' ? this.#store.find(hop) : undefined
    return entry && this.#staleness(entry, hop) < 0 ? this.#respond(hop, entry, true) : undefined
  }

  exchange(
    hop: PreparedRequest,
    cancellation: Cancellation,
  ): HttpResponse<Memo> | Promise<HttpResponse<Memo>> {
    const mode = hop.request.method === 'GET' ? cacheModeOf(hop) : 'no-store'
    if (mode === 'no-store') return this.#passThrough(hop, cancellation)
    const stored = mode === 'reload' ? undefined : this.#store.find(hop)
    if (stored !== undefined && mode !== 'no-cache') {
      const staleness = this.#staleness(stored, hop)
      if (staleness < 0 || mode !== 'default') return this.#respond(hop, stored, true)
      if (staleness < stored.freshness.staleWhileRevalidate) {
        if (!this.#flights.has(hop)) void this.#refreshInBackground(hop, stored)
        return this.#respond(hop, stored, true)
      }
    }
    if (mode !== 'only-if-cached') return this.#read(hop, stored, mode === 'default', cancellation)
    const url = hop.request.url
    throw new NetworkError('network', `${url} is not in the cache, and cache is "only-if-cached"`, { url })
  }

  memoOf(url: string): Memo | undefined {
    return this.#store.newest(url)?.body.memo
  }

  stopBackgroundWork(): void {
    for (const cancellation of this.#background) cancellation.cancel(new Error('The client was closed'))
  }

  async #passThrough(hop: PreparedRequest, cancellation: Cancellation): Promise<HttpResponse<Memo>> {
    const requestedAt = Date.now()
    let response: WireResponse | undefined
    try {
      response = await this.#transport(toWireRequest(hop), cancellation)
      return this.#respond(hop, this.#toEntry(hop, response, requestedAt), false)
    } finally {
      const isStale = staleAfter(hop.request, response)
      if (isStale !== undefined) this.forget(isStale)
    }
  }

  /** A read that is not `isOrdinary` wants the server's word as of now: no joining, nothing stale. */
  async #read(
    hop: PreparedRequest,
    stored: Entry<Memo> | undefined,
    isOrdinary: boolean,
    cancellation: Cancellation,
  ): Promise<HttpResponse<Memo>> {
    try {
      const run = (flight: PendingRead): Promise<ReadResult<Memo>> => this.#download(hop, stored, flight)
      const { entry, fromCache } = await this.#flights.wait(hop, cancellation, isOrdinary, run)
      const standIn = isOrdinary && SERVER_FAILURES.has(entry.status) ? this.#standIn(hop) : undefined
      return standIn ?? this.#respond(hop, entry, fromCache)
    } catch (error) {
      const standIn = isOrdinary && error instanceof NetworkError ? this.#standIn(hop) : undefined
      if (standIn === undefined) throw error
      return standIn
    }
  }

  async #download(
    hop: PreparedRequest,
    stored: Entry<Memo> | undefined,
    flight: PendingRead,
  ): Promise<ReadResult<Memo>> {
    const requestedAt = Date.now()
    const candidate = stored !== undefined && canRevalidate(stored) ? stored : undefined
    const response = await this.#transport(toWireRequest(hop, candidate?.headers), flight.cancellation)
    const fromCache = candidate !== undefined && response.status === 304
    const entry = fromCache
      ? this.#confirmed(hop, candidate, response, requestedAt)
      : this.#toEntry(hop, response, requestedAt)
    // A server's failure says nothing against the stored response, which may yet stand in for it.
    if (flight.isCurrent && (stored === undefined || !SERVER_FAILURES.has(response.status))) {
      const isKept = response.redirectedTo === undefined && isWorthKeeping(entry, this.#defaultTtl(hop))
      this.#store.put(hop, isKept ? entry : undefined)
    }
    return { entry, fromCache }
  }

  async #refreshInBackground(hop: PreparedRequest, stored: Entry<Memo>): Promise<void> {
    const { timeout } = this.#settings
    const cancellation = new Cancellation(performance.now() + timeout)
    const timer = startTimer(() => cancellation.cancel(timeoutError(hop.request, timeout)), timeout)
    this.#background.add(cancellation)
    // Nobody is there to hear of a failure. If it lasts, a read meets it once the entry is too stale.
    await this.#read(hop, stored, false, cancellation).catch(() => undefined)
    this.#background.delete(cancellation)
    clearTimeout(timer)
  }

  #standIn(hop: PreparedRequest): HttpResponse<Memo> | undefined {
    const entry = this.#store.find(hop)
    const isUsable = entry !== undefined && this.#staleness(entry, hop) < entry.freshness.staleIfError
    return isUsable ? this.#respond(hop, entry, true) : undefined
  }

  forget(isStale: (url: string) => boolean): void {
    this.#store.forget(isStale)
    this.#flights.outdate(isStale)
  }

  #toEntry(hop: PreparedRequest, response: WireResponse, requestedAt: number): Entry<Memo> {
    const { status, statusText, bytes, isPrivate, redirectedTo: url = hop.request.url } = response
    const headers = endToEndHeaders(response.headers)
    return {
      source: { url, isPrivate },
      status,
      statusText,
      headers,
      body: new Body(bytes, url, headers['content-type'], this.#settings.limits.maxDepth),
      freshness: this.#freshness(status, headers, requestedAt),
      requestHeaders: hop.headers,
    }
  }

  #confirmed(
    hop: PreparedRequest,
    stored: Entry<Memo>,
    notModified: WireResponse,
    requestedAt: number,
  ): Entry<Memo> {
    const headers = updatedHeaders(stored.headers, endToEndHeaders(notModified.headers))
    const freshness = this.#freshness(stored.status, headers, requestedAt)
    return { ...stored, headers, freshness, requestHeaders: hop.headers }
  }

  #freshness(status: number, headers: HeaderMap, requestedAt: number): Freshness {
    const text = headers['cache-control'] ?? ''
    let control = this.#controls.get(text)
    if (control === undefined) {
      control = parseCacheControl(text)
      this.#controls.set(text, control)
    }
    return freshnessOf(status, headers, control, requestedAt)
  }

  /** Milliseconds since the entry went stale; negative while it is fresh. */
  #staleness(entry: Entry<Memo>, hop: PreparedRequest): number {
    const now = Date.now()
    // After the clock has been set back, the entry's age is unknown.
    return now < entry.freshness.requestedAt ? Infinity : now - freshUntil(entry, this.#defaultTtl(hop))
  }

  #defaultTtl({ request }: PreparedRequest): number {
    return request.defaultTtl ?? this.#settings.cache.defaultTtl
  }

  #respond(hop: PreparedRequest, entry: Entry<Memo>, fromCache: boolean): HttpResponse<Memo> {
    const { url, method } = hop.request
    const wasRedirected = entry.source.url !== url
    return {
      url: entry.source.url,
      status: entry.status,
      statusText: entry.statusText,
      headers: entry.headers,
      body: entry.body,
      fromCache,
      redirects: wasRedirected ? [url] : NO_REDIRECTS,
      // A browser does not say which redirect it followed; after a POST it is nearly always a GET.
      method: wasRedirected && method === 'POST' ? 'GET' : method,
      requestHeaders: hop.headers.map,
      source: entry.source,
      generatedAt: entry.freshness.generatedAt,
      freshUntil: freshUntil(entry, this.#defaultTtl(hop)),
    }
  }
}
