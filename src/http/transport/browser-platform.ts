import { NetworkError, withAdvice } from '../../errors.js'
import { originOf } from '../../json/uri.js'
import type { HttpOptions } from '../options.js'
import type { HttpSettings } from '../settings.js'
import { fetchTransport, serverInit } from './fetch-transport.js'
import type { Platform, Transport, WireRequest } from './transport.js'

/** Bundlers put this in place of node-platform, by the `browser` field of package.json. */
export function createPlatform(options: HttpOptions, { limits }: HttpSettings): Platform {
  const { maxBodyBytes } = limits
  // Edge runtimes take the browser build too, but have no page, and show redirects.
  const transport =
    globalThis.location === undefined
      ? fetchTransport(options.fetch, maxBodyBytes, serverInit)
      : withCorsAdvice(fetchTransport(options.fetch, maxBodyBytes, pageInit))
  return {
    transport,
    locate: async () => [],
    close: async () => undefined,
  }
}

/** A browser does not tell a page whether a request failed or was blocked. */
function withCorsAdvice(transport: Transport): Transport {
  return (request, cancellation) =>
    transport(request, cancellation).catch((error: unknown) => {
      const { origin } = globalThis.location
      const mayBeBlocked =
        error instanceof NetworkError && error.code === 'network' && originOf(request.url) !== origin
      const advice = `If the server is up, it may not allow ${origin} by CORS (Access-Control-Allow-Origin). The browser's console says.`
      throw mayBeBlocked ? withAdvice(error, advice) : error
    })
}

function pageInit({ url, headers, cacheHeaders, isConfined, fetchOptions }: WireRequest): RequestInit {
  const isPageOrigin = originOf(url) === globalThis.location.origin
  const followsRedirects = !isConfined || (isPageOrigin && (fetchOptions?.redirect ?? 'follow') === 'follow')
  return {
    // To another origin, conditional headers need a CORS preflight that many servers refuse.
    headers: isPageOrigin ? { ...cacheHeaders, ...headers } : headers,
    // The browser's cache hears of no invalidation, and does not keep credentials apart.
    cache: isPageOrigin || isConfined || 'authorization' in headers ? 'no-store' : 'no-cache',
    redirect: followsRedirects ? 'follow' : 'manual',
    // In this mode the browser itself refuses a redirect that leaves the page's origin.
    mode: isConfined && isPageOrigin ? 'same-origin' : 'cors',
    credentials: fetchOptions?.credentials,
  }
}
