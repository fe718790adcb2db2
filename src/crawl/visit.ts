import type { Resource } from '../client/resource.js'
import type { HypernavError } from '../errors.js'
import type { Via } from './job.js'

/**
 * What became of a link. `unchecked`: no schema describes the resource, or validation is off. `not-reached`: an inferred
 * URL answered with a 4xx, which is no fault, since nothing said that there is anything there.
 */
export type Verdict = 'valid' | 'invalid' | 'broken' | 'unchecked' | 'not-reached'

/** One resource that a crawl has reached, or failed to. It has a `resource`, an `error`, or both. */
export interface Visit {
  /** After redirects. It has a fragment only if it is a link to a part that is not there. */
  readonly url: string
  readonly verdict: Verdict
  /** How many links were followed to get here; 0 at the start. */
  readonly depth: number
  /** The link that led here; undefined at the start, unless that is a link of a schema. */
  readonly via?: Via | undefined
  /** The URLs that redirected here, starting with the link's own target. */
  readonly redirects?: readonly string[] | undefined
  /** The `Range` that was asked for, if this is a later page of a list that is paged by ranges. */
  readonly range?: string | undefined
  /** There for an invalid resource too. */
  readonly resource?: Resource | undefined
  /** What `get()` would have thrown. */
  readonly error?: HypernavError | undefined
}
