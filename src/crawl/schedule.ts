import { onAbort } from '../http/cancellation.js'
import type { Frontier } from './frontier.js'
import type { Job } from './job.js'
import type { JobResult, JobRunner } from './job-runner.js'
import type { CrawlSettings } from './options.js'
import { Wakeup } from './wakeup.js'

/**
 * Takes jobs from a frontier and has them done, several at once. A job keeps its slot until its result has been
 * consumed, so a slow consumer slows the crawl, and a process that dies loses nothing.
 */
export class Schedule {
  readonly #frontier: Frontier
  readonly #runner: JobRunner
  readonly #concurrency: number
  readonly #ready: JobResult[] = []
  readonly #forConsumer = new Wakeup()
  readonly #forDispatcher = new Wakeup()
  /** Jobs that have been taken and are not finished. */
  #held = 0
  /** How many more results are wanted, beside those of the jobs that are held. */
  #wanted: number
  #isDispatching = true
  #isStopped = false
  #failure: { readonly reason: unknown } | undefined

  constructor(frontier: Frontier, runner: JobRunner, { concurrency, maxResources }: CrawlSettings) {
    this.#frontier = frontier
    this.#runner = runner
    this.#concurrency = concurrency
    this.#wanted = maxResources
  }

  async *run(signal: AbortSignal): AsyncGenerator<JobResult, void, undefined> {
    const stopListening = onAbort(signal, this.#fail)
    this.#dispatch().catch(this.#fail)
    try {
      for (;;) {
        if (this.#failure !== undefined) throw this.#failure.reason
        const result = this.#ready.shift()
        if (result !== undefined) {
          yield result
          this.#finish(result.job).catch(this.#fail)
        } else if (this.#isDispatching || this.#held > 0) await this.#forConsumer.wait()
        else return
      }
    } finally {
      stopListening()
      this.#stop()
    }
  }

  async #dispatch(): Promise<void> {
    // A job that is held may turn out to be a redirect, which leaves one more result to be wanted.
    while (!this.#isStopped && (this.#wanted > 0 || this.#held > 0)) {
      if (this.#held >= this.#concurrency || this.#wanted === 0) {
        await this.#forDispatcher.wait()
        continue
      }
      const job = await this.#frontier.take()
      if (job === undefined || this.#isStopped) break
      this.#held++
      this.#wanted--
      this.#work(job).catch(this.#fail)
    }
    this.#isDispatching = false
    this.#forConsumer.wake()
  }

  async #work(job: Job): Promise<void> {
    const { result, next } = await this.#runner.run(job)
    if (this.#isStopped) return
    if (next.length > 0) await this.#frontier.add(next)
    if (result === undefined) {
      this.#wanted++
      return this.#finish(job)
    }
    this.#ready.push(result)
    this.#forConsumer.wake()
  }

  async #finish(job: Job): Promise<void> {
    await this.#frontier.finish(job)
    this.#held--
    this.#forDispatcher.wake()
    if (!this.#isDispatching) this.#forConsumer.wake()
  }

  readonly #fail = (reason: unknown): void => {
    this.#failure ??= { reason }
    this.#stop()
  }

  #stop(): void {
    this.#isStopped = true
    this.#forDispatcher.wake()
    this.#forConsumer.wake()
  }
}
