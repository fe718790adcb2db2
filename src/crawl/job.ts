import type { Source } from '../http/messages.js'
import { fragmentOf, withoutFragment } from '../json/uri.js'

/** A link, by the resource that has it. */
export interface Via {
  readonly url: string
  readonly rel: string
}

/** A link that allows GET and needs no input, as plain data. */
export interface CrawlLink extends Pick<Job, 'type' | 'schema' | 'range' | 'format' | 'inferred' | 'group'> {
  readonly rel: string
  readonly href: string
  /** Its fragment must be a part of the target. */
  readonly toPart?: boolean | undefined
}

/** A request that is yet to be made. It is plain JSON, and holds no body and none of the caller's credentials. */
export interface Job {
  /** With a fragment, the job only checks that the document has that part. */
  readonly url: string
  readonly depth: number
  readonly via?: Via | undefined
  /** The media type that the target is said to have. */
  readonly type?: string | undefined
  /** Where the schema is that the target must match; or after a `?`, one that applies if it matches. */
  readonly schema?: string | undefined
  /** The link format, if the link was in a body. Such a link may lead to anything, an image or a web page too. */
  readonly format?: string | undefined
  /** Nothing states the link: it was inferred from the API's paths. */
  readonly inferred?: boolean | undefined
  /** In a sample: the operation or kind of resource that it counts for. */
  readonly group?: string | undefined
  /** The `Range` of a page. */
  readonly range?: string | undefined
  /** The document that has the link, which decides what addresses the request may go to. */
  readonly from?: Source | undefined
  /** The part of the document that `schema` is about. */
  readonly fragment?: string | undefined
  /** Jobs follow that check parts of this document. */
  readonly hasChecks?: boolean | undefined
  /** The URLs that redirected to this one. */
  readonly redirects?: readonly string[] | undefined
}

/** Marks the schema that the target of a `self` link without a `targetSchema` gets. No URI starts with it. */
export const FALLBACK_PREFIX = '?'

/** Equal for two jobs exactly when they make the same request. */
export function keyOf({ url, range }: Pick<Job, 'url' | 'range'>): string {
  return range === undefined ? url : `${url} ${range}`
}

export function isFragmentCheck({ url }: Job): boolean {
  return url.includes('#')
}

/** The job of following a link of the document `from`. */
export function jobFor(
  { href, type, schema, range, format, inferred, group }: Omit<CrawlLink, 'rel'>,
  from: Source | undefined,
  depth: number,
  via?: Via,
): Job {
  const fragment = (schema !== undefined && fragmentOf(href)) || undefined
  const url = withoutFragment(href)
  return { url, depth, via, from, type, schema, range, fragment, format, inferred, group }
}
