import type { Redis } from 'ioredis'
import { abortable } from '../../client/abortable.js'
import { HypernavError, messageOf } from '../../errors.js'
import type { Peers } from './peers.js'

const RECONNECTIONS = 10
/** Seconds. They are counted as a timer's ticks, so that a process that was busy or suspended does not blame Redis. */
const LONGEST_SILENCE = 10

/** A connection that fails at once if there is no server, and rides out a short break once there has been one. */
export class Connection {
  readonly redis: Redis
  readonly #url: string
  readonly #ended = new AbortController()
  #heartbeat: ReturnType<typeof setInterval> | undefined
  #wasReady = false
  /** For how many ticks the last PING has gone unanswered; undefined once it is answered. */
  #unansweredTicks: number | undefined = 0

  constructor(peers: Peers, url: string) {
    this.#url = url
    this.redis = new peers.Redis(url, {
      lazyConnect: true,
      // As BullMQ demands. Commands fail when the reconnections are used up.
      maxRetriesPerRequest: null,
      retryStrategy: (attempt) => (this.#wasReady && attempt <= RECONNECTIONS ? attempt * 200 : null),
      disconnectTimeout: 200,
    })
  }

  async open(): Promise<void> {
    let failure: unknown
    this.redis.on('error', (error) => {
      failure = error
    })
    this.#heartbeat = setInterval(() => this.#tick(), 1000).unref()
    await this.guard(this.redis.connect().then(() => this.#ping())).catch((error: unknown) => {
      failure ??= error
    })
    // If the database cannot be selected, ioredis only emits an error, and goes on in database 0.
    if (failure !== undefined) throw this.#errorFor(failure)
    this.#wasReady = true
  }

  /** Names Redis in a failure, and stops waiting once it has been silent for too long. */
  async guard<Result>(command: Promise<Result>): Promise<Result> {
    try {
      return await abortable(command, this.#ended.signal)
    } catch (error) {
      throw this.#errorFor(error)
    }
  }

  close(reason = 'the connection is closed'): void {
    clearInterval(this.#heartbeat)
    this.#ended.abort(new Error(reason))
    this.redis.disconnect()
  }

  #tick(): void {
    if (this.#unansweredTicks === undefined) this.#ping().catch(() => undefined)
    else if (++this.#unansweredTicks >= LONGEST_SILENCE)
      this.close(`it has not answered for ${LONGEST_SILENCE} seconds`)
  }

  async #ping(): Promise<void> {
    this.#unansweredTicks = 0
    try {
      await this.redis.ping()
    } finally {
      this.#unansweredTicks = undefined
    }
  }

  /** The cause is left out, since ioredis keeps the arguments of a failed AUTH on its errors. */
  #errorFor(error: unknown): HypernavError {
    if (error instanceof HypernavError) return error
    const reason = messageOf(error).replace(/\.$/, '') || 'it cannot be reached'
    return new HypernavError('frontier', `Redis at ${new URL(this.#url).host} failed: ${reason}`, {
      advice: 'Check that it is running, and the URL. What the crawl has stored there is kept.',
    })
  }
}
