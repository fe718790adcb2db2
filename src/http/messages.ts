import type { Body } from './body.js'
import type { HeaderMap } from './header-map.js'

export type { Body, HeaderMap }

/** The document that leads to a request, by a link, a reference or a redirect. */
export interface Source {
  readonly url: string
  /** Whether it came from a loopback or private address; undefined if that was not seen. */
  readonly isPrivate?: boolean | undefined
}

export interface HttpRequest {
  /** Absolute, normalised as by `new URL().href`, and without a fragment. */
  readonly url: string
  readonly method: string
  /** This request's own headers. They override the client's. */
  readonly headers?: HeaderMap | undefined
  /** If set, `headers` are for this URL's origin and trusted ones. Others get only those that give nothing away, such as Accept. */
  readonly headersFor?: string | undefined
  /** The Accept header, if neither `headers` nor the client's give one. */
  readonly accept?: string | undefined
  readonly body?: Uint8Array | string | undefined
  readonly signal?: AbortSignal | undefined
  readonly cache?: Request['cache'] | undefined
  /** Absent when the caller named the URL. */
  readonly from?: Source | undefined
  /** A redirect to another origin is refused. */
  readonly staysOnOrigin?: boolean | undefined
  /** Overrides `cache.defaultTtl`. */
  readonly defaultTtl?: number | undefined
  /** More URLs that a successful write makes stale, whatever their query. */
  readonly invalidates?: readonly string[] | undefined
  /** Present when the request is made through `client.fetch`. */
  readonly fetchOptions?: Pick<Request, 'redirect' | 'credentials'> | undefined
}

export interface HttpResponse<Memo = unknown> {
  /** The URL after redirects. */
  readonly url: string
  readonly status: number
  readonly statusText: string
  /** The same object on every hit, and a new one after a 304. */
  readonly headers: HeaderMap
  /** The same object for hits, 304s and joined requests. */
  readonly body: Body<Memo>
  /** True for a hit and for a 304. */
  readonly fromCache: boolean
  /** The URLs passed through, starting with the one asked for; empty without redirects. */
  readonly redirects: readonly string[]
  /** The fragment of the last `Location` that had one, without its `#`. It replaces that of the URL asked for. */
  readonly fragment?: string | undefined
  /** The method of the last hop: GET after a 303. */
  readonly method: string
  /** The status of the redirect that made a GET of a write. */
  readonly becameGetBy?: number | undefined
  /** Those of the last hop, credentials included, so that an error can mask what the server repeats of them. */
  readonly requestHeaders: HeaderMap
  /** The headers of the request as middleware passed it on, if there is any: it may have put in a fresh token. */
  readonly sentHeaders?: HeaderMap | undefined
  readonly source: Source
  /** When the origin server made or last confirmed it, in epoch milliseconds. */
  readonly generatedAt: number
  /** When it goes stale, in epoch milliseconds. */
  readonly freshUntil: number
}

/** Whether a request with this method changes nothing (RFC 9110, section 9.2.1). */
export function isSafeMethod(method: string): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS' || method === 'QUERY'
}
