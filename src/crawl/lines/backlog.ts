import { invalidOption } from '../../errors.js'
import { groupBy } from '../../json/group-by.js'
import type { Crawler } from '../crawler.js'
import { type Job, keyOf } from '../job.js'
import { MemoryFrontier } from '../memory-frontier.js'
import { isWorthRetrying, keysOf } from './failed-lines.js'
import type { Line } from './line.js'

/**
 * Works out from the lines of an earlier crawl what is left to do. Lines have all their links, so it is the
 * options of today's crawl that decide which are followed.
 */
export class Backlog {
  readonly #crawler: Crawler
  readonly #written = new Set<string>()
  readonly #pending = new Map<string, Job>()
  /** The requests whose lines are worth retrying, and those of them that today's crawl makes. */
  readonly #failed = new Set<string>()
  readonly #retried = new Set<string>()
  #frontier: MemoryFrontier | undefined
  #hasMetStart = false

  constructor(crawler: Crawler) {
    this.#crawler = crawler
  }

  has(line: Line): boolean {
    return this.#written.has(keyOf(line))
  }

  /** Whether a line that failed is in the queue again. */
  retries(line: Line): boolean {
    return keysOf(line).some((key) => this.#retried.has(key))
  }

  /** Whether the frontier that it gave has nothing left to do. */
  get isDone(): boolean {
    return this.#frontier?.size() === 0
  }

  /** Throws if the line is from the crawl of something else. */
  add(line: Line): void {
    this.#checkStart(line)
    const { url, links, depth } = line
    this.#crawler.sampler?.record(line)
    if (isWorthRetrying(line)) {
      // It stays pending as the job that its link gave, which knows the schema.
      for (const key of keysOf(line)) this.#failed.add(key)
      return
    }
    for (const key of keysOf(line)) {
      this.#written.add(key)
      this.#pending.delete(key)
    }
    for (const job of this.#crawler.scope.jobsFor(links, { url, isPrivate: line.private }, depth)) {
      const key = keyOf(job)
      const isNearest = job.depth < (this.#pending.get(key)?.depth ?? Infinity)
      if (isNearest && !this.#written.has(key)) this.#pending.set(key, job)
    }
  }

  toFrontier(): MemoryFrontier {
    const frontier = new MemoryFrontier(this.#written)
    this.#frontier = frontier
    // Retries go first, and need no place in a sample: their failed lines have one already.
    const jobs = [...this.#crawler.seeds, ...this.#pending.values()]
    const retries = jobs.filter((job) => this.#failed.has(keyOf(job)))
    for (const job of retries) this.#retried.add(keyOf(job))
    frontier.add(retries)
    frontier.add(this.#crawler.seeds)
    const { sampler } = this.#crawler
    for (const jobs of groupBy([...this.#pending.values()], ({ via }) => via?.url).values())
      frontier.add(sampler?.pick(jobs) ?? jobs)
    this.#pending.clear()
    return frontier
  }

  /** The file of one worker of a shared crawl need not have the start in it. */
  #checkStart({ url, redirects, depth }: Line): void {
    if (this.#hasMetStart) return
    const { seeds, scope } = this.#crawler
    const asked = redirects?.[0] ?? url
    const isStart = depth === 0
    this.#hasMetStart = isStart
    if (isStart && seeds.some((seed) => seed.url === asked)) return
    if (!isStart && (this.#written.size > 0 || scope.hasOriginOf(url))) return
    throw invalidOption(
      `The file is of a crawl that ${isStart ? 'started at' : 'visited'} ${asked}, and this one starts at ${seeds[0]?.url}`,
      'Give the same start to resume it, or another file for a new crawl.',
    )
  }
}
