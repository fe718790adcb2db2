import { isHttp, pathIndex, withoutFragment } from '../json/uri.js'
import type { InstanceLocation } from '../validator/evaluate/instance-location.js'
import type { LinkDescription } from './link-description.js'
import type { Template } from './template/template.js'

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
}

/** Whether all the variables of a link come from input: it has no instance, or is a template in a body. */
export function takesAllFromInput({ description, context }: Attachment): boolean {
  return !context.hasInstance || description.presets !== undefined
}

/** What all the links of one document share. */
export class LinkContext {
  readonly uri: string
  /** All of an http(s) URI that comes before its path, user info included. */
  readonly beforePath: string | undefined
  /** The `self` links that draft-04 resolves other links against, by attachment pointer. */
  #selfLinks: Map<string, Attachment[]> | undefined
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

  addSelf(link: Attachment): void {
    this.hasForeignSelf ||=
      !link.description.href.isPlainPath || (link.base ?? link.description.apiRoot) !== undefined
    this.#unindexed ??= []
    this.#unindexed.push(link)
  }

  selvesAt(place: InstanceLocation): readonly Attachment[] {
    this.#selfLinks ??= new Map()
    for (const link of this.#unindexed?.splice(0) ?? []) {
      const { pointer } = link.place
      const known = this.#selfLinks.get(pointer) ?? []
      const isNew = known.every(({ description }) => description !== link.description)
      if (isNew) this.#selfLinks.set(pointer, [...known, link])
    }
    return this.#selfLinks.get(place.pointer) ?? []
  }
}
