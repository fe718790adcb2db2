import { onAbort } from '../http/cancellation.js'
import type { Frontier } from './frontier.js'
import type { Job } from './job.js'
import type { JobResult } from './job-result.js'
import type { JobRunner } from './job-runner.js'
import type { CrawlSettings } from './options.js'
import type { Sampler } from './sampler.js'
import { Wakeup } from './wakeup.js'

/**
 * Takes jobs from a frontier and has them done, several at once. A job keeps its slot until its result has been
 * consumed, so a slow consumer slows the crawl, and a process that dies loses nothing.
 */
export class Schedule {
  readonly #frontier: Frontier
  readonly #runner: JobRunner
  readonly #sampler: Sampler | undefined
  readonly #concurrency: number
  readonly #ready: JobResult[] = []
  readonly #forConsumer = new Wakeup()
  readonly #forDispatcher = new Wakeup()
  /** Jobs that have been taken and are not finished. */
  #unfinished = 0
  /** How many more results `maxResources` allows, beside those of the unfinished jobs. */
  #wanted: number
  #isDispatching = true
  /** Why it has stopped early: a job has thrown, or the signal has aborted. */
  #failure: { readonly reason: unknown } | undefined

  /** It starts at once, and runs until the frontier is empty or the signal aborts. */
  constructor(
    frontier: Frontier,
    runner: JobRunner,
    settings: CrawlSettings,
    sampler: Sampler | undefined,
    signal: AbortSignal,
  ) {
    this.#frontier = frontier
    this.#runner = runner
    this.#sampler = sampler
    this.#concurrency = settings.concurrency
    this.#wanted = settings.maxResources
    onAbort(signal, this.#fail)
    this.#dispatch().catch(this.#fail)
  }

  /** Undefined when the crawl is over. */
  async next(): Promise<JobResult | undefined> {
    for (;;) {
      if (this.#failure !== undefined) throw this.#failure.reason
      if (this.#ready.length > 0 || (!this.#isDispatching && this.#unfinished === 0))
        return this.#ready.shift()
      await this.#forConsumer.wait()
    }
  }

  /** Frees the slot of a job whose result has been consumed. */
  release(job: Job): void {
    this.#finish(job).catch(this.#fail)
  }

  async #dispatch(): Promise<void> {
    // An unfinished job may turn out to be a redirect, which does not count as a result.
    while (!this.#failure && (this.#wanted > 0 || this.#unfinished > 0)) {
      if (this.#unfinished >= this.#concurrency || this.#wanted === 0) {
        await this.#forDispatcher.wait()
        continue
      }
      const job = await this.#frontier.take()
      if (job === undefined && this.#sampler?.hasReserve) {
        await this.#frontier.add(await this.#sampler.claim(this.#sampler.fromReserve(), this.#frontier))
        continue
      }
      if (job === undefined || this.#failure) break
      this.#unfinished++
      this.#wanted--
      this.#work(job).catch(this.#fail)
    }
    this.#isDispatching = false
    this.#forConsumer.wake()
  }

  async #work(job: Job): Promise<void> {
    const { result, next } = await this.#runner.run(job)
    if (this.#failure) return
    const chosen = this.#sampler ? await this.#sampler.claim(this.#sampler.pick(next), this.#frontier) : next
    if (chosen.length > 0) await this.#frontier.add(chosen)
    if (result === undefined) {
      this.#wanted++
      return this.#finish(job)
    }
    this.#ready.push(result)
    this.#forConsumer.wake()
  }

  async #finish(job: Job): Promise<void> {
    await this.#frontier.finish(job)
    this.#unfinished--
    this.#forDispatcher.wake()
    if (!this.#isDispatching) this.#forConsumer.wake()
  }

  readonly #fail = (reason: unknown): void => {
    this.#failure ??= { reason }
    this.#forDispatcher.wake()
    this.#forConsumer.wake()
  }
}
