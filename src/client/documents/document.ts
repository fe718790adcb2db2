import type { Issue } from '../../errors.js'
import { equal } from '../../json/equal.js'
import { isWithin } from '../../json/pointer.js'
import type { AttachedLink } from '../../links/attached-link.js'
import type { BodyLinks } from '../../links/body-links.js'
import { checkLinkCount } from '../../links/link-budget.js'
import type { LinkSource } from '../../links/link-source.js'
import type { ValidationResult } from '../../validator/schema.js'
import type { AnswerLinks } from '../api/answer-links.js'
import { DescribedValue } from './described-value.js'
import { SchemaLinkSource } from './schema-link-source.js'

/** The links that a response has beside those of its schemas. Its body is not always read for them. */
interface StatedLinks {
  readonly header: LinkSource
  readonly body: BodyLinks | undefined
  readonly api: AnswerLinks | undefined
}

/** A response's body, evaluated. It stays with the body in the cache, and does its work on demand. */
export class Document {
  readonly valid: boolean
  readonly errors: readonly Issue[]
  readonly #result: ValidationResult
  /** In the order in which they hide each other. */
  readonly #sources: readonly LinkSource[]
  #warnings: readonly Issue[] | undefined
  /** The answer to the last question about the root's links, which cached navigation asks again and again. */
  #lastRelKey: string | undefined
  #lastLinks: readonly AttachedLink[] | undefined

  constructor(
    readonly value: DescribedValue,
    result: ValidationResult,
    readonly stated: StatedLinks,
    /** What went wrong with the schemas themselves. */
    readonly schemaProblems: { readonly errors: readonly Issue[]; readonly warnings: readonly Issue[] },
  ) {
    const { header, body, api } = stated
    const schemas = new SchemaLinkSource(value)
    this.#result = result
    this.#sources = [schemas, header, body, api].filter((source) => source !== undefined)
    this.errors = frozen(schemaProblems.errors, result.errors)
    this.valid = result.valid && schemaProblems.errors.length === 0
  }

  get url(): string {
    return this.value.context.uri
  }

  get warnings(): readonly Issue[] {
    this.#warnings ??= frozen(
      this.schemaProblems.warnings,
      ...this.#sources.map(({ warnings }) => warnings),
      this.#result.warnings,
    )
    return this.#warnings
  }

  /** This document with more descriptions of its value, which have been judged already. */
  with(more: DescribedValue, result: ValidationResult, schemaErrors: readonly Issue[]): Document {
    const value = new DescribedValue(more.root, more.context)
    for (const description of [...this.value.descriptions, ...more.descriptions]) value.add(description)
    const isNew = (issue: Issue): boolean => !this.errors.some((known) => equal(known, issue))
    const errors = [...this.#result.errors, ...result.errors.filter(isNew)]
    const problems = { ...this.schemaProblems, errors: [...this.schemaProblems.errors, ...schemaErrors] }
    return new Document(value, { ...this.#result, valid: errors.length === 0, errors }, this.stated, problems)
  }

  /** The links whose context is at a pointer, with one rel key or any. */
  linksAt(pointer: string, relKey?: string): readonly AttachedLink[] {
    if (pointer !== '' || relKey === undefined)
      return this.#gather((source) => source.linksAt(pointer, relKey))
    const isRepeated = relKey === this.#lastRelKey
    const links = (isRepeated && this.#lastLinks) || this.#gather((source) => source.linksAt('', relKey))
    // Most documents are asked only once, and what stays with them in the cache is work for the garbage collector.
    this.#lastLinks = isRepeated ? links : undefined
    this.#lastRelKey = relKey
    return links
  }

  /** The links that are attached, or have their context, at or below a pointer. See `LinkSource.links`. */
  linksBelow(pointer: string, relKey?: string, unneeded?: string): readonly AttachedLink[] {
    const links = this.#gather((source) => source.links(relKey, unneeded))
    if (pointer === '') return links
    return links.filter(
      (link) => isWithin(link.attachmentPointer, pointer) || isWithin(link.contextPointer, pointer),
    )
  }

  /** The inferred links of the part at a pointer, and if `deep` those of the parts in it. */
  inferredLinks(pointer: string, relKey: string | undefined, deep: boolean): readonly AttachedLink[] {
    const source = this.stated.api?.inferred
    if (!deep) return source?.linksAt(pointer, relKey) ?? NONE
    return source?.links(relKey).filter((link) => isWithin(link.contextPointer, pointer)) ?? NONE
  }

  #gather(find: (source: LinkSource) => readonly AttachedLink[]): readonly AttachedLink[] {
    let links: readonly AttachedLink[] = NONE
    for (const source of this.#sources) {
      const more = find(source)
      checkLinkCount(links.length + more.length, this.value.context)
      if (more.length > 0) links = links.length === 0 ? more : [...links, ...more]
    }
    return links
  }
}

const NONE: readonly never[] = Object.freeze([])

function frozen(...lists: (readonly Issue[])[]): readonly Issue[] {
  return lists.every(({ length }) => length === 0)
    ? NONE
    : Object.freeze(lists.flat().map((issue) => Object.freeze(issue)))
}
