import type { Resource } from '../client/resource.js'
import type { HypernavError } from '../errors.js'
import type { Via } from './job.js'

/** One resource that a crawl has reached, or failed to. It has a `resource`, an `error`, or both. */
export interface Visit {
  /** Without a fragment, and after redirects. */
  readonly url: string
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
