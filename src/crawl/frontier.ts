import type { Job } from './job.js'

/** What decides which resources belong to a crawl. All who share a frontier must agree on it. */
export interface Plan {
  /** The URLs that it starts at. */
  readonly start: readonly string[]
  readonly maxDepth?: number | undefined
  readonly rels?: readonly string[] | undefined
  readonly origins?: readonly string[] | undefined
  readonly include?: readonly string[] | undefined
  readonly exclude?: readonly string[] | undefined
  readonly sample?: number | undefined
  /** Set only if it is false. */
  readonly infer?: boolean | undefined
}

/** The queue and the seen set of a crawl. A crawl opens it, and closes it however it ends. */
export interface Frontier {
  open(plan: Plan): void | Promise<void>
  /** Queues those jobs whose `url` and `range` have not been seen before. */
  add(jobs: readonly Job[]): void | Promise<void>
  /**
   * Waits for a job. Undefined means that the crawl is over: none is queued and none that was taken is
   * unfinished. It is not called again before it has answered, and must answer once it is closed.
   */
  take(): Job | undefined | Promise<Job | undefined>
  /** The job's visit has been consumed, and its links added. */
  finish(job: Job): void | Promise<void>
  /** Jobs that were taken and not finished go back to the queue. */
  close(): void | Promise<void>
  /** Shares the rate limit between processes. Without it, each crawl keeps its own. */
  readonly turns?: Turns | undefined
  /** Shares a sample: whether `key` is among the first `size` that were claimed in a group. Without it, each crawl has its own. */
  claimSample?(group: string, key: string, size: number): boolean | Promise<boolean>
}

/** When each origin may next be asked. Times are in milliseconds. */
export interface Turns {
  /** Takes the turn, puts the next one `gap` later and gives 0; or else says how long until the turn is free. */
  claim(origin: string, gap: number): number | Promise<number>
  /** Gives no turn for this long. */
  pause(origin: string, duration: number): void | Promise<void>
}
