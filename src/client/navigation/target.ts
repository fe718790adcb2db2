import type { HeaderMap, Source } from '../../http/messages.js'
import type { AttachedLink } from '../../links/attached-link.js'
import type { Expected } from '../documents/evaluator.js'
import type { Snapshot } from './snapshot.js'
import type { Trail } from './trail.js'

/** A request that is ready to be made. */
export interface Target extends Expected {
  /** Absolute and normalised; it may have a fragment. */
  readonly url: string
  readonly trail: Trail
  /** The document that leads here, unless it is the caller. */
  readonly from?: Source | undefined
  readonly link?: AttachedLink | undefined
  /** A resource of the document that `url` points into, if that is at hand and needs no request. */
  readonly inside?: Snapshot | undefined
  /** Headers that belong to the address, as a page's `Range` does. */
  readonly headers?: HeaderMap | undefined
  /** The body of a write. */
  readonly body?: unknown
}
