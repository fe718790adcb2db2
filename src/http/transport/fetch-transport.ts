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
    let response: Response
    try {
      response = await cancellation.race(
        send(withoutUserInfo(request.url), {
          ...initFor(request),
          method: request.method,
          body: toBodyInit(request.body),
          signal: cancellation.toSignal(),
        }),
      )
    } catch (error) {
      cancellation.throwIfCancelled()
      throw networkError(request, error)
    }
    if (response.type === 'opaqueredirect') throw hiddenRedirectError(request.url)
    const answer = await readResponse(response, request, maxBodyBytes, cancellation)
    return response.redirected ? { ...answer, redirectedTo: resolveUrl(response.url) } : answer
  }
}

function hiddenRedirectError(url: string): PolicyError {
  return new PolicyError('not-allowed', `${url} redirects, and the browser hides where to`, {
    url,
    advice:
      'The redirect was not followed, since it could take headers to another origin or get round the allow option.\n' +
      'Use the final URL, or send credentials in Authorization, which browsers keep to one origin.',
  })
}
