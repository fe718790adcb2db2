import { type Issue, LinkError, withRels } from '../../errors.js'
import { toHeaders } from '../../http/header-map.js'
import type { HttpResponse, Source } from '../../http/messages.js'
import { intendedKey } from '../../json/closest.js'
import { isWithin, parsePointer, toFragment, valueAt } from '../../json/pointer.js'
import { preview } from '../../json/preview.js'
import { deepFreeze, isString } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import type { LinkInput } from '../../links/link.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import type { Document } from '../documents/document.js'
import { applicationsAt, Parts } from '../documents/parts.js'
import type { RequestOptions, WriteOptions } from '../options.js'
import type { Ref } from '../ref.js'
import type { Resource, Selector } from '../resource.js'
import { followableLinks, type LinkOwner, matchingLinks, selectLink } from './select-link.js'
import type { Trail } from './trail.js'

/** One evaluated response, and how it was reached. */
export interface EvaluatedResponse {
  /** Makes the Ref from which a resource's links are followed and its writes sent. */
  readonly refTo: (resource: Snapshot) => Ref
  readonly response: HttpResponse
  readonly document: Document
  readonly trail: Trail
  /** About this use of the response, and not about the response itself. Every part has them. */
  readonly warnings?: readonly Issue[]
}

/** The implementation of Resource: a place in a document. */
export class Snapshot implements Resource, LinkOwner {
  readonly url: string
  readonly status: number
  readonly fromCache: boolean
  readonly #evaluated: EvaluatedResponse
  readonly #place: InstanceLocation

  constructor(evaluated: EvaluatedResponse, place: InstanceLocation) {
    this.url = evaluated.document.url
    this.status = evaluated.response.status
    this.fromCache = evaluated.response.fromCache
    this.#evaluated = evaluated
    this.#place = place
    Object.freeze(this)
  }

  get evaluated(): EvaluatedResponse {
    return this.#evaluated
  }

  get response(): HttpResponse {
    return this.#evaluated.response
  }

  get trail(): Trail {
    return this.#evaluated.trail
  }

  get place(): InstanceLocation {
    return this.#place
  }

  get pointer(): string {
    return this.#place.pointer
  }

  get name(): string {
    return this.#place.parent === undefined ? this.url : `${this.url}#${toFragment(this.pointer)}`
  }

  /** A new object each time, so that no caller's change reaches another. */
  get headers(): Headers {
    return toHeaders(this.response.headers)
  }

  /** Frozen on first use: navigation that only passes through does not pay for it. */
  get data(): unknown {
    return deepFreeze(this.#place.value)
  }

  /** The outermost schemas that apply here. */
  get nodes(): SchemaNode[] {
    const { descriptions, root } = this.#evaluated.document.value
    const validating = descriptions.filter(({ validates }) => validates)
    const here =
      this.#place === root
        ? validating.filter(({ place }) => place.depth === 0)
        : applicationsAt(
            validating,
            (place) => place.depth === this.#place.depth && place.pointer === this.pointer,
          )
    return [...new Set(here.map(({ node }) => node))]
  }

  get linkingSchemas(): SchemaNode[] {
    const { descriptions } = this.#evaluated.document.value
    return descriptions.filter(({ givesLinks }) => givesLinks).map(({ node }) => node)
  }

  get schemas(): readonly string[] {
    return this.nodes.map((node) => node.memo(uriOf))
  }

  get valid(): boolean {
    return this.#place.parent === undefined ? this.#evaluated.document.valid : this.errors.length === 0
  }

  get errors(): readonly Issue[] {
    return this.#within(this.#evaluated.document.errors)
  }

  get warnings(): readonly Issue[] {
    const { document, warnings } = this.#evaluated
    return warnings ? [...this.#within(document.warnings), ...warnings] : this.#within(document.warnings)
  }

  withWarning(keyword: string, message: string): Snapshot {
    const warning = Object.freeze({ instanceLocation: '', schemaLocation: '', keyword, message })
    return new Snapshot(
      { ...this.#evaluated, warnings: [...(this.#evaluated.warnings ?? []), warning] },
      this.#place,
    )
  }

  findLinks(relKey: string | undefined, deep: boolean): readonly AttachedLink[] {
    const { document } = this.#evaluated
    return deep ? document.linksBelow(this.pointer, relKey) : document.linksAt(this.pointer, relKey)
  }

  findInferred(relKey: string | undefined, deep: boolean): readonly AttachedLink[] {
    return this.#evaluated.document.inferredLinks(this.pointer, relKey, deep)
  }

  /** The document that has a link, which decides what addresses the link may lead to. */
  sourceOf({ context }: AttachedLink): Source {
    return context.uri === this.url ? this.response.source : { url: context.uri }
  }

  links(selector: Selector = {}): AttachedLink[] {
    return [...matchingLinks(this, selector)]
  }

  link(selector: Selector): AttachedLink {
    try {
      return selectLink(this, selector, 'any')
    } catch (error) {
      throw withRels(error, this.trail.rels)
    }
  }

  follow(selector: Selector, input?: LinkInput): Ref {
    return this.#evaluated.refTo(this).follow(selector, input)
  }

  followAll(selector: Selector): Ref[] {
    return followableLinks(this, selector).map((link) => this.follow(link))
  }

  at(pointer: string): Snapshot {
    return this.moveTo(this.#place.at(this.pathTo(pointer, this.#place.value)))
  }

  /** Another place in the same document. */
  moveTo(place: InstanceLocation): Snapshot {
    return place === this.#place ? this : new Snapshot(this.#evaluated, place)
  }

  atFragment(fragment: string): Snapshot {
    const parts = new Parts(this.#evaluated.document)
    const place = parts.atFragment(fragment) ?? parts.withIdentity(`${this.url}#${fragment}`)
    if (place !== undefined) return this.moveTo(place)
    throw new LinkError('pointer-not-found', `${this.url} has nothing at "#${fragment}"`, { url: this.url })
  }

  put(body: unknown, options?: WriteOptions): Promise<Resource> {
    return this.#evaluated.refTo(this).put(body, options)
  }

  patch(body: unknown, options?: WriteOptions): Promise<Resource> {
    return this.#evaluated.refTo(this).patch(body, options)
  }

  delete(options?: RequestOptions): Promise<Resource> {
    return this.#evaluated.refTo(this).delete(options)
  }

  /** What `console.log` and `JSON.stringify` show. */
  toJSON(): object {
    const { url, pointer, status, valid, errors, data } = this
    return { url, pointer, status, valid, errors, data }
  }

  [Symbol.for('nodejs.util.inspect.custom')](): object {
    return this.toJSON()
  }

  /** The keys of a pointer that leads to something in `data`. */
  protected pathTo(pointer: string, data: unknown): string[] {
    const keys = isString(pointer) ? parsePointer(pointer) : undefined
    if (keys !== undefined && (keys.length === 0 || valueAt(data, keys) !== undefined)) return keys
    const meant = keys && intendedKey(data, keys)
    const advice = keys
      ? meant && `Did you mean ${preview(meant)}?`
      : 'A JSON Pointer is empty or starts with "/".'
    const error = new LinkError('pointer-not-found', `${this.name} has nothing at ${preview(pointer)}`, {
      url: this.url,
      advice,
    })
    throw withRels(error, this.trail.rels)
  }

  #within(issues: readonly Issue[]): readonly Issue[] {
    if (this.#place.parent === undefined) return issues
    return issues.filter(
      ({ instanceLocation, keyword }) => keyword === 'schema' || isWithin(instanceLocation, this.pointer),
    )
  }
}

const uriOf = ({ location }: SchemaNode): string => location.uri
