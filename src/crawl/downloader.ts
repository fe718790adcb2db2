import type { Evaluations } from '../client/documents/evaluations.js'
import { NetworkError } from '../errors.js'
import type { HttpClient } from '../http/http-client.js'
import type { HttpRequest, HttpResponse } from '../http/messages.js'
import { backoff, retryAfter } from '../http/retry.js'
import { originOf } from '../json/uri.js'
import { sleep } from './sleep.js'
import type { Throttle } from './throttle.js'

/** With these the client neither retries nor follows redirects, so that every request waits for its turn. */
export const ONE_ATTEMPT: HttpRequest['fetchOptions'] = { redirect: 'manual', credentials: 'same-origin' }

/** A 429 says nothing about the link, so a crawl has more patience with it than a single request has. */
const RETRIES_AFTER_429 = 4
const LONGEST_PAUSE = 15 * 60 * 1000

/** Sends a crawl's requests at its pace, and repeats them as the client's `retry` option says. */
export class Downloader {
  readonly #http: HttpClient<Evaluations>
  readonly #throttle: Throttle
  readonly #signal: AbortSignal

  constructor(http: HttpClient<Evaluations>, throttle: Throttle, signal: AbortSignal) {
    this.#http = http
    this.#throttle = throttle
    this.#signal = signal
  }

  async send(request: HttpRequest): Promise<HttpResponse<Evaluations>> {
    const { retry } = this.#http.settings
    const origin = originOf(request.url) ?? ''
    for (let attempt = 0; ; attempt++) {
      await this.#throttle.turn(origin)
      let response: HttpResponse<Evaluations>
      try {
        response = await this.#http.send(request)
      } catch (error) {
        if (!(error instanceof NetworkError && error.code === 'network' && attempt < retry.limit)) throw error
        await sleep(backoff(attempt, retry), this.#signal)
        continue
      }
      if (response.status < 400 || !(await this.#waitToRetry(response, origin, attempt))) return response
    }
  }

  /** False if the response is final. */
  async #waitToRetry({ status, headers }: HttpResponse, origin: string, attempt: number): Promise<boolean> {
    const { retry } = this.#http.settings
    const wait = Math.max(retryAfter(headers), backoff(attempt, retry))
    const mayRetry = retry.limit > 0 && retry.statuses.includes(status)
    if (status === 429) {
      const pause = wait <= LONGEST_PAUSE ? wait : 0
      // One URL that is always refused must not slow all the others again and again.
      if (attempt === 0) this.#throttle.slowDown(origin, pause)
      await this.#throttle.pause(origin, pause)
      return mayRetry && pause === wait && attempt < Math.max(retry.limit, RETRIES_AFTER_429)
    }
    if (!mayRetry || attempt >= retry.limit || wait > retry.maxDelay) return false
    await sleep(wait, this.#signal)
    return true
  }
}
