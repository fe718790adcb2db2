import type { HeaderMap, Source } from '../../http/messages.js'
import { withoutFragment } from '../../json/uri.js'
import type { AttachedLink } from '../../links/attached-link.js'
import type { LinkInput } from '../../links/link.js'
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
  readonly input?: LinkInput | undefined
  /** A resource of the document that `url` points into, if that is at hand and needs no request. */
  readonly inside?: Snapshot | undefined
  /** Headers that belong to the address, as a page's `Range` does. */
  readonly headers?: HeaderMap | undefined
  /** The body of a write. */
  readonly body?: unknown
}

/** Where a fragment picks a part, a link's `targetSchema` describes that part, but the caller's schema the whole document. */
export function expectationOfPart({ expectation, inside }: Target, fragment: string): Target['expectation'] {
  return expectation?.linksFrom !== undefined && (fragment !== '' || inside !== undefined)
    ? expectation
    : undefined
}

/** The target for the document of which a fragment picks a part. */
export function wholeOf(target: Target, fragment: string): Target {
  const expectation = expectationOfPart(target, fragment) ? undefined : target.expectation
  return { ...target, url: withoutFragment(target.url), expectation }
}
