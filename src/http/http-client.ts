import { invalidOption, withAdvice } from '../errors.js'
import { originOf } from '../json/uri.js'
import { HttpCache } from './cache/http-cache.js'
import { Cancellation, onAbort } from './cancellation.js'
import { ConnectionQueue } from './connection-queue.js'
import { type HeaderMap, TOKEN } from './header-map.js'
import type { HttpRequest, HttpResponse } from './messages.js'
import { withMiddleware } from './middleware.js'
import type { HttpOptions } from './options.js'
import { Policy } from './policy.js'
import {
  afterRedirectedWrite,
  redirectedRequest,
  redirectFragment,
  redirectLocation,
  tooManyRedirects,
} from './redirect.js'
import { HeaderComposer } from './request-headers.js'
import { withRetries } from './retry.js'
import { type HttpSettings, resolveSettings } from './settings.js'
import { timeoutError } from './transport/failures.js'
import { createPlatform } from './transport/node-platform.js'
import type { Platform } from './transport/transport.js'
import { withoutQuery } from './url.js'
import { absoluteUrl, fromFetchArguments, toFetchResponse } from './web-fetch.js'

/**
 * Bytes over HTTP. Each hop of a request passes the policy, gets its headers, and goes through the
 * cache, retries and middleware to the platform's transport.
 */
export class HttpClient<Memo = unknown> {
  readonly settings: HttpSettings
  /** What relative URLs resolve against: the option, normalised, or in a browser the page's URL. */
  readonly baseUrl: string | undefined
  readonly #platform: Platform
  readonly #queue: ConnectionQueue
  readonly #policy: Policy
  readonly #headers: HeaderComposer
  readonly #cache: HttpCache<Memo>

  constructor(options: HttpOptions = {}) {
    const settings = resolveSettings(options)
    const { maxBodyBytes } = settings.limits
    this.settings = settings
    this.baseUrl = settings.baseUrl
    this.#platform = createPlatform(options, settings)
    this.#policy = new Policy(options.allow, this.#platform)
    this.#headers = new HeaderComposer(options.headers)
    this.#queue = new ConnectionQueue(this.#platform.transport, settings.maxConnections)
    const transport = withMiddleware(this.#queue.send, [...(options.middleware ?? [])], maxBodyBytes)
    this.#cache = new HttpCache(withRetries(transport, settings.retry), settings)
  }

  /** Resolves with the final response, whatever its status. */
  async send(request: HttpRequest): Promise<HttpResponse<Memo>> {
    const { signal } = request
    const { timeout, limits } = this.settings
    signal?.throwIfAborted()
    const cancellation = new Cancellation(performance.now() + timeout)
    let hop = withCheckedMethod(request)
    cancellation.setTimeout(() => timeoutError(hop, timeout), timeout)
    const stopListening = signal && onAbort(signal, (reason) => cancellation.cancel(reason))
    let becameGetBy: number | undefined
    try {
      const redirects: string[] = []
      let fragment: string | undefined
      for (;;) {
        const isTrusted = this.trusts(hop.url)
        const allowed =
          this.#policy.admitNow(hop.url, hop.from, isTrusted) ??
          (await cancellation.race(this.#policy.admit(hop.url, hop.from)))
        const headers =
          this.#headers.composeNow(hop, isTrusted) ?? (await cancellation.race(this.#headers.compose(hop)))
        cancellation.throwIfCancelled()
        const vetsRedirects = this.#policy.vetsRedirects
        const response = await this.#cache.exchange(
          { request: hop, headers, allowed, vetsRedirects },
          cancellation,
        )

        const location = redirectLocation(response)
        if (location === undefined || request.fetchOptions?.redirect === 'manual') {
          return redirects.length === 0
            ? response
            : { ...response, fragment, becameGetBy, redirects: [...redirects, ...response.redirects] }
        }
        if (redirects.push(hop.url) > limits.maxRedirects) {
          throw tooManyRedirects(redirects, limits.maxRedirects)
        }
        fragment = redirectFragment(location) ?? fragment
        const next = redirectedRequest(hop, response, location)
        if (next.method !== hop.method) becameGetBy = response.status
        hop = next
      }
    } catch (error) {
      throw becameGetBy === undefined
        ? error
        : withAdvice(error, afterRedirectedWrite(request.method, becameGetBy))
    } finally {
      cancellation.clearTimeout()
      stopListening?.()
    }
  }

  /** What `send` would give, if that is a fresh response in the cache and nothing must be awaited. */
  peek(request: HttpRequest): HttpResponse<Memo> | undefined {
    if (request.method !== 'GET' || request.signal?.aborted) return undefined
    const isTrusted = this.trusts(request.url)
    const allowed = this.#policy.admitNow(request.url, request.from, isTrusted)
    const headers = allowed && this.#headers.composeNow(request, isTrusted)
    if (allowed === undefined || headers === undefined) return undefined
    const response = this.#cache.peek({ request, headers, allowed, vetsRedirects: false })
    return response && redirectLocation(response) === undefined ? response : undefined
  }

  /** A WHATWG `fetch` through the same cache, credentials and limits. */
  async fetch(input: string | URL | Request, init?: RequestInit): Promise<Response> {
    return toFetchResponse(await this.send(await fromFetchArguments(input, init ?? {}, this.baseUrl)))
  }

  /** Whether a normalised URL is on an origin that gets the client's headers. */
  trusts(url: string): boolean {
    const origins = this.settings.trustedOrigins
    return origins.size > 0 && origins.has(originOf(url) ?? '')
  }

  /** Forgets one URL, or all. */
  invalidate(url?: string | URL): void {
    const absolute = url === undefined ? undefined : absoluteUrl(String(url), this.baseUrl)
    this.#cache.forget((other) => absolute === undefined || other === absolute)
  }

  /** Forgets a normalised URL, whatever the query. */
  invalidateWithQueries(url: string): void {
    const path = withoutQuery(url)
    this.#cache.forget((other) => withoutQuery(other) === path)
  }

  /** What the layer above has kept with the body that is stored for a URL, fresh or not. */
  memoOf(url: string): Memo | undefined {
    return this.#cache.memoOf(url)
  }

  /** The headers that a request would be sent with. */
  async headersOf(request: HttpRequest): Promise<HeaderMap> {
    return (
      this.#headers.composeNow(request, this.trusts(request.url)) ?? (await this.#headers.compose(request))
    ).map
  }

  /** Stops background revalidation, and closes the connections once their requests have ended. */
  async close(): Promise<void> {
    this.#cache.stopBackgroundWork()
    await this.#queue.drained()
    await this.#platform.close()
  }
}

/** Methods can come from a schema, in any case and with any text. */
function withCheckedMethod(request: HttpRequest): HttpRequest {
  if (request.method === 'GET' && request.body === undefined) return request
  const method = request.method.toUpperCase()
  if (!TOKEN.test(method) || /^(?:CONNECT|TRAC[EK])$/.test(method)) {
    throw invalidOption(`"${request.method}" is not an HTTP method that can be sent`)
  }
  if (request.body !== undefined && (method === 'GET' || method === 'HEAD')) {
    throw invalidOption(`A ${method} request cannot have a body`)
  }
  return { ...request, method }
}
