import { hasScheme, isBelow, resolveUri, withoutQueryOrFragment } from '../json/uri.js'
import type { LinkDescription } from '../links/link-description.js'
import { linksOf } from '../links/read-links.js'
import type { Expression } from '../links/template/expression.js'
import type { Template } from '../links/template/template.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import { isBuiltInDocument } from '../validator/documents/catalog.js'
import { unlessSchemaError } from '../validator/unless-schema-error.js'
import { Endpoint, type UrlPattern } from './endpoint.js'
import { LinkPresence } from './link-presence.js'
import { addressVariableOf, linkVariable } from './link-variable.js'
import { Operation } from './operation.js'
import { type Shape, shapeOf } from './shape.js'

/** Its group is the index of the expression in `#marked`. */
const MARK = /~x(\d+)x~/g
/** A relative link can lead ever deeper. It gets this many URL patterns. */
const MOST_PATTERNS = 24

/**
 * Finds every method at every URL that the links of some schemas can lead to. A URL parser cannot resolve a template,
 * so each expression is replaced by a mark meanwhile: `/books/{id}` is resolved as `/books/~x0x~`.
 */
export class EndpointFinder {
  readonly endpoints: Endpoint[] = []
  /** Links whose whole target is in the data, and which so have no URL pattern. */
  readonly addressedByData = new Set<LinkDescription>()
  /** The URLs that each schema and link has been met at, without their marks. */
  readonly #met = new Map<SchemaNode | LinkDescription, Set<string>>()
  readonly #presence = new LinkPresence()
  readonly #marked: { readonly expression: Expression; readonly link: LinkDescription }[] = []

  /** `root` is the URL that the API is below, without a slash at its end. */
  constructor(readonly root: string) {}

  /** Takes in the links of schemas that no URL is known for, unless they have been met at one. */
  async visitAll(shapes: readonly Shape[]): Promise<void> {
    for (const node of shapes.flatMap(({ nodes }) => nodes)) {
      if (!this.#met.has(node)) await this.#visit(node, `${this.root}/`)
    }
  }

  /** Adds an operation at a URL that has marks for its variables, and the links of its answer. */
  async add(operation: Operation, url: string, answer?: Shape): Promise<Endpoint> {
    const endpoint = new Endpoint(operation, this.#patternOf(url), this.root)
    this.endpoints.push(endpoint)
    // A document with contracts lists all of its operations, and may have too many schemas to compile them all.
    if (operation.link.contract !== undefined) return endpoint
    const loaded = await operation.answerSchema?.load().catch(unlessSchemaError)
    const shape = answer ?? (loaded && shapeOf(loaded.node).origin)
    for (const node of shape?.nodes ?? []) await this.#visit(node, withoutQueryOrFragment(url))
    return endpoint
  }

  /** A template of a link as a URI reference, with a mark for each expression. */
  mark({ parts }: Template, link: LinkDescription): string {
    const texts = parts.map((part) => {
      if (typeof part === 'string') return part
      const index = this.#marked.push({ expression: part, link }) - 1
      return `${part.operator.first}~x${index}x~`
    })
    return texts.join('')
  }

  async #visit(node: SchemaNode, outer: string): Promise<void> {
    // Where no link is relative, every URL on one host leads to the same endpoints.
    const context = this.#presence.hasRelativeLinks(node)
      ? outer
      : (/^\w+:\/\/[^/]*/.exec(outer)?.[0] ?? outer)
    if (isBuiltInDocument(node.location.document) || !this.#isNewAt(node, context)) return
    const { base: template, descriptions } = linksOf(node)
    const [first] = template ? shapeOf(node).links : []
    const base =
      (template && resolveUri(first ? this.mark(template, first) : template.expand([]), outer)) ?? outer
    // In draft-04, the other links are relative to `self`.
    const self = template
      ? undefined
      : descriptions.find(({ relKey, dialect }) => relKey === 'self' && dialect.relativeTo === 'self')
    const inner = (self && !addressVariableOf(self) && resolveUri(this.mark(self.href, self), base)) || base
    for (const link of descriptions) await this.#follow(link, link.relKey === 'self' ? base : inner)
    for (const child of node.children) if (this.#presence.hasLinks(child)) await this.#visit(child, inner)
  }

  async #follow(link: LinkDescription, base: string): Promise<void> {
    if (addressVariableOf(link) !== undefined) {
      this.addressedByData.add(link)
      return
    }
    for (const url of this.#urlsOf(link, base)) {
      if (this.#isNewAt(link, url))
        for (const operation of Operation.allOf(link)) await this.add(operation, url)
    }
  }

  #urlsOf(link: LinkDescription, base: string): string[] {
    const reference = this.mark(link.href, link)
    const [first] = link.href.parts
    if (typeof first === 'object' && first.operator.symbol === '+') return [reference]
    if (link.contract !== undefined) return [resolveUri(this.root + reference) ?? '']
    // A client with `apiRoot` appends every relative href to that.
    const appended =
      hasScheme(reference) || !/^\/?\w/.test(reference)
        ? []
        : [`${this.root}/${reference.replace(/^\//, '')}`]
    const resolved = [reference, ...appended]
      .map((each) => resolveUri(each, base) ?? '')
      .filter((url) => isBelow(url, this.root))
    return reference.startsWith('/') ? resolved.slice(0, 1) : resolved
  }

  #isNewAt(subject: SchemaNode | LinkDescription, url: string): boolean {
    const known = this.#met.get(subject) ?? new Set()
    const key = url.replace(MARK, '')
    if (known.has(key) || known.size > MOST_PATTERNS) return false
    this.#met.set(subject, known.add(key))
    return true
  }

  #patternOf(url: string): UrlPattern {
    // Splitting puts the literals at even positions, and the numbers of the marks at odd ones.
    const pieces = url.split(MARK)
    const markedAt = (index: number) =>
      index % 2 === 1 ? this.#marked[Number(pieces[index] ?? -1)] : undefined
    const parts = pieces.map((piece, index) => {
      const delimiter = markedAt(index + 1)?.expression.operator.first ?? ''
      return markedAt(index)?.expression ?? piece.slice(0, piece.length - delimiter.length)
    })
    const variables = pieces.flatMap((_, index) => {
      const marked = markedAt(index)
      return marked?.expression.variables.map((variable) => linkVariable(variable, marked.link)) ?? []
    })
    return { parts: parts.filter(Boolean), variables }
  }
}
