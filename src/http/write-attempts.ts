import { NetworkError, UnknownOutcomeError } from '../errors.js'
import { wasNeverSent } from './transport/failures.js'
import type { WireRequest, WireResponse } from './transport/transport.js'

/**
 * The attempts at one PUT or DELETE. If one was carried out unseen, the next is refused for that very reason, with 412,
 * 404 or 409 (RFC 9110, section 9.2.2). A caller who took that for a conflict would make the change twice.
 */
export class WriteAttempts {
  readonly #request: WireRequest
  readonly #send: () => Promise<WireResponse>
  /** What became of the first attempt that may have been carried out. */
  #doubt: NetworkError | WireResponse | undefined

  constructor(request: WireRequest, send: () => Promise<WireResponse>) {
    this.#request = request
    this.#send = send
  }

  readonly send = async (): Promise<WireResponse> => {
    try {
      const response = await this.#send()
      if (leavesDoubt(response)) this.#doubt ??= response
      return response
    } catch (error) {
      if (error instanceof NetworkError && !wasNeverSent(error)) this.#doubt ??= error
      throw error
    }
  }

  /** Gives the last answer, unless it would hide that an earlier attempt may have been carried out. */
  readonly conclude = (last: WireResponse): WireResponse => {
    const doubt = this.#doubt
    const { status } = last
    if (doubt === undefined || status < 300 || status === 303) return last
    const isLost = doubt instanceof NetworkError
    if (!isLost && leavesDoubt(last)) return last
    const { method, url } = this.#request
    const first = isLost ? 'got no answer' : `was answered ${doubt.status}`
    throw new UnknownOutcomeError(
      'unknown-outcome',
      `The outcome of ${method} ${url} is unknown: one attempt ${first}, and its repetition was answered ${status}`,
      {
        url,
        advice:
          'The server may or may not have carried out the earlier one. Read the resource to find out which.',
        cause: isLost ? doubt : undefined,
      },
    )
  }
}

/** A gateway that fails may have passed the request on. With `Retry-After`, a 503 is a deliberate refusal. */
export function leavesDoubt({ status, headers }: Pick<WireResponse, 'status' | 'headers'>): boolean {
  return status >= 500 && status !== 501 && !(status === 503 && headers['retry-after'] !== undefined)
}
