import { PolicyError } from '../../errors.js'
import type { Fetch } from '../options.js'
import { resolveUrl, withoutUserInfo } from '../url.js'
import { networkError } from './failures.js'
import type { Transport, WireRequest } from './transport.js'
import { readResponse, toBodyInit } from './web-messages.js'

/** For runtimes that show redirects and have no HTTP cache of their own. */
export function serverInit({ headers, cacheHeaders }: WireRequest): RequestInit {
  return { headers: { ...cacheHeaders, ...headers }, redirect: 'manual' }
}

/** Sends through the caller's `fetch`, or else whatever `globalThis.fetch` is at the time. */
export function fetchTransport(
  given: Fetch | undefined,
  maxBodyBytes: number,
  initFor: (request: WireRequest) => RequestInit,
): Transport {
  return async (request, cancellation) => {
    cancellation.throwIfCancelled()
    const send = given ?? globalThis.fetch
    const controller = new AbortController()
    cancellation.onCancel((reason) => controller.abort(reason))
    let response: Response
    try {
      response = await cancellation.race(
        send(withoutUserInfo(request.url), {
          ...initFor(request),
          method: request.method,
          body: toBodyInit(request.body),
          signal: controller.signal,
        }),
      )
    } catch (error) {
      cancellation.throwIfCancelled()
      throw networkError(request, error)
    }
    if (response.type === 'opaqueredirect') throw hiddenRedirectError(request.url)
    try {
      const answer = await readResponse(response, request, maxBodyBytes, cancellation)
      return wasRedirected(response, request) ? { ...answer, redirectedTo: resolveUrl(response.url) } : answer
    } catch (error) {
      // node-fetch 2 keeps the connection when only its stream is destroyed.
      controller.abort()
      throw error
    }
  }
}

/** whatwg-fetch, which React Native uses, follows every redirect, and shows that only in `url`. */
function wasRedirected({ redirected, url }: Partial<Response>, request: WireRequest): boolean {
  if (redirected !== undefined || !url) return redirected === true
  // It also adds the time to the query, to get past caches.
  const shown = resolveUrl(url)?.replace(/[?&]_=\d+$/, '')
  return shown !== undefined && shown !== withoutUserInfo(request.url)
}

function hiddenRedirectError(url: string): PolicyError {
  return new PolicyError('not-allowed', `${url} redirects, and the browser hides where to`, {
    url,
    advice:
      'The redirect was not followed, since it could take headers to another origin or get round the allow option.\n' +
      'Use the final URL, or send credentials in Authorization, which browsers keep to one origin.',
  })
}
