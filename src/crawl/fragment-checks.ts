import { LRUCache } from 'lru-cache'
import { LimitError, LinkError } from '../errors.js'
import { fragmentOf, withoutFragment } from '../json/uri.js'
import type { Job } from './job.js'
import type { JobOutcome } from './job-result.js'
import { isTransient } from './transient-status.js'

type Visited = Promise<JobOutcome>

const MOST_DOCUMENTS = 64

/**
 * Checks that the parts which links point at exist. The documents that are pointed into are kept for a while, so one is
 * requested again only for a link that comes long after its visit.
 */
export class FragmentChecks {
  readonly #visits = new LRUCache<string, Visited>({ max: MOST_DOCUMENTS })
  /** The requests that were made only for a check, and so have no result of their own. */
  readonly #onlyForCheck = new WeakSet<Visited>()

  keep(url: string, visit: Visited): void {
    this.#visits.set(url, visit)
  }

  /** The outcome has a result if the part is missing, or if a request made only for the check failed and may be retried. */
  async check(job: Job, visit: (job: Job) => Visited): Promise<JobOutcome> {
    const url = withoutFragment(job.url)
    const fragment = fragmentOf(job.url)
    const kept = this.#visits.get(url)
    const visited = kept ?? visit({ ...job, url })
    if (kept === undefined) this.#onlyForCheck.add(visited)
    this.keep(url, visited)
    const { result, next } = await visited
    if (result === undefined) {
      // The fragment goes with a redirect, as in a browser (RFC 9110, section 10.2.2).
      const redirects = [...(job.redirects ?? []), job.url]
      return { next: next.map(({ url, from }) => ({ ...job, url: `${url}#${fragment}`, from, redirects })) }
    }
    const { resource, status } = result
    if (resource === undefined && this.#onlyForCheck.has(visited) && isTransient(status))
      return { result: { ...result, job }, next: [] }
    try {
      if (resource !== undefined && !resource.response.body.isBroken) resource.atFragment(fragment)
      return { next: [] }
    } catch (error) {
      if (error instanceof LinkError || error instanceof LimitError)
        return { result: { job, status, error, resource: undefined, links: [] }, next: [] }
      throw error
    }
  }
}
