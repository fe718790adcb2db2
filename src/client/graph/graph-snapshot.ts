import type { Issue } from '../../errors.js'
import type { Source } from '../../http/messages.js'
import { isWithin } from '../../json/pointer.js'
import { deepFreeze, isContainer, member } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import type { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { type EvaluatedResponse, Snapshot } from '../navigation/snapshot.js'
import { deepLinks } from './deep-links.js'
import { type DocumentValue, placeOf } from './graph-document.js'

/** A joined and validated graph. */
export interface Graph {
  readonly origins: ReadonlyMap<unknown, DocumentValue>
  /** Where each document came from, by its URL. */
  readonly sources: ReadonlyMap<string, Source>
  readonly root: unknown
  readonly errors: readonly Issue[]
  readonly warnings: readonly Issue[]
}

/** A part of a graph. Its data is joined; its URL and links are those of the document that it came from. */
export class GraphSnapshot extends Snapshot {
  readonly #graph: Graph
  readonly #value: unknown

  /** `evaluated` and `place` are for a scalar, which has no origin of its own. */
  constructor(graph: Graph, value: unknown, evaluated: EvaluatedResponse, place: InstanceLocation) {
    const origin = graph.origins.get(value)
    super(origin?.document.resource.evaluated ?? evaluated, origin ? placeOf(origin) : place)
    this.#graph = graph
    this.#value = value
  }

  override get data(): unknown {
    return deepFreeze(this.#value)
  }

  override get valid(): boolean {
    return this.errors.length === 0
  }

  override get errors(): readonly Issue[] {
    return this.#concerning(this.#graph.errors)
  }

  override get warnings(): readonly Issue[] {
    return this.#concerning(this.#graph.warnings)
  }

  override findLinks(relKey: string | undefined, deep: boolean): readonly AttachedLink[] {
    const value = this.#value
    return deep && isContainer(value)
      ? deepLinks(value, this.#graph.origins, relKey)
      : super.findLinks(relKey, deep)
  }

  /** A deep link may be from another document, which must not borrow this one's trust. */
  override sourceOf(link: AttachedLink): Source {
    return this.#graph.sources.get(link.context.uri) ?? super.sourceOf(link)
  }

  override at(pointer: string): Snapshot {
    return this.pathTo(pointer, this.#value).reduce<GraphSnapshot>(
      (part, key) =>
        new GraphSnapshot(this.#graph, member(part.#value, key), part.evaluated, part.place.child(key)),
      this,
    )
  }

  #concerning(issues: readonly Issue[]): readonly Issue[] {
    if (this.#value === this.#graph.root) return issues
    return issues.filter(
      ({ document, instanceLocation }) => document === this.url && isWithin(instanceLocation, this.pointer),
    )
  }
}
