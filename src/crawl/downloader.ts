import type { Evaluations } from '../client/documents/evaluations.js'
import type { HttpClient } from '../http/http-client.js'
import type { HttpRequest, HttpResponse } from '../http/messages.js'
import { retrying } from '../http/retry.js'
import { originOf } from '../json/uri.js'
import type { Throttle } from './throttle.js'

/** With these the client neither retries nor follows redirects, so that every request waits for its turn. */
export const ONE_ATTEMPT: HttpRequest['fetchOptions'] = { redirect: 'manual', credentials: 'same-origin' }

/** A 429 says nothing about the link, so a crawl has more patience with it than a single request has. */
const RETRIES_AFTER_429 = 4
const LONGEST_PAUSE = 15 * 60 * 1000

export type Download = (request: HttpRequest) => Promise<HttpResponse<Evaluations>>

/** Sends a crawl's requests at its pace, and repeats failed ones as the client's `retry` option says. */
export function pacedDownload(
  http: HttpClient<Evaluations>,
  throttle: Throttle,
  signal: AbortSignal,
): Download {
  const retry = {
    ...http.settings.retry,
    statuses: http.settings.retry.statuses.filter((each) => each >= 400),
  }
  const limitAfter429 =
    retry.limit > 0 && retry.statuses.includes(429) ? Math.max(retry.limit, RETRIES_AFTER_429) : 0
  return (request) => {
    const origin = originOf(request.url) ?? ''
    const send = async (): Promise<HttpResponse<Evaluations>> => {
      await throttle.turn(origin)
      return await http.send(request)
    }
    return retrying(send, retry, {
      deadline: Infinity,
      toSignal: () => signal,
      async afterTooManyRequests(attempt, wait) {
        const pause = wait <= LONGEST_PAUSE ? wait : 0
        // One URL that is always refused must not slow all the others again and again.
        if (attempt === 0) throttle.slowDown(origin, pause)
        await throttle.pause(origin, pause)
        return pause === wait && attempt < limitAfter429
      },
    })
  }
}
