import { LRUCache } from 'lru-cache'
import type { Issue } from '../../errors.js'
import { type HeaderLink, parseLinkHeader } from '../../http/link-header.js'
import type { HttpResponse } from '../../http/messages.js'
import { escapeHeaderBytes } from '../../http/url.js'
import { resolveAgainst } from '../../json/uri.js'
import { AttachedLink } from '../../links/attached-link.js'
import { LinkBudget } from '../../links/link-budget.js'
import { type LinkDescription, relKeyOf } from '../../links/link-description.js'
import { type LinkSource, withRel } from '../../links/link-source.js'
import { literalDescription } from '../../links/literal-description.js'
import { encodeReserved } from '../../links/template/expression.js'
import { Template } from '../../links/template/template.js'
import type { DescribedValue } from './described-value.js'

const NONE: readonly never[] = []
const LONGEST_REMEMBERED = 1024

/** An API sends the same few `Link` headers again and again, so each is parsed once. */
export class LinkHeaderCache {
  readonly #parsed = new LRUCache<string, readonly HeaderLink[]>({ max: 64 })

  read(header: string | undefined): readonly HeaderLink[] {
    if (header === undefined) return NONE
    let links = this.#parsed.get(header)
    if (links === undefined) {
      links = parseLinkHeader(header)
      if (header.length <= LONGEST_REMEMBERED) this.#parsed.set(header, links)
    }
    return links
  }
}

/** The links of a response's `Link` header, and its `Location` as a link with the rel `location`. */
export class HeaderLinks implements LinkSource {
  readonly warnings: readonly Issue[] = NONE
  readonly #written: readonly HeaderLink[]
  readonly #requestUrl: string
  readonly #value: DescribedValue
  #all: AttachedLink[] | undefined

  constructor(written: readonly HeaderLink[], response: HttpResponse, value: DescribedValue) {
    const { location } = response.headers
    this.#written =
      location === undefined ? written : [...written, { target: location, rels: ['location'], params: {} }]
    this.#requestUrl = response.url
    this.#value = value
  }

  links(relKey?: string, unneeded?: string): readonly AttachedLink[] {
    const isWanted = (key: string): boolean => key !== unneeded && (relKey === undefined || key === relKey)
    if (!this.#written.some(({ rels }) => rels.some((rel) => isWanted(relKeyOf(rel))))) return NONE
    this.#all ??= this.#attach()
    return withRel(this.#all, relKey)
  }

  #attach(): AttachedLink[] {
    const { root, context } = this.#value
    const budget = new LinkBudget(context)
    return this.#written.flatMap((link) => {
      // Each rel gets a copy of all the parameters.
      budget.addMembers(link.rels.length * Object.keys(link.params).length)
      return link.rels.map(
        (rel) => new AttachedLink(describe(link, rel, this.#requestUrl), root, undefined, context, budget),
      )
    })
  }

  linksAt(pointer: string, relKey?: string): readonly AttachedLink[] {
    const links = pointer === '' ? this.links(relKey) : NONE
    return links.length === 0 ? links : links.filter((link) => link.isOfItsDocument)
  }
}

function describe({ target, params }: HeaderLink, rel: string, requestUrl: string): LinkDescription {
  const url = resolveAgainst(escapeHeaderBytes(target), requestUrl)
  const { title, type } = params
  const link = { href: target, title, type, definition: { ...params, rel, href: target } }
  const href = url === undefined ? textTemplate(target) : Template.literal(encodeReserved(url))
  const anchor = params.anchor === undefined ? undefined : textTemplate(params.anchor)
  return literalDescription('header', link, { rel, href, method: undefined, anchor })
}

const textTemplate = (text: string): Template => new Template([encodeReserved(text)])
