import type { HttpClient } from '../../http/http-client.js'
import type { HttpRequest, HttpResponse } from '../../http/messages.js'
import { abortable } from '../abortable.js'

export type SchemaTransport = Pick<HttpClient, 'baseUrl' | 'send' | 'invalidate'>

/** The requests for schemas. Calls share them, so they end early only when every call has been aborted. */
export class SchemaRequests {
  readonly http: SchemaTransport
  #controller = new AbortController()
  #waiting = 0

  constructor(http: SchemaTransport) {
    this.http = http
  }

  send(request: HttpRequest): Promise<HttpResponse> {
    return this.http.send({ ...request, signal: this.#controller.signal })
  }

  /** Waits for work that may need such requests. */
  async waitFor<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
    this.#waiting++
    try {
      return await abortable(work, signal)
    } finally {
      this.#waiting--
      // In a task of its own, so that no new call can join a load that is about to fail.
      if (signal?.aborted) setTimeout(() => this.#endIfUnwanted())
    }
  }

  #endIfUnwanted(): void {
    if (this.#waiting > 0) return
    this.#controller.abort()
    this.#controller = new AbortController()
  }
}
