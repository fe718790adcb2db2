import { LRUCache } from 'lru-cache'
import type { CacheSettings } from '../settings.js'
import { type Entry, matchesRequest } from './entry.js'
import type { PreparedRequest } from './prepared-request.js'

/** Responses kept for one URL, so that a token that keeps changing cannot fill the cache. */
const MAX_VARIANTS = 16
/** Roughly what the objects around one response take. */
const ENTRY_OVERHEAD = 256

/** Responses by URL, newest first, bounded in number and bytes. */
export class EntryStore<Memo> {
  readonly #byUrl: LRUCache<string, readonly Entry<Memo>[]>
  readonly #maxEntries: number
  readonly #maxBytes: number

  constructor({ maxEntries, maxBytes }: CacheSettings) {
    this.#maxEntries = maxEntries
    this.#maxBytes = Math.min(Math.floor(maxBytes), Number.MAX_SAFE_INTEGER)
    // The number is bounded in `put`: given `max`, lru-cache allocates all its slots at once.
    this.#byUrl = new LRUCache({ maxSize: Math.max(1, this.#maxBytes) })
  }

  /** The newest response for a URL, however stale and whatever it varies by. */
  newest(url: string): Entry<Memo> | undefined {
    return this.#byUrl.peek(url)?.[0]
  }

  find(prepared: PreparedRequest): Entry<Memo> | undefined {
    return this.#byUrl.get(prepared.request.url)?.find((entry) => matchesRequest(entry, prepared))
  }

  /** Replaces what matches the request with `entry`, or with nothing. */
  put(prepared: PreparedRequest, entry: Entry<Memo> | undefined): void {
    if (this.#maxEntries < 1) return
    const { url } = prepared.request
    const others = this.#byUrl.peek(url)?.filter((other) => !matchesRequest(other, prepared)) ?? []
    const kept: Entry<Memo>[] = []
    let size = 0
    for (const candidate of entry === undefined ? others : [entry, ...others]) {
      const sizeWith = size + sizeOf(candidate)
      if (sizeWith > this.#maxBytes || kept.length === MAX_VARIANTS) continue
      kept.push(candidate)
      size = sizeWith
    }
    if (kept.length === 0) this.#byUrl.delete(url)
    else this.#byUrl.set(url, kept, { size })
    if (this.#byUrl.size > this.#maxEntries) this.#byUrl.pop()
  }

  forget(isForgotten: (url: string) => boolean): void {
    for (const url of [...this.#byUrl.keys()]) if (isForgotten(url)) this.#byUrl.delete(url)
  }
}

function sizeOf({ source, headers, body }: Entry<unknown>): number {
  let size = ENTRY_OVERHEAD + source.url.length + body.bytes.length
  for (const name in headers) size += name.length + (headers[name]?.length ?? 0)
  return size
}
