import { NetworkError } from '../errors.js'
import type { Cancellation } from './cancellation.js'
import type { HeaderMap } from './header-map.js'
import { parseHttpDate } from './http-date.js'
import type { RetrySettings } from './settings.js'
import type { Transport, WireRequest, WireResponse } from './transport/transport.js'

const IDEMPOTENT: ReadonlySet<string> = new Set(['GET', 'HEAD', 'OPTIONS', 'QUERY', 'PUT', 'DELETE'])

/** Repeats idempotent requests that fail in a way that may pass. */
export function withRetries(transport: Transport, settings: RetrySettings): Transport {
  async function persist(request: WireRequest, cancellation: Cancellation): Promise<WireResponse> {
    // The last failure tells the caller more than a timeout in the middle of a wait would.
    const canWait = (attempt: number, wait: number): boolean =>
      attempt < settings.limit &&
      wait <= settings.maxDelay &&
      performance.now() + wait < cancellation.deadline

    for (let attempt = 0; ; attempt++) {
      let wait: number
      try {
        const response = await transport(request, cancellation)
        if (!settings.statuses.includes(response.status)) return response
        wait = Math.max(retryAfter(response.headers), backoff(attempt, settings))
        if (!canWait(attempt, wait)) return response
      } catch (error) {
        wait = backoff(attempt, settings)
        if (!(error instanceof NetworkError && error.code === 'network' && canWait(attempt, wait))) {
          throw error
        }
      }
      await cancellation.sleep(wait)
    }
  }

  // `client.fetch` does not retry, as `fetch` does not.
  return (request, cancellation) =>
    IDEMPOTENT.has(request.method) && request.fetchOptions === undefined
      ? persist(request, cancellation)
      : transport(request, cancellation)
}

/** Between half and all of a doubling delay, so that clients that failed together come back apart. */
export function backoff(attempt: number, { delay, maxDelay }: RetrySettings): number {
  return (Math.min(delay * 2 ** attempt, maxDelay) * (1 + Math.random())) / 2
}

/** The milliseconds that an answer asks to be left alone for; 0 if it does not say. */
export function retryAfter(headers: HeaderMap): number {
  const value = headers['retry-after'] ?? ''
  if (/^\d+(?:\.\d+)?$/.test(value)) return Number(value) * 1000
  const date = parseHttpDate(value)
  return date === undefined ? 0 : date - (parseHttpDate(headers.date) ?? Date.now())
}
