import { sleep } from './cancellation.js'
import type { HeaderMap } from './header-map.js'
import { parseHttpDate } from './http-date.js'
import { isSafeMethod } from './messages.js'
import type { RetrySettings } from './settings.js'
import { isPassing } from './transport/failures.js'
import type { Transport } from './transport/transport.js'
import { WriteAttempts } from './write-attempts.js'

/** How the sender of a request spends the time between its attempts. */
interface RetryTiming {
  /** No wait may end after this, on the clock of `performance.now()`. */
  readonly deadline: number
  /** A signal that ends a wait early. */
  toSignal(): AbortSignal
  /**
   * Replaces the usual rule for a 429, and for a 403 or 503 with `Retry-After`, and says whether to try again.
   * `attempt` counts from 0.
   */
  afterAskedToWait?(status: number, attempt: number, wait: number): Promise<boolean>
}

/** Repeats idempotent requests, except those of `client.fetch`: `fetch` does not retry. */
export function withRetries(transport: Transport, settings: RetrySettings): Transport {
  return (request, cancellation) => {
    const { method, fetchOptions } = request
    if (fetchOptions !== undefined) return transport(request, cancellation)
    if (isSafeMethod(method)) return retrying(() => transport(request, cancellation), settings, cancellation)
    if (method !== 'PUT' && method !== 'DELETE') return transport(request, cancellation)
    const attempts = new WriteAttempts(request, () => transport(request, cancellation))
    return retrying(attempts.send, settings, cancellation).then(attempts.conclude)
  }
}

/** Sends a request again for as long as it fails in a way that may pass, and the settings allow. */
export async function retrying<Answer extends { readonly status: number; readonly headers: HeaderMap }>(
  send: () => Promise<Answer>,
  settings: RetrySettings,
  timing: RetryTiming,
): Promise<Answer> {
  // The last failure tells the caller more than a timeout in the middle of a wait would.
  const canWait = (attempt: number, wait: number): boolean =>
    attempt < settings.limit && wait <= settings.maxDelay && performance.now() + wait < timing.deadline

  for (let attempt = 0; ; attempt++) {
    let wait = backoff(attempt, settings)
    try {
      const response = await send()
      const { status, headers } = response
      const asked = retryAfter(headers)
      wait = Math.max(wait, asked ?? 0)
      const asksToWait = status === 429 || (asked !== undefined && (status === 403 || status === 503))
      if (asksToWait && timing.afterAskedToWait) {
        if (await timing.afterAskedToWait(status, attempt, wait)) continue
        return response
      }
      if (!settings.statuses.includes(status) || !canWait(attempt, wait)) return response
    } catch (error) {
      if (!(isPassing(error) && canWait(attempt, wait))) throw error
    }
    await sleep(wait, timing.toSignal())
  }
}

/** Between half and all of a doubling delay, so that clients that failed together come back apart. */
function backoff(attempt: number, { delay, maxDelay }: RetrySettings): number {
  return (Math.min(delay * 2 ** attempt, maxDelay) * (1 + Math.random())) / 2
}

/** The milliseconds that an answer asks to be left alone for, if it says. */
function retryAfter(headers: HeaderMap): number | undefined {
  const value = headers['retry-after']
  if (value === undefined) return undefined
  if (/^\d+(?:\.\d+)?$/.test(value)) return Number(value) * 1000
  const date = parseHttpDate(value)
  return date === undefined ? undefined : date - (parseHttpDate(headers.date) ?? Date.now())
}
