import { createHash, randomUUID } from 'node:crypto'
import type { Queue, Job as QueuedJob, Worker } from 'bullmq'
import type { Redis } from 'ioredis'
import { type Job, keyOf } from '../job.js'
import type { Peers } from './peers.js'
import { lostData, WriteCounter } from './write-counter.js'

const PREFIX = 'hypernav'
const BATCH = 500
const [QUEUED, DONE] = ['q', 'd']

/** The braces keep the keys of a crawl in one hash slot, as BullMQ's scripts need. */
export function redisKey(name: string, part: string): string {
  return `${PREFIX}:{${name}}:${part}`
}

/**
 * A BullMQ queue with a seen set. Every step can be repeated, and they are in an order in which a worker may die
 * between any two: a job is queued before it is seen, and done before it leaves the queue.
 */
export class SharedQueue {
  readonly #redis: Redis
  readonly #name: string
  readonly #seenKey: string
  readonly #writes: WriteCounter
  readonly #queue: Queue<Job>
  readonly #worker: Worker<Job>
  readonly #lease: number
  readonly #token = randomUUID()
  readonly #taken = new Map<Job, QueuedJob<Job>>()
  readonly #renewal: ReturnType<typeof setInterval>

  constructor(peers: Peers, redis: Redis, name: string, lease: number) {
    const shared = { connection: redis, prefix: PREFIX }
    this.#redis = redis
    this.#seenKey = redisKey(name, 'seen')
    this.#name = name
    this.#writes = new WriteCounter(redis, redisKey(name, 'workers'), name)
    this.#lease = lease
    this.#queue = new peers.Queue<Job>(`{${name}}`, {
      ...shared,
      // By default BullMQ keeps every finished job, and 10,000 events that nobody here reads.
      defaultJobOptions: { removeOnComplete: true },
      streams: { events: { maxLen: 10 } },
    })
    this.#worker = new peers.Worker<Job>(`{${name}}`, null, {
      ...shared,
      lockDuration: lease,
      stalledInterval: Math.ceil(lease / 2),
      // By default a job fails when a second worker dies holding it.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
    })
    // Trouble with the connection that lasts makes the next command fail, which is where it is reported.
    this.#queue.on('error', () => undefined)
    this.#worker.on('error', () => undefined)
    this.#renewal = setInterval(() => this.#renewLeases().catch(() => undefined), lease / 3).unref()
  }

  /** From now on, the jobs of workers that have died are put back. */
  async start(): Promise<void> {
    await this.#writes.count()
    await this.#queue.waitUntilReady()
    await this.#worker.waitUntilReady()
    await this.#worker.startStalledCheckTimer()
  }

  async add(jobs: readonly Job[]): Promise<void> {
    for (let start = 0; start < jobs.length; start += BATCH) {
      const batch = jobs
        .slice(start, start + BATCH)
        .map((data) => ({ name: 'visit', data, opts: { jobId: idOf(data) } }))
      const ids = batch.map(({ opts }) => opts.jobId)
      const [states] = await Promise.all([this.#redis.hmget(this.#seenKey, ...ids), this.#writes.count()])
      const unseen = batch.filter((_, index) => states[index] === null)
      if (unseen.length === 0) continue
      // BullMQ ignores a job whose id is in the queue already.
      await this.#queue.addBulk(unseen)
      await Promise.all(unseen.map(({ opts }) => this.#redis.hsetnx(this.#seenKey, opts.jobId, QUEUED)))
    }
  }

  /** A job, if one is waiting now. */
  async next(): Promise<Job | undefined> {
    for (;;) {
      const queued: QueuedJob<Job> | undefined = await this.#worker.getNextJob(this.#token, { block: false })
      if (queued === undefined) return undefined
      this.#taken.set(queued.data, queued)
      // It may have been queued a second time just as it was finished.
      if ((await this.#redis.hget(this.#seenKey, idOf(queued.data))) !== DONE) return queued.data
      await this.finish(queued.data)
    }
  }

  async finish(job: Job): Promise<void> {
    await this.#writes.count({ key: this.#seenKey, field: idOf(job), value: DONE })
    // This fails if the lease ran out and another worker has the job, which then sees to it.
    await this.#taken
      .get(job)
      ?.moveToCompleted(undefined, this.#token, false)
      .catch(() => undefined)
    this.#taken.delete(job)
  }

  /** How many jobs are waiting or being done, by any worker. The two are counted at one instant. */
  size(): Promise<number> {
    return this.#queue.getJobCountByTypes('waiting', 'active')
  }

  /** Whether no job is left. It throws if that is because Redis has lost some. */
  async isFinished(): Promise<boolean> {
    if ((await this.size()) > 0) return false
    await this.#writes.count()
    // A job is done before it leaves the queue, so one that is neither has been evicted.
    let cursor = '0'
    do {
      const [next, idsAndStates] = await this.#redis.hscan(this.#seenKey, cursor, 'COUNT', 5000)
      cursor = next
      const id = idsAndStates[idsAndStates.indexOf(QUEUED) - 1]
      if (id === undefined) continue
      // Another worker may have added it since the queue was counted, and even have finished it.
      if ((await this.size()) > 0 || (await this.#redis.hget(this.#seenKey, id)) === DONE) return false
      throw lostData(this.#name)
    } while (cursor !== '0')
    return true
  }

  /** Gives back the jobs that were not finished. If that fails, they go back when their leases run out. */
  async leave(): Promise<void> {
    const moves = [...this.#taken.values()].map((queued) => queued.moveToWait(this.#token))
    await Promise.allSettled([...moves, this.#writes.leave()])
  }

  async close(): Promise<void> {
    clearInterval(this.#renewal)
    await Promise.allSettled([this.#worker.close(true), this.#queue.close()])
  }

  async #renewLeases(): Promise<void> {
    const ids = [...this.#taken.keys()].map(idOf)
    const tokens = ids.map(() => this.#token)
    if (ids.length > 0) await this.#worker.extendJobLocks(ids, tokens, this.#lease)
  }
}

/** BullMQ refuses an id that has a colon, as every URL does. */
function idOf(job: Job): string {
  return createHash('sha256').update(keyOf(job)).digest('base64url').slice(0, 22)
}
