import { LRUCache } from 'lru-cache'
import type { Snapshot } from '../client/navigation/snapshot.js'
import { LinkError } from '../errors.js'
import { fragmentOf, withoutFragment } from '../json/uri.js'
import type { Job } from './job.js'

type Visited = Promise<{ readonly result?: { readonly resource: Snapshot | undefined } }>

const MOST_DOCUMENTS = 64

/**
 * Checks that the parts which links point at exist. The documents that are pointed into are kept for a while, so one is
 * requested again only for a link that comes long after its visit.
 */
export class FragmentChecks {
  readonly #visits = new LRUCache<string, Visited>({ max: MOST_DOCUMENTS })

  keep(url: string, visit: Visited): void {
    this.#visits.set(url, visit)
  }

  /** Undefined if the part is there. A document that cannot be read has a result of its own that says so. */
  async faultOf(
    check: Job,
    visit: (job: Job) => Visited,
  ): Promise<{ status: number; error: LinkError } | undefined> {
    const url = withoutFragment(check.url)
    const visited = this.#visits.get(url) ?? visit({ ...check, url })
    this.keep(url, visited)
    const resource = (await visited).result?.resource
    if (resource === undefined || resource.response.body.isBroken) return undefined
    try {
      resource.atFragment(fragmentOf(check.url))
      return undefined
    } catch (error) {
      if (error instanceof LinkError) return { status: resource.status, error }
      throw error
    }
  }
}
