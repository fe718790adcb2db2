import type { Issue } from '../../errors.js'
import { isWithin } from '../../json/pointer.js'
import { deepFreeze, member } from '../../json/value.js'
import type { Place } from '../../validator/evaluate/place.js'
import { type Receipt, Snapshot } from '../navigation/snapshot.js'
import { placeOf, type Spot } from './graph-document.js'

/** A joined and validated graph. */
export interface Graph {
  readonly origins: ReadonlyMap<unknown, Spot>
  readonly root: unknown
  readonly errors: readonly Issue[]
  readonly warnings: readonly Issue[]
}

/** A part of a graph. Its data is joined; its URL and links are those of the document that it came from. */
export class GraphSnapshot extends Snapshot {
  readonly #graph: Graph
  readonly #value: unknown

  /** `receipt` and `place` are for a scalar, which has no origin of its own. */
  constructor(graph: Graph, value: unknown, receipt: Receipt, place: Place) {
    const origin = graph.origins.get(value)
    super(origin?.document.resource.receipt ?? receipt, origin ? placeOf(origin) : place)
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

  override at(pointer: string): Snapshot {
    return this.pathTo(pointer, this.#value).reduce<GraphSnapshot>(
      (part, key) =>
        new GraphSnapshot(this.#graph, member(part.#value, key), part.receipt, part.place.child(key)),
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
