import { abortable } from '../../client/abortable.js'
import { invalidOption } from '../../errors.js'
import { preview } from '../../json/preview.js'
import type { FormerMasks } from '../former-masks.js'
import type { Frontier, Plan, Turns } from '../frontier.js'
import type { Job } from '../job.js'
import { Wakeup } from '../wakeup.js'
import { Connection } from './connection.js'
import { importPeers } from './peers.js'
import { redisTurns } from './redis-turns.js'
import { checkRedisUrl } from './redis-url.js'
import { agreeOnPlan } from './shared-plan.js'
import { redisKey, SharedQueue } from './shared-queue.js'

/** Where a shared crawl is kept. */
export interface BullMqOptions {
  /** Such as `redis://localhost:6379`. */
  readonly url: string | URL
  /** Workers that give the same name share one crawl. Letters, digits, `.`, `_` and `-`. */
  readonly name: string
  /** Milliseconds after which the jobs of a worker that has died go to the others. Default: 10,000. */
  readonly lease?: number | undefined
}

interface Session {
  readonly connection: Connection
  readonly masks: FormerMasks
  readonly queue: SharedQueue
}

/** How often an idle worker looks for jobs that others have added, in milliseconds. */
const POLL_INTERVAL = 50
/** How long each step of closing may take, in milliseconds, so that a frozen Redis does not hold up Ctrl-C. */
const CLOSING_TIME = 2000

const CLAIM_SAMPLE = `
  if redis.call('SCARD', KEYS[1]) < tonumber(ARGV[2]) then redis.call('SADD', KEYS[1], ARGV[1]) end
  return redis.call('SISMEMBER', KEYS[1], ARGV[1])`

/**
 * A frontier in Redis, which any number of processes share. Each resource is visited at least once.
 *
 * @example
 * const frontier = new BullMqFrontier({ url: 'redis://localhost:6379', name: 'nightly' })
 * for await (const visit of crawl(client, 'https://shop.example/', { frontier })) console.log(visit.url)
 */
export class BullMqFrontier implements Frontier {
  readonly turns: Turns
  readonly #url: string
  readonly #name: string
  readonly #lease: number
  readonly #changed = new Wakeup()
  readonly #commands = new Set<Promise<unknown>>()
  #session: Session | undefined

  constructor({ url, name, lease = 10_000 }: BullMqOptions) {
    if (typeof name !== 'string' || !/^[\w.-]+$/.test(name))
      throw invalidOption(`${preview(name)} cannot name a crawl`, 'Use letters, digits, ".", "_" and "-".')
    if (!Number.isInteger(lease) || lease < 100)
      throw invalidOption(`lease must be a whole number of at least 100 milliseconds, not ${preview(lease)}`)
    this.#url = checkRedisUrl(String(url))
    this.#name = name
    this.#lease = lease
    this.turns = redisTurns((script, ...args) =>
      this.#use(({ connection }) => connection.redis.eval(script, 1, redisKey(name, 'turns'), ...args)),
    )
  }

  async open(plan: Plan): Promise<void> {
    if (this.#session !== undefined)
      throw invalidOption('This frontier is in use', 'Make one for each worker.')
    const peers = await importPeers()
    const connection = new Connection(peers, this.#url)
    const { redis } = connection
    try {
      await connection.open()
      const masks = await connection.guard(agreeOnPlan(redis, this.#name, plan))
      this.#session = { connection, masks, queue: new SharedQueue(peers, redis, this.#name, this.#lease) }
    } catch (error) {
      connection.close()
      throw error
    }
    await this.#use(({ queue }) => queue.start())
  }

  async add(jobs: readonly Job[]): Promise<void> {
    await this.#use(({ queue, masks }) =>
      queue.add(masks.isEmpty ? jobs : jobs.map((job) => ({ ...job, url: masks.mask(job.url) }))),
    )
    this.#changed.wake()
  }

  async take(): Promise<Job | undefined> {
    while (this.#session !== undefined) {
      const changed = this.#changed.wait()
      const job = await this.#use(({ queue }) => queue.next())
      if (job !== undefined || this.#session === undefined) return job
      if (await this.#use(({ queue }) => queue.isFinished())) break
      const timer = setTimeout(() => this.#changed.wake(), POLL_INTERVAL)
      await changed
      clearTimeout(timer)
    }
    return undefined
  }

  async finish(job: Job): Promise<void> {
    await this.#use(({ queue }) => queue.finish(job))
    this.#changed.wake()
  }

  async claimSample(group: string, key: string, size: number): Promise<boolean> {
    const set = redisKey(this.#name, `sample:${group}`)
    return (await this.#use(({ connection }) => connection.redis.eval(CLAIM_SAMPLE, 1, set, key, size))) === 1
  }

  /** How many jobs are queued or unfinished, over all workers. */
  size(): Promise<number> {
    return this.#use(({ queue }) => queue.size())
  }

  async close(): Promise<void> {
    const session = this.#session
    this.#session = undefined
    this.#changed.wake()
    if (session === undefined) return
    const { connection, queue } = session
    const briefly = (step: Promise<void>): Promise<void> =>
      abortable(connection.guard(step), AbortSignal.timeout(CLOSING_TIME)).catch(() => undefined)
    await briefly(Promise.allSettled(this.#commands).then(() => queue.leave()))
    await briefly(queue.close())
    connection.close()
  }

  /** Runs a command of the open session, and keeps track of it so that `close` can wait for it. */
  async #use<Result>(command: (session: Session) => Promise<Result>): Promise<Result> {
    if (this.#session === undefined) throw invalidOption('The frontier is not open')
    const running = this.#session.connection.guard(command(this.#session))
    this.#commands.add(running)
    try {
      return await running
    } finally {
      this.#commands.delete(running)
    }
  }
}
