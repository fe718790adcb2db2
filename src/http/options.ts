import type { Limits } from '../limits.js'

/** Headers in any form that `fetch` takes. One whose value is undefined is left out. */
export type HeadersInput =
  Readonly<Record<string, string | undefined>> | Iterable<readonly [string, string] | readonly string[]>

/** Wraps each request that goes to the network: every redirect and retry, but no cache hit. */
export type Middleware = (
  request: Request,
  next: (request: Request) => Promise<Response>,
) => Response | Promise<Response>

/** As much of the WHATWG `fetch` as a client calls. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>

/** Gives the IP addresses of a host name. */
export type Lookup = (hostname: string) => readonly string[] | Promise<readonly string[]>

/** An undici 7 `Dispatcher`, such as an `Agent` or a `ProxyAgent`. */
export interface Dispatcher {
  dispatch(options: object, handler: object): boolean
}

/** The bounds of the HTTP cache. */
export interface CacheOptions {
  /** How many URLs are kept. Default: 1,000. */
  readonly maxEntries?: number | undefined
  /** How many bytes of bodies and headers are kept. Default: 32 MiB. */
  readonly maxBytes?: number | undefined
  /** Milliseconds for which an answer that states no lifetime is fresh. Default: 0. */
  readonly defaultTtl?: number | undefined
}

/** When, and how soon, a failed idempotent request is sent again. */
export interface RetryOptions {
  /** Further attempts after the first. Default: 2. */
  readonly limit?: number | undefined
  /** The longest wait before the first retry, in milliseconds; it doubles each time. Default: 200. */
  readonly delay?: number | undefined
  /** The longest wait of all, in milliseconds. An answer whose `Retry-After` asks for more is final. Default: 10,000. */
  readonly maxDelay?: number | undefined
  /** Default: 408, 429, 502, 503 and 504. */
  readonly statuses?: readonly number[] | undefined
}

/** How a client uses HTTP. Durations are in milliseconds. */
export interface HttpOptions {
  /** What relative URLs resolve against. Its origin is trusted. */
  readonly baseUrl?: string | URL | undefined
  /** For schemas whose relative hrefs are appended to an API's root URL. Its origin is trusted. */
  readonly apiRoot?: string | URL | undefined
  /** Headers for trusted origins, and no others. A function is asked before each request. */
  readonly headers?:
    | HeadersInput
    | ((url: string) => HeadersInput | undefined | Promise<HeadersInput | undefined>)
    | undefined
  /** Origins that get `headers` and that any document may link to, such as `https://cdn.shop.example`. */
  readonly trustedOrigins?: readonly (string | URL)[] | undefined
  /** The bounds of the HTTP cache, or false for none. */
  readonly cache?: CacheOptions | boolean | undefined
  /** Milliseconds for one request, with its redirects, retries and body. Default: 30,000; `Infinity` for none. */
  readonly timeout?: number | undefined
  /** How many requests may be under way to one origin. Others wait, and their timeouts with them. Default: 64. */
  readonly maxConnections?: number | undefined
  /** Retries of idempotent requests: how many, the details, or false for none. */
  readonly retry?: RetryOptions | number | false | undefined
  readonly limits?: Partial<Limits> | undefined
  /**
   * Decides whether the document at `from` may lead to `url`, by a link, a reference or a redirect.
   * It replaces the rule that public documents cannot lead to private addresses.
   */
  readonly allow?: ((url: string, from: string) => boolean | Promise<boolean>) | undefined
  /** The first is the outermost. */
  readonly middleware?: readonly Middleware[] | undefined
  /** Sends requests in place of undici or the global `fetch`. */
  readonly fetch?: Fetch | undefined
  /** Node only: gives the URL of the proxy for a request, or undefined for a direct connection. */
  readonly proxy?: ((url: string) => string | undefined) | undefined
  /** Node only: for client certificates and other settings of connections. The client never closes it. */
  readonly dispatcher?: Dispatcher | undefined
  /** Node only: resolves host names in place of the system's resolver. */
  readonly lookup?: Lookup | undefined
}
