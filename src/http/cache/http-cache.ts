import { NetworkError } from '../../errors.js'
import { Body } from '../body.js'
import { Cancellation } from '../cancellation.js'
import type { HttpResponse } from '../messages.js'
import type { HttpSettings } from '../settings.js'
import { timeoutError } from '../transport/failures.js'
import type { Transport, WireResponse } from '../transport/transport.js'
import {
  canRevalidate,
  type Entry,
  endToEndHeaders,
  freshUntil,
  isWorthKeeping,
  updatedHeaders,
} from './entry.js'
import { freshnessOf, neverFresh } from './freshness.js'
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

/** A private RFC 9111 cache in front of a transport. It sees one request at a time, and follows no redirect. */
export class HttpCache<Memo> {
  readonly #transport: Transport
  readonly #settings: HttpSettings
  readonly #store: EntryStore<Memo>
  readonly #pending = new PendingReads<ReadResult<Memo>>()
  readonly #background = new Set<Cancellation>()

  constructor(transport: Transport, settings: HttpSettings) {
    this.#transport = transport
    this.#settings = settings
    this.#store = new EntryStore(settings.cache)
  }

  peek(prepared: PreparedRequest): HttpResponse<Memo> | undefined {
    const entry = cacheModeOf(prepared) === 'default' ? this.#store.find(prepared) : undefined
    return entry && this.#staleness(entry, prepared) < 0 ? this.#respond(prepared, entry, true) : undefined
  }

  exchange(
    prepared: PreparedRequest,
    cancellation: Cancellation,
  ): HttpResponse<Memo> | Promise<HttpResponse<Memo>> {
    const mode = prepared.request.method === 'GET' ? cacheModeOf(prepared) : 'no-store'
    if (mode === 'no-store') return this.#passThrough(prepared, cancellation)
    const stored = mode === 'reload' ? undefined : this.#store.find(prepared)
    if (stored !== undefined && mode !== 'no-cache') {
      const staleness = this.#staleness(stored, prepared)
      if (staleness < 0 || mode !== 'default') return this.#respond(prepared, stored, true)
      if (staleness < stored.freshness.staleWhileRevalidate) {
        if (!this.#pending.has(prepared)) void this.#refreshInBackground(prepared, stored)
        return this.#respond(prepared, stored, true)
      }
    }
    if (mode !== 'only-if-cached') return this.#read(prepared, stored, mode === 'default', cancellation)
    const url = prepared.request.url
    throw new NetworkError('network', `${url} is not in the cache, and cache is "only-if-cached"`, { url })
  }

  memoOf(url: string): Memo | undefined {
    return this.#store.newest(url)?.body.memo
  }

  stopBackgroundWork(): void {
    for (const cancellation of this.#background) cancellation.cancel(new Error('The client was closed'))
  }

  async #passThrough(prepared: PreparedRequest, cancellation: Cancellation): Promise<HttpResponse<Memo>> {
    const requestedAt = Date.now()
    let response: WireResponse | undefined
    try {
      response = await this.#transport(toWireRequest(prepared), cancellation)
      return this.#respond(prepared, this.#toEntry(prepared, response, requestedAt), false)
    } finally {
      const isStale = staleAfter(prepared.request, response)
      if (isStale !== undefined) this.forget(isStale)
    }
  }

  /** A read that is not `isOrdinary` must reach the server now: it joins no pending read, and takes no stale copy. */
  async #read(
    prepared: PreparedRequest,
    stored: Entry<Memo> | undefined,
    isOrdinary: boolean,
    cancellation: Cancellation,
  ): Promise<HttpResponse<Memo>> {
    try {
      const run = (read: PendingRead): Promise<ReadResult<Memo>> => this.#download(prepared, stored, read)
      const { entry, fromCache } = await this.#pending.wait(prepared, cancellation, isOrdinary, run)
      const staleCopy =
        isOrdinary && SERVER_FAILURES.has(entry.status) ? this.#staleCopy(prepared) : undefined
      return staleCopy ?? this.#respond(prepared, entry, fromCache)
    } catch (error) {
      const staleCopy = isOrdinary && error instanceof NetworkError ? this.#staleCopy(prepared) : undefined
      if (staleCopy === undefined) throw error
      return staleCopy
    }
  }

  async #download(
    prepared: PreparedRequest,
    stored: Entry<Memo> | undefined,
    read: PendingRead,
  ): Promise<ReadResult<Memo>> {
    const requestedAt = Date.now()
    const candidate = stored !== undefined && canRevalidate(stored) ? stored : undefined
    const response = await this.#transport(toWireRequest(prepared, candidate?.headers), read.cancellation)
    const fromCache = candidate !== undefined && response.status === 304
    const entry = fromCache
      ? this.#confirmed(prepared, candidate, response, requestedAt)
      : this.#toEntry(prepared, response, requestedAt)
    // A server's failure says nothing against the stored response, which may yet stand in for it.
    if (read.isCurrent && (stored === undefined || !SERVER_FAILURES.has(response.status))) {
      const isKept = response.redirectedTo === undefined && isWorthKeeping(entry, this.#defaultTtl(prepared))
      this.#store.put(prepared, isKept ? entry : undefined)
    }
    return { entry, fromCache }
  }

  async #refreshInBackground(prepared: PreparedRequest, stored: Entry<Memo>): Promise<void> {
    const { timeout } = this.#settings
    const cancellation = new Cancellation(performance.now() + timeout)
    cancellation.setTimeout(() => timeoutError(prepared.request, timeout), timeout)
    this.#background.add(cancellation)
    // Nobody is there to hear of a failure. If it lasts, a read meets it once the entry is too stale.
    await this.#read(prepared, stored, false, cancellation).catch(() => undefined)
    this.#background.delete(cancellation)
    cancellation.clearTimeout()
  }

  #staleCopy(prepared: PreparedRequest): HttpResponse<Memo> | undefined {
    const entry = this.#store.find(prepared)
    const isUsable = entry !== undefined && this.#staleness(entry, prepared) < entry.freshness.staleIfError
    return isUsable ? this.#respond(prepared, entry, true) : undefined
  }

  forget(isStale: (url: string) => boolean): void {
    this.#store.forget(isStale)
    this.#pending.outdate(isStale)
  }

  #toEntry(prepared: PreparedRequest, response: WireResponse, requestedAt: number): Entry<Memo> {
    const { status, statusText, bytes, isPrivate, redirectedTo: url = prepared.request.url } = response
    const headers = endToEndHeaders(response.headers)
    const isKeptOut = prepared.request.cache === 'no-store'
    return {
      source: { url, isPrivate },
      status,
      statusText,
      headers,
      body: new Body(
        bytes,
        url,
        headers['content-type'],
        this.#settings.limits.maxDepth,
        headers['content-encoding'],
      ),
      freshness: isKeptOut ? neverFresh(requestedAt) : freshnessOf(status, headers, requestedAt),
      requestHeaders: prepared.headers,
      sentHeaders: response.sentHeaders,
    }
  }

  #confirmed(
    prepared: PreparedRequest,
    stored: Entry<Memo>,
    notModified: WireResponse,
    requestedAt: number,
  ): Entry<Memo> {
    const headers = updatedHeaders(stored.headers, endToEndHeaders(notModified.headers))
    const freshness = freshnessOf(stored.status, headers, requestedAt)
    return { ...stored, headers, freshness, requestHeaders: prepared.headers }
  }

  /** Milliseconds since the entry went stale; negative while it is fresh. */
  #staleness(entry: Entry<Memo>, prepared: PreparedRequest): number {
    const now = Date.now()
    // After the clock has been set back, the entry's age is unknown.
    return now < entry.freshness.requestedAt ? Infinity : now - freshUntil(entry, this.#defaultTtl(prepared))
  }

  #defaultTtl({ request }: PreparedRequest): number {
    return request.defaultTtl ?? this.#settings.cache.defaultTtl
  }

  #respond(prepared: PreparedRequest, entry: Entry<Memo>, fromCache: boolean): HttpResponse<Memo> {
    const { url, method } = prepared.request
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
      requestHeaders: prepared.headers.map,
      sentHeaders: entry.sentHeaders,
      source: entry.source,
      generatedAt: entry.freshness.generatedAt,
      freshUntil: freshUntil(entry, this.#defaultTtl(prepared)),
    }
  }
}
