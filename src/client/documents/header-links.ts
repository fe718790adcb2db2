import type { HeaderLink } from '../../http/link-header.js'
import { escapeHeaderBytes } from '../../http/url.js'
import { resolveUri } from '../../json/uri.js'
import { AttachedLink } from '../../links/attached-link.js'
import { relKeyOf } from '../../links/link-description.js'
import { literalDescription } from '../../links/literal-description.js'
import type { DescribedValue } from './described-value.js'

const NONE: readonly AttachedLink[] = []

/** The links of a response's `Link` header, and its `Location` as a link with the rel `location`. */
export class HeaderLinks {
  readonly #written: readonly HeaderLink[]
  readonly #requestUrl: string
  readonly #value: DescribedValue
  #all: readonly AttachedLink[] | undefined

  constructor(
    written: readonly HeaderLink[],
    location: string | undefined,
    requestUrl: string,
    value: DescribedValue,
  ) {
    this.#written =
      location === undefined ? written : [...written, { target: location, rels: ['location'], params: {} }]
    this.#requestUrl = requestUrl
    this.#value = value
  }

  /** All of them, or none if none has the rel key that is wanted. */
  including(relKey?: string): readonly AttachedLink[] {
    const isWanted = (rel: string): boolean => relKey === undefined || relKeyOf(rel) === relKey
    if (!this.#written.some(({ rels }) => rels.some(isWanted))) return NONE
    this.#all ??= this.#written.flatMap(({ target, rels, params }) =>
      rels.map((rel) => {
        const url = resolveUri(escapeHeaderBytes(target), this.#requestUrl) ?? target
        const description = literalDescription(Object.freeze({ ...params, rel, href: target }), url)
        return new AttachedLink(description, this.#value.root, undefined, this.#value.context)
      }),
    )
    return this.#all
  }
}
