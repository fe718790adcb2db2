import type { Issue } from '../../errors.js'
import type { HeaderLink } from '../../http/link-header.js'
import { escapeHeaderBytes } from '../../http/url.js'
import { resolveAgainst } from '../../json/uri.js'
import { AttachedLink } from '../../links/attached-link.js'
import { relKeyOf } from '../../links/link-description.js'
import { type LinkSource, withRel } from '../../links/link-source.js'
import { literalDescription } from '../../links/literal-description.js'
import { encodeReserved } from '../../links/template/expression.js'
import { Template } from '../../links/template/template.js'
import type { DescribedValue } from './described-value.js'

const NONE: readonly never[] = []

/** The links of a response's `Link` header, and its `Location` as a link with the rel `location`. */
export class HeaderLinks implements LinkSource {
  readonly warnings: readonly Issue[] = NONE
  readonly #written: readonly HeaderLink[]
  readonly #requestUrl: string
  readonly #value: DescribedValue
  #all: AttachedLink[] | undefined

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

  links(relKey?: string): readonly AttachedLink[] {
    const isWanted = (rel: string): boolean => relKey === undefined || relKeyOf(rel) === relKey
    if (!this.#written.some(({ rels }) => rels.some(isWanted))) return NONE
    if (this.#all === undefined) {
      this.#all = []
      for (const link of this.#written) for (const rel of link.rels) this.#all.push(this.#attach(link, rel))
    }
    return withRel(this.#all, relKey)
  }

  linksAt(pointer: string, relKey?: string): readonly AttachedLink[] {
    const links = pointer === '' ? this.links(relKey) : NONE
    return links.length === 0 ? links : links.filter((link) => link.isOfItsDocument)
  }

  #attach({ target, params }: HeaderLink, rel: string): AttachedLink {
    const { title, type, anchor } = params
    const url = resolveAgainst(escapeHeaderBytes(target), this.#requestUrl)
    // Node 20 is slow at a spread that adds properties.
    const definition = Object.assign({}, params, { rel, href: target })
    const description = literalDescription(
      'header',
      { href: target, title, type, definition },
      {
        rel,
        href: url === undefined ? textTemplate(target) : Template.literal(encodeReserved(url)),
        method: undefined,
        anchor: anchor === undefined ? undefined : textTemplate(anchor),
      },
    )
    return new AttachedLink(description, this.#value.root, undefined, this.#value.context)
  }
}

const textTemplate = (text: string): Template => new Template([encodeReserved(text)])
