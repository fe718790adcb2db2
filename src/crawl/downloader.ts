import type { Evaluations } from '../client/documents/evaluations.js'
import type { HttpClient } from '../http/http-client.js'
import type { HttpRequest, HttpResponse } from '../http/messages.js'
import { retrying } from '../http/retry.js'
import { originOf } from '../json/uri.js'
import { waitTooLong } from './crawl-errors.js'
import type { Credentials } from './credentials.js'
import type { Throttle } from './throttle.js'

/** With these the client neither retries nor follows redirects, so that every request waits for its turn. */
export const ONE_ATTEMPT: HttpRequest['fetchOptions'] = { redirect: 'manual', credentials: 'same-origin' }

/** A demand to wait says nothing about the link, so a crawl has more patience with it than a single request has. */
const RETRIES_AFTER_WAITING = 4
const LONGEST_PAUSE = 15 * 60 * 1000

export type Download = (request: HttpRequest) => Promise<HttpResponse<Evaluations>>

/**
 * Sends a crawl's requests at its pace, and repeats failed ones as the client's `retry` option says. If the crawl
 * `isResumable`, a request that is told to wait very long stops it, and so stays in the queue.
 */
export function pacedDownload(
  http: HttpClient<Evaluations>,
  throttle: Throttle,
  signal: AbortSignal,
  isResumable: boolean,
): Download {
  const retry = {
    ...http.settings.retry,
    statuses: http.settings.retry.statuses.filter((each) => each >= 400),
  }
  const limitAfterWaiting = retry.limit > 0 ? Math.max(retry.limit, RETRIES_AFTER_WAITING) : 0
  return (request) => {
    const origin = originOf(request.url) ?? ''
    const send = async (): Promise<HttpResponse<Evaluations>> => {
      await throttle.turn(origin)
      return await http.send(request)
    }
    return retrying(send, retry, {
      deadline: Infinity,
      toSignal: () => signal,
      async afterAskedToWait(status, attempt, wait) {
        if (wait > LONGEST_PAUSE) {
          const error = waitTooLong(request.url, status, wait)
          throttle.close(origin, error)
          if (isResumable) throw error
          return false
        }
        // One URL that is always refused must not slow all the others again and again.
        if (attempt === 0) throttle.slowDown(origin, wait)
        await throttle.pause(origin, wait)
        // With `Retry-After`, a 403 is how some APIs spell 429.
        return retry.statuses.includes(status === 403 ? 429 : status) && attempt < limitAfterWaiting
      },
    })
  }
}

/** Shows `credentials` each token that is sent, since the caller's `headers` or middleware may refresh it at any time. */
export function learningTokens(download: Download, credentials: Credentials): Download {
  return (request) =>
    download(request).then((response) => {
      credentials.learn(request.url, response.sentHeaders ?? response.requestHeaders)
      // A resumed crawl knows the token of middleware or of another origin only once it has sent a request.
      const url = credentials.reveal(request.url)
      return url === request.url ? response : download({ ...request, url })
    })
}
