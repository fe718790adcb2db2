import type { Issue } from '../../errors.js'
import { groupBy } from '../../json/group-by.js'
import type { AttachedLink } from '../../links/attached-link.js'
import { linkMapOf } from '../../links/collect-links.js'
import { type LinkSource, withRel } from '../../links/link-source.js'
import type { DescribedValue } from './described-value.js'

/** The links that a document's schemas give it, in document order. It looks only as far as it is asked to. */
export class SchemaLinkSource implements LinkSource {
  readonly #value: DescribedValue
  #all: readonly AttachedLink[] | undefined
  #byContext: Map<string, AttachedLink[]> | undefined

  constructor(value: DescribedValue) {
    this.#value = value
  }

  get warnings(): readonly Issue[] {
    const giving = this.#value.descriptions.filter(({ givesLinks }) => givesLinks)
    return [
      ...new Set([...new Set(giving.map(({ node }) => node))].flatMap((node) => linkMapOf(node).problems)),
    ]
  }

  links(relKey?: string): readonly AttachedLink[] {
    if (relKey !== undefined) return withRel(this.#all ?? this.#value.links({ rels: [relKey] }), relKey)
    this.#all ??= this.#value.links()
    return this.#all
  }

  linksAt(pointer: string, relKey?: string): readonly AttachedLink[] {
    // The common case. It does not look at the parts of the document unless they can give the root such a link.
    if (pointer === '' && relKey !== undefined) {
      return (this.#all ?? this.#value.links({ rels: [relKey], atStart: true })).filter(
        (link) => link.description.relKey === relKey && link.contextPointer === '' && link.isOfItsDocument,
      )
    }
    this.#byContext ??= groupBy(
      this.links().filter((link) => link.isOfItsDocument),
      (link) => link.contextPointer,
    )
    return withRel(this.#byContext.get(pointer) ?? [], relKey)
  }
}
