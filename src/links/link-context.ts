import { LimitError } from '../errors.js'
import { isHttp, pathIndex, withoutFragment } from '../json/uri.js'
import { DEFAULT_LIMITS, type ResolvedLimits } from '../limits.js'
import type { InstanceLocation } from '../validator/evaluate/instance-location.js'
import type { LinkDescription } from './link-description.js'
import type { Template } from './template/template.js'

/** Each search of a cached document adds its `self` links again, and only indexing drops the repeats. */
const MOST_UNINDEXED = 100_000

/** A `base` in force, with the instance it was met at and the bases around it. */
export interface BaseInForce {
  readonly template: Template
  readonly place: InstanceLocation
  readonly outer: BaseInForce | undefined
}

/** A link description at a place in an instance. */
export interface Attachment {
  readonly description: LinkDescription
  readonly place: InstanceLocation
  readonly base: BaseInForce | undefined
  readonly context: LinkContext
  /** Charges a URL of the link to its document's budget. Only the longest counts, however often it is expanded. */
  charge?(length: number): void
}

/** What all the links of one document share. */
export class LinkContext {
  readonly uri: string
  /** All of an http(s) URI that comes before its path, user info included. */
  readonly beforePath: string | undefined
  /** The `self` links that draft-04 resolves other links against, by attachment pointer. */
  #selfLinks: Map<string, Attachment[]> | undefined
  /** The pointers at which each description is indexed. */
  #indexed: Map<LinkDescription, Set<string>> | undefined
  /** The `self` links that are not indexed yet, since no lookup has needed them. */
  #unindexed: Attachment[] | undefined
  /** Whether any `self` link may be on another origin than the document. */
  hasForeignSelf = false
  /** The targets of `self` links, once they are known. */
  selfTargets: Map<Attachment, string | undefined> | undefined

  /** `schemaName` is given for a schema's own links. They have no instance, so all variables come from input. */
  constructor(
    uri: string,
    readonly apiRoot?: string,
    readonly limits: ResolvedLimits = DEFAULT_LIMITS,
    readonly schemaName?: string,
  ) {
    this.uri = withoutFragment(uri)
    this.beforePath = isHttp(uri) ? this.uri.slice(0, pathIndex(this.uri)) : undefined
  }

  /** How messages name the document. */
  get name(): string {
    return this.schemaName ?? this.uri
  }

  get hasInstance(): boolean {
    return this.schemaName === undefined
  }

  checkUrlLength(length: number): void {
    const { maxUrlLength } = this.limits
    if (length <= maxUrlLength) return
    const summary = `A link of ${this.name} expands to a URL of more than ${maxUrlLength} characters`
    throw new LimitError('limits.maxUrlLength', summary, { url: this.name })
  }

  addSelf(link: Attachment): void {
    this.hasForeignSelf ||=
      !link.description.href.isPlainPath || (link.base ?? link.description.apiRoot) !== undefined
    this.#unindexed ??= []
    if (this.#unindexed.push(link) > MOST_UNINDEXED) this.selvesAt(link.place)
  }

  selvesAt(place: InstanceLocation): readonly Attachment[] {
    this.#selfLinks ??= new Map()
    this.#indexed ??= new Map()
    for (const link of this.#unindexed?.splice(0) ?? []) {
      const { pointer } = link.place
      const pointers = this.#indexed.get(link.description) ?? new Set()
      if (pointers.has(pointer)) continue
      this.#indexed.set(link.description, pointers.add(pointer))
      const known = this.#selfLinks.get(pointer)
      if (known === undefined) this.#selfLinks.set(pointer, [link])
      else known.push(link)
    }
    return this.#selfLinks.get(place.pointer) ?? []
  }
}
