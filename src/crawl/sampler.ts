import { withoutFragment } from '../json/uri.js'
import { relKeyOf } from '../links/link-description.js'
import { isPagingRel } from '../links/paging-names.js'
import type { Frontier } from './frontier.js'
import { type Job, keyOf } from './job.js'

type Sampled = Pick<Job, 'url' | 'range' | 'group'>

interface SampleGroup {
  readonly chosen: Set<string>
  /** Candidates for the places that are left when the crawl has nothing else to do. */
  readonly reserve: Map<string, Job>
}

/**
 * Lets a crawl visit at most `size` resources of each group. A document first gets one place in each, so that the sample
 * is spread over parents and depths; and further pages of a list, which have the least that is new below them, get none.
 */
export class Sampler {
  readonly #groups = new Map<string, SampleGroup>()

  constructor(
    readonly size: number,
    readonly groupOf: (url: string) => string,
  ) {}

  /** Counts a resource that is visited in any case. */
  record(job: Sampled): void {
    this.#groupFor(job).chosen.add(documentKey(job))
  }

  /** Of the jobs that follow from one document, those to do now. */
  pick(jobs: readonly Job[]): Job[] {
    const served = new Set<SampleGroup>()
    return jobs.filter((job) => {
      const group = this.#groupFor(job)
      const key = documentKey(job)
      if (group.chosen.has(key) || job.redirects !== undefined) return true
      if (job.url.includes('#')) return false
      const isNow = group.chosen.size < this.size && !served.has(group) && !isPage(job)
      if (isNow) {
        served.add(group)
        group.chosen.add(key)
      } else this.#holdBack(group, key, job)
      return isNow
    })
  }

  get hasReserve(): boolean {
    return [...this.#groups.values()].some((group) => this.#candidates(group).length > 0)
  }

  /** Jobs for half of the places that are left. What they lead to can have the other half. */
  fromReserve(): Job[] {
    return [...this.#groups.values()].flatMap((group) => {
      const jobs = this.#candidates(group).slice(0, Math.ceil((this.size - group.chosen.size) / 2))
      for (const job of jobs) group.chosen.add(documentKey(job))
      return jobs
    })
  }

  /** Those that the other workers of a shared crawl have left a place for. */
  async claim(jobs: readonly Job[], frontier: Frontier): Promise<readonly Job[]> {
    const claims = jobs.map(
      (job) =>
        job.redirects !== undefined ||
        (frontier.claimSample?.(this.#nameOf(job), documentKey(job), this.size) ?? true),
    )
    const granted = await Promise.all(claims)
    return jobs.filter((_, index) => granted[index])
  }

  #candidates({ chosen, reserve }: SampleGroup): Job[] {
    if (chosen.size >= this.size) return []
    const open = [...reserve].filter(([key]) => !chosen.has(key)).map(([, job]) => job)
    return open.sort((first, second) => Number(isPage(first)) - Number(isPage(second)))
  }

  #holdBack({ reserve }: SampleGroup, key: string, job: Job): void {
    if (reserve.size < 2 * this.size && !reserve.has(key)) reserve.set(key, job)
  }

  #nameOf({ group, url }: Sampled): string {
    return group ?? this.groupOf(url)
  }

  #groupFor(job: Sampled): SampleGroup {
    const name = this.#nameOf(job)
    const group = this.#groups.get(name) ?? { chosen: new Set(), reserve: new Map() }
    this.#groups.set(name, group)
    return group
  }
}

const documentKey = ({ url, range }: Sampled): string => keyOf({ url: withoutFragment(url), range })

const isPage = ({ via }: Job): boolean => via !== undefined && isPagingRel(relKeyOf(via.rel))
