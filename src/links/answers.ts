import { escapeRegExp } from '../json/escape-regexp.js'
import type { JsonObject } from '../json/value.js'
import type { LinkBudget } from './link-budget.js'
import type { LinkSchema } from './link-schema.js'

// What the description of a whole API can say of an operation, beyond what a hyper-schema's link can.

/** A body in one media type, which may be a range such as `image/*`. */
export interface MediaContent {
  readonly mediaType: string
  readonly schema: LinkSchema | undefined
  /** Gives undefined if there is no example. */
  readonly loadExample?: () => Promise<unknown>
}

/** What an operation answers with one status. */
export interface Answer<Link> {
  /** Such as `200`, `2XX` or `default`. */
  readonly status: string
  /** JSON comes first. Empty if there is no body. */
  readonly contents: readonly MediaContent[]
  readonly links: readonly AnswerLink<Link>[]
}

/** A link from an answer to an operation. */
export interface AnswerLink<Link> {
  /** The description of the operation that it leads to, with the rel and source of this link. */
  readonly description: Link
  /** By the names of the variables that they fill. */
  readonly values: ReadonlyMap<string, LinkValue>
  readonly body?: LinkValue | undefined
  /** The URL of the link's own `server`, which replaces the API's root. */
  readonly root?: string | undefined
  /** Set if it is a link of each element of the array at this path in the body. */
  readonly elementsAt?: readonly string[] | undefined
}

/** `part` is the body, or the element that has the link. Undefined if there is no value. What it builds is charged to `budget`. */
export type LinkValue = (exchange: Exchange, part: unknown, budget?: LinkBudget) => unknown

/** A request, and the response to it. Header names are in lower case. */
export interface Exchange {
  readonly url: string
  readonly method: string
  readonly status: number
  readonly requestHeaders: JsonObject | undefined
  readonly requestBody: unknown
  readonly responseHeaders: JsonObject
  /** The values of the parameters in the URL, by name; and of those in its path, in their order. */
  readonly parameters: { readonly input: JsonObject; readonly pathValues: readonly unknown[] } | undefined
}

/** Where an API is served. */
export interface ApiServer {
  /** With the defaults of its variables, and no slash at its end. It may be only a path. */
  readonly url: string
  /** Matches the start of a URL, or of a path, with any values for the variables. */
  readonly pattern: RegExp
}

/** `patterns` are regular expressions for the other URLs that it can have. Either of http and https matches. */
export function serverAt(url: string, ...patterns: readonly string[]): ApiServer {
  const source = [escapeRegExp(url), ...patterns].join('|').replace(/\bhttps?:/g, 'https?:')
  return { url, pattern: new RegExp(`^(?:${source})(?=[/?]|$)`) }
}
