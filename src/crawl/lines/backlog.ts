import { invalidOption } from '../../errors.js'
import { groupBy } from '../../json/group-by.js'
import type { Crawler } from '../crawler.js'
import { type Job, keyOf } from '../job.js'
import { MemoryFrontier } from '../memory-frontier.js'
import type { Line } from './line.js'

/**
 * Works out from the lines of an earlier crawl what is left to do. Lines have all their links, so it is the
 * options of today's crawl that decide which are followed.
 */
export class Backlog {
  readonly #crawler: Crawler
  readonly #written = new Set<string>()
  readonly #pending = new Map<string, Job>()
  #hasMetStart = false

  constructor(crawler: Crawler) {
    this.#crawler = crawler
  }

  has(line: Line): boolean {
    return this.#written.has(keyOf(line))
  }

  /** Throws if the line is from the crawl of something else. */
  add(line: Line): void {
    this.#checkStart(line)
    const { url, range, redirects = [], links, depth } = line
    this.#crawler.sampler?.record({ ...line, url: redirects[0] ?? url })
    for (const key of [url, ...redirects].map((each) => keyOf({ url: each, range }))) {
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
    this.#hasMetStart = depth === 0
    if (
      depth === 0 ? seeds.some((seed) => seed.url === asked) : this.#written.size > 0 || scope.includes(url)
    )
      return
    throw invalidOption(
      `The file is of a crawl that ${depth === 0 ? 'started at' : 'visited'} ${asked}, and this one starts at ${seeds[0]?.url}`,
      'Give the same start to resume it, or another file for a new crawl.',
    )
  }
}
