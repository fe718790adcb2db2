import { originOf } from '../json/uri.js'
import type { Cancellation } from './cancellation.js'
import type { Transport } from './transport/transport.js'

/** A request that waits for a connection. */
interface Waiter {
  /** Undefined once the request has been cancelled. */
  start: (() => void) | undefined
  next?: Waiter | undefined
}

interface OriginQueue {
  running: number
  first: Waiter | undefined
  last: Waiter | undefined
}

/** Bounds the requests that are under way to each origin. The others wait in order, with their timeouts stopped. */
export class ConnectionQueue {
  readonly #transport: Transport
  readonly #limit: number
  readonly #origins = new Map<string, OriginQueue>()

  constructor(transport: Transport, limit: number) {
    this.#transport = transport
    this.#limit = limit
  }

  readonly send: Transport = async (request, cancellation) => {
    const origin = originOf(request.url) ?? ''
    let queue = this.#origins.get(origin)
    if (queue === undefined) {
      queue = { running: 0, first: undefined, last: undefined }
      this.#origins.set(origin, queue)
    }
    if (queue.running < this.#limit) queue.running++
    else await waitForTurn(queue, cancellation)
    try {
      return await this.#transport(request, cancellation)
    } finally {
      this.#passOn(origin, queue)
    }
  }

  /** Resolves once the requests that wait at present have been started. */
  async drained(): Promise<void> {
    const busy = [...this.#origins].filter(([, { first }]) => first !== undefined)
    await Promise.all(
      busy.map(([origin, queue]) => waitForTurn(queue).then(() => this.#passOn(origin, queue))),
    )
  }

  /** Gives the place of a finished request to the next that still waits. */
  #passOn(origin: string, queue: OriginQueue): void {
    while (queue.first !== undefined) {
      const { start, next } = queue.first
      queue.first = next
      if (next === undefined) queue.last = undefined
      if (start === undefined) continue
      start()
      return
    }
    if (--queue.running === 0) this.#origins.delete(origin)
  }
}

function waitForTurn(queue: OriginQueue, cancellation?: Cancellation): Promise<void> {
  return new Promise((resolve, reject) => {
    const waiter: Waiter = {
      start() {
        waiter.start = undefined
        waiter.next = undefined
        cancellation?.resumeTimeout()
        resolve()
      },
    }
    if (queue.last === undefined) queue.first = waiter
    else queue.last.next = waiter
    queue.last = waiter
    cancellation?.pauseTimeout()
    cancellation?.onCancel((reason) => {
      if (waiter.start === undefined) return
      waiter.start = undefined
      // Middleware may have cancelled this attempt alone, and go on with another.
      cancellation.resumeTimeout()
      reject(reason)
    })
  })
}
