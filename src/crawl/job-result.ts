import type { Snapshot } from '../client/navigation/snapshot.js'
import type { HypernavError } from '../errors.js'
import type { CrawlLink, Job } from './job.js'

/** The resource that a job has reached, or why it has not. */
export interface JobResult {
  readonly job: Job
  /** Undefined if no answer came. */
  readonly status: number | undefined
  readonly resource: Snapshot | undefined
  readonly error: HypernavError | undefined
  /** Also those that are not followed. */
  readonly links: readonly CrawlLink[]
}

/** A job's result, and the jobs that follow from it. A redirect has no result, only a next job. */
export interface JobOutcome {
  readonly result?: JobResult
  readonly next: readonly Job[]
}
