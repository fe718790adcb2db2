import type { HypernavError } from '../errors.js'
import { sleep } from '../http/cancellation.js'
import { frontierError } from './crawl-errors.js'
import type { Turns } from './frontier.js'

/** The bounds of the gap between requests after a 429, and how soon it halves again; in milliseconds. */
const LEAST_PENALTY = 50
const MOST_PENALTY = 5000
const HALF_LIFE = 5000

interface Penalty {
  readonly gap: number
  /** When the pause ends, and the gap starts to shrink. */
  readonly from: number
}

/** Spaces the requests to each origin by the rate, and further apart for a while after a 429. */
export class Throttle {
  readonly #turns: Turns
  readonly #gap: number
  readonly #signal: AbortSignal
  readonly #penalties = new Map<string, Penalty>()
  /** The request that was queued last for each origin. Each waits for the one before it, and then claims a turn. */
  readonly #queues = new Map<string, Promise<void>>()
  readonly #closed = new Map<string, HypernavError>()

  constructor(turns: Turns, rate: number, signal: AbortSignal) {
    this.#turns = turns
    this.#gap = 1000 / rate
    this.#signal = signal
  }

  /** Resolves when a request may be sent. */
  turn(origin: string): Promise<void> {
    const claim = (): Promise<void> => this.#claim(origin)
    if (this.#gapFor(origin) === 0) return claim()
    const turn = this.#queues.get(origin)?.then(claim) ?? claim()
    this.#queues.set(origin, turn)
    return turn
  }

  /** Leaves the origin alone for a while. */
  async pause(origin: string, duration: number): Promise<void> {
    try {
      await this.#turns.pause(origin, duration)
    } catch (error) {
      throw frontierError(error)
    }
  }

  /** From now on, whoever wants a turn at the origin gets this error. */
  close(origin: string, error: HypernavError): void {
    this.#closed.set(origin, error)
  }

  /** Halves the rate from the end of a pause on, once for all the requests that were refused together. */
  slowDown(origin: string, pause: number): void {
    const now = performance.now()
    if (now < (this.#penalties.get(origin)?.from ?? 0)) return
    const current = this.#gapFor(origin)
    const gap = Math.min(Math.max(2 * current, LEAST_PENALTY), Math.max(MOST_PENALTY, 2 * this.#gap))
    this.#penalties.set(origin, { gap, from: now + pause })
  }

  async #claim(origin: string): Promise<void> {
    for (;;) {
      let wait: number
      try {
        const claimed = this.#turns.claim(origin, this.#gapFor(origin))
        wait = typeof claimed === 'number' ? claimed : await claimed
      } catch (error) {
        throw frontierError(error)
      }
      if (this.#closed.has(origin)) throw this.#closed.get(origin)
      if (wait <= 0) return
      await sleep(wait, this.#signal)
    }
  }

  #gapFor(origin: string): number {
    const penalty = this.#penalties.get(origin)
    if (penalty === undefined) return this.#gap
    const gap = penalty.gap / 2 ** (Math.max(performance.now() - penalty.from, 0) / HALF_LIFE)
    return Math.max(gap < 1 ? 0 : gap, this.#gap)
  }
}
