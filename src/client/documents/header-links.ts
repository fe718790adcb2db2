import { LRUCache } from 'lru-cache'
import type { Issue } from '../../errors.js'
import { type HeaderLink, parseLinkHeader } from '../../http/link-header.js'
import type { HttpResponse } from '../../http/messages.js'
import { escapeHeaderBytes } from '../../http/url.js'
import { resolveAgainst } from '../../json/uri.js'
import { AttachedLink } from '../../links/attached-link.js'
import { type LinkDescription, relKeyOf } from '../../links/link-description.js'
import { type LinkSource, withRel } from '../../links/link-source.js'
import { literalDescription } from '../../links/literal-description.js'
import { encodeReserved } from '../../links/template/expression.js'
import { Template } from '../../links/template/template.js'
import type { DescribedValue } from './described-value.js'

const NONE: readonly never[] = []
const LONGEST_REMEMBERED = 1024

/** An API sends the same few `Link` headers again and again, so each is parsed and described once. */
export class LinkHeaderCache {
  readonly #parsed = new LRUCache<string, readonly HeaderLink[]>({ max: 64 })
  readonly #described = new WeakMap<
    HeaderLink,
    { url: string | undefined; descriptions: LinkDescription[] }
  >()

  read(header: string | undefined): readonly HeaderLink[] {
    if (header === undefined) return NONE
    let links = this.#parsed.get(header)
    if (links === undefined) {
      links = parseLinkHeader(header)
      if (header.length <= LONGEST_REMEMBERED) this.#parsed.set(header, links)
    }
    return links
  }

  /** A description for each of the link's rels. They are made anew if a relative target now leads elsewhere. */
  describe(link: HeaderLink, requestUrl: string): readonly LinkDescription[] {
    const url = resolveAgainst(escapeHeaderBytes(link.target), requestUrl)
    const known = this.#described.get(link)
    if (known !== undefined && known.url === url) return known.descriptions
    const descriptions = link.rels.map((rel) => describe(link, rel, url))
    this.#described.set(link, { url, descriptions })
    return descriptions
  }
}

/** The links of a response's `Link` header, and its `Location` as a link with the rel `location`. */
export class HeaderLinks implements LinkSource {
  readonly warnings: readonly Issue[] = NONE
  readonly #written: readonly HeaderLink[]
  readonly #requestUrl: string
  readonly #value: DescribedValue
  readonly #cache: LinkHeaderCache
  #all: AttachedLink[] | undefined

  constructor(
    written: readonly HeaderLink[],
    response: HttpResponse,
    value: DescribedValue,
    cache: LinkHeaderCache,
  ) {
    const { location } = response.headers
    this.#written =
      location === undefined ? written : [...written, { target: location, rels: ['location'], params: {} }]
    this.#requestUrl = response.url
    this.#value = value
    this.#cache = cache
  }

  links(relKey?: string): readonly AttachedLink[] {
    const isWanted = (rel: string): boolean => relKey === undefined || relKeyOf(rel) === relKey
    if (!this.#written.some(({ rels }) => rels.some(isWanted))) return NONE
    if (this.#all === undefined) {
      const { root, context } = this.#value
      this.#all = []
      for (const link of this.#written) {
        for (const description of this.#cache.describe(link, this.#requestUrl))
          this.#all.push(new AttachedLink(description, root, undefined, context))
      }
    }
    return withRel(this.#all, relKey)
  }

  linksAt(pointer: string, relKey?: string): readonly AttachedLink[] {
    const links = pointer === '' ? this.links(relKey) : NONE
    return links.length === 0 ? links : links.filter((link) => link.isOfItsDocument)
  }
}

function describe({ target, params }: HeaderLink, rel: string, url: string | undefined): LinkDescription {
  const { title, type } = params
  const link = { href: target, title, type, definition: { ...params, rel, href: target } }
  const href = url === undefined ? textTemplate(target) : Template.literal(encodeReserved(url))
  const anchor = params.anchor === undefined ? undefined : textTemplate(params.anchor)
  return literalDescription('header', link, { rel, href, method: undefined, anchor })
}

const textTemplate = (text: string): Template => new Template([encodeReserved(text)])
