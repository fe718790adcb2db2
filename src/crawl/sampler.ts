import { withoutFragment } from '../json/uri.js'
import { relKeyOf } from '../links/link-description.js'
import { isPagingRel } from '../links/paging-names.js'
import type { ApiOperations } from './api-operations.js'
import type { Frontier } from './frontier.js'
import { isFragmentCheck, type Job, keyOf } from './job.js'
import { groupByPath } from './sample-groups.js'

type Sampled = Pick<Job, 'url' | 'range' | 'group' | 'redirects'>

interface SampleGroup {
  freePlaces: number
  readonly reserve: Map<string, Job>
}

/**
 * Lets a crawl visit at most `size` resources of each group, such as an operation. At first only one link of a document
 * is followed into each group, so that the sample is spread over parents and depths. Its other links, and those to further
 * pages, are kept in reserve, and get the places that are still free when the crawl has nothing else to do.
 */
export class Sampler {
  readonly #groups = new Map<string, SampleGroup>()
  readonly #chosen = new Set<string>()
  /** The fragment checks of documents that may yet be chosen. */
  readonly #heldChecks = new Map<string, Job[]>()

  constructor(
    readonly size: number,
    readonly operations: ApiOperations | undefined,
  ) {}

  /** The name of a URL's group. `part` is the value that has the link to it. */
  groupOf(url: string, part?: unknown): string {
    return this.operations?.operationOf(url)?.template ?? groupByPath(url, part)
  }

  /** Counts a resource that is visited in any case, both where it was asked for and where it was found. */
  record({ url, range, group, redirects = [] }: Sampled): void {
    const [askedUrl = url] = redirects
    const asked = { url: askedUrl, range, group }
    const found = { url, range, redirects }
    this.#choose(asked)
    this.#choose(found, this.#groupFor(found) !== this.#groupFor(asked))
  }

  /** Of the jobs that follow from one document, those to do now. */
  pick(jobs: readonly Job[]): Job[] {
    const entered = new Set<SampleGroup>()
    return jobs.flatMap((job) => {
      if (this.#chosen.has(documentKey(job))) return [job]
      const group = this.#groupFor(job)
      if (isFragmentCheck(job)) return this.#holdBack(job, group)
      if (this.#inheritsPlace(job)) return this.#admit(job, false)
      const canWait = job.redirects === undefined && (entered.has(group) || isPage(job))
      if (canWait || group.freePlaces <= 0) return this.#holdBack(job, group)
      entered.add(group)
      return this.#admit(job)
    })
  }

  get hasReserve(): boolean {
    return [...this.#groups.values()].some((group) => this.#candidates(group).length > 0)
  }

  /** Jobs for half of the places that are left. What they lead to can have the other half. */
  fromReserve(): Job[] {
    return [...this.#groups.values()].flatMap((group) =>
      this.#candidates(group)
        .slice(0, Math.ceil(group.freePlaces / 2))
        .flatMap((job) => this.#admit(job)),
    )
  }

  /** Those of the jobs for which the other workers of a shared crawl have left a place. */
  async claim(jobs: readonly Job[], frontier: Frontier): Promise<readonly Job[]> {
    const claims = jobs.map(
      (job) =>
        this.#inheritsPlace(job) ||
        (frontier.claimSample?.(this.#nameOf(job), documentKey(job), this.size) ?? true),
    )
    const granted = await Promise.all(claims)
    return jobs.filter((_, index) => granted[index])
  }

  /** A redirect needs no place of its own if it stays in its group, or is that of the start. */
  #inheritsPlace(job: Job): boolean {
    if (job.redirects === undefined) return false
    const earlierGroups = [job.group, ...job.redirects.map((url) => this.groupOf(withoutFragment(url)))]
    return job.depth === 0 || earlierGroups.includes(this.#nameOf(job))
  }

  #choose(job: Sampled, takesPlace = true): void {
    const key = documentKey(job)
    if (takesPlace && !this.#chosen.has(key)) this.#groupFor(job).freePlaces--
    this.#chosen.add(key)
  }

  /** Chooses a job, and gives it with the checks that have waited for it. */
  #admit(job: Job, takesPlace = true): Job[] {
    const key = documentKey(job)
    const checks = this.#heldChecks.get(key)
    this.#choose(job, takesPlace)
    this.#heldChecks.delete(key)
    return checks === undefined ? [job] : [{ ...job, hasChecks: true }, ...checks]
  }

  #holdBack(job: Job, { freePlaces, reserve }: SampleGroup): [] {
    const key = documentKey(job)
    if (freePlaces <= 0) return []
    if (isFragmentCheck(job)) {
      const checks = this.#heldChecks.get(key) ?? []
      checks.push(job)
      this.#heldChecks.set(key, checks)
    } else if (reserve.size < 2 * this.size && !reserve.has(key)) reserve.set(key, job)
    return []
  }

  #candidates({ freePlaces, reserve }: SampleGroup): Job[] {
    if (freePlaces <= 0) return []
    const open = [...reserve].filter(([key]) => !this.#chosen.has(key)).map(([, job]) => job)
    return open.sort((first, second) => Number(isPage(first)) - Number(isPage(second)))
  }

  /** A job's `group` is that of its link, which says nothing of where a redirect leads. */
  #nameOf({ group, url, redirects }: Sampled): string {
    return (redirects === undefined ? group : undefined) ?? this.groupOf(withoutFragment(url))
  }

  #groupFor(job: Sampled): SampleGroup {
    const name = this.#nameOf(job)
    const group = this.#groups.get(name) ?? { freePlaces: this.size, reserve: new Map() }
    this.#groups.set(name, group)
    return group
  }
}

const documentKey = ({ url, range }: Sampled): string => keyOf({ url: withoutFragment(url), range })

const isPage = ({ via }: Job): boolean => via !== undefined && isPagingRel(relKeyOf(via.rel))
