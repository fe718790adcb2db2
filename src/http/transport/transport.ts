import type { Cancellation } from '../cancellation.js'
import type { HeaderMap, HttpRequest } from '../messages.js'

/** One request as it goes out. */
export interface WireRequest {
  readonly url: string
  readonly method: string
  readonly headers: HeaderMap
  /** What the cache would like added. They are apart because a browser cannot always send them. */
  readonly cacheHeaders: HeaderMap | undefined
  readonly body: Uint8Array | string | undefined
  /** If only public addresses may be connected to: the URL of the document that led here. */
  readonly publicOnlyFor: string | undefined
  /** Whether it is better to fail than to let a browser follow a redirect unseen. */
  readonly isConfined: boolean
  readonly fetchOptions: HttpRequest['fetchOptions']
}

/** One complete response. */
export interface WireResponse {
  readonly status: number
  readonly statusText: string
  readonly headers: HeaderMap
  /** Decompressed. */
  readonly bytes: Uint8Array
  /** Whether it came from a loopback or private address, where that is known. */
  readonly isPrivate?: boolean | undefined
  /** The final URL, if a browser followed redirects by itself. */
  readonly redirectedTo?: string | undefined
  /** The headers of the request as middleware passed it on, if there is any: it may have put in a fresh token. */
  readonly sentHeaders?: HeaderMap | undefined
}

/** Sends one request. On cancellation it rejects at once, with the reason. */
export type Transport = (request: WireRequest, cancellation: Cancellation) => Promise<WireResponse>

export type Network = 'public' | 'private'

/** The IP addresses that a request may connect to. */
export type AllowedAddresses = 'any' | 'public'

/** All that differs between Node and browsers. */
export interface Platform {
  readonly transport: Transport
  /** The network of each address of a URL's host; none if they cannot be found out. */
  locate(url: string): Promise<readonly Network[]>
  close(): Promise<void>
}
