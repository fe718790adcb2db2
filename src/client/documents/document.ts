import type { Issue } from '../../errors.js'
import { equal } from '../../json/equal.js'
import { groupBy } from '../../json/group-by.js'
import { isWithin } from '../../json/pointer.js'
import type { AttachedLink } from '../../links/attached-link.js'
import { linkMapOf } from '../../links/collect-links.js'
import type { ValidationResult } from '../../validator/schema.js'
import { DescribedValue } from './described-value.js'
import type { HeaderLinks } from './header-links.js'

/** A response's body, evaluated. It stays with the body in the cache, and does its work on demand. */
export class Document {
  readonly valid: boolean
  readonly errors: readonly Issue[]
  readonly #result: ValidationResult
  readonly #headerLinks: HeaderLinks
  #warnings: readonly Issue[] | undefined
  #allLinks: readonly AttachedLink[] | undefined
  #byContext: Map<string, AttachedLink[]> | undefined
  /** The answer to the last question about the root's links, which cached navigation asks again and again. */
  #lastRelKey: string | undefined
  #lastLinks: readonly AttachedLink[] = []

  constructor(
    readonly value: DescribedValue,
    result: ValidationResult,
    headerLinks: HeaderLinks,
    /** What went wrong with the schemas themselves. */
    readonly schemaProblems: { readonly errors: readonly Issue[]; readonly warnings: readonly Issue[] },
  ) {
    this.#result = result
    this.#headerLinks = headerLinks
    this.errors = frozen(schemaProblems.errors, result.errors)
    this.valid = result.valid && schemaProblems.errors.length === 0
  }

  get url(): string {
    return this.value.context.uri
  }

  get warnings(): readonly Issue[] {
    this.#warnings ??= frozen(this.schemaProblems.warnings, this.#malformedLinks(), this.#result.warnings)
    return this.#warnings
  }

  /** This document with more descriptions of its value, which have been judged already. */
  with(more: DescribedValue, result: ValidationResult, schemaErrors: readonly Issue[]): Document {
    const value = new DescribedValue(more.root, more.context)
    for (const description of [...this.value.descriptions, ...more.descriptions]) value.add(description)
    const isNew = (issue: Issue): boolean => !this.errors.some((known) => equal(known, issue))
    const errors = [...this.#result.errors, ...result.errors.filter(isNew)]
    const problems = { ...this.schemaProblems, errors: [...this.schemaProblems.errors, ...schemaErrors] }
    return new Document(
      value,
      { ...this.#result, valid: errors.length === 0, errors },
      this.#headerLinks,
      problems,
    )
  }

  /** Every link: the schemas' in document order, then the headers'. */
  get allLinks(): readonly AttachedLink[] {
    this.#allLinks ??= this.value.links().concat(this.#headerLinks.including())
    return this.#allLinks
  }

  /** The links whose context is at a pointer, with one rel key or any. */
  linksAt(pointer: string, relKey?: string): readonly AttachedLink[] {
    if (pointer === '' && relKey !== undefined) return this.#rootLinksWith(relKey)
    this.#byContext ??= this.#groupByContext()
    return withRel(this.#byContext.get(pointer) ?? [], relKey)
  }

  /** The links that are attached, or have their context, at or below a pointer. */
  linksBelow(pointer: string, relKey?: string): readonly AttachedLink[] {
    const isRare = relKey !== undefined && this.#allLinks === undefined
    const links = withRel(
      isRare
        ? this.value.links({ rels: [relKey] }).concat(this.#headerLinks.including(relKey))
        : this.allLinks,
      relKey,
    )
    if (pointer === '') return links
    return links.filter(
      (link) => isWithin(link.attachmentPointer, pointer) || isWithin(link.contextPointer, pointer),
    )
  }

  /** The common case. It does not look at the parts of the document unless they can give the root such a link. */
  #rootLinksWith(relKey: string): readonly AttachedLink[] {
    if (relKey !== this.#lastRelKey) {
      const found =
        this.#allLinks ??
        this.value.links({ rels: [relKey], atStart: true }).concat(this.#headerLinks.including(relKey))
      this.#lastLinks = found.filter(
        (link) => link.description.relKey === relKey && link.contextPointer === '' && this.#isOwn(link),
      )
      this.#lastRelKey = relKey
    }
    return this.#lastLinks
  }

  #groupByContext(): Map<string, AttachedLink[]> {
    const own = this.allLinks.filter((link) => this.#isOwn(link))
    return groupBy(own, (link) => link.contextPointer)
  }

  #isOwn(link: AttachedLink): boolean {
    return link.description.anchor === undefined || link.contextUri === this.url
  }

  #malformedLinks(): Issue[] {
    const giving = new Set(
      this.value.descriptions.filter(({ givesLinks }) => givesLinks).map(({ node }) => node),
    )
    return [...new Set([...giving].flatMap((node) => linkMapOf(node).problems))]
  }
}

function withRel(links: readonly AttachedLink[], relKey: string | undefined): readonly AttachedLink[] {
  return relKey === undefined ? links : links.filter(({ description }) => description.relKey === relKey)
}

const NO_ISSUES: readonly Issue[] = Object.freeze([])

function frozen(...lists: (readonly Issue[])[]): readonly Issue[] {
  return lists.every(({ length }) => length === 0)
    ? NO_ISSUES
    : Object.freeze(lists.flat().map((issue) => Object.freeze(issue)))
}
