import type { Issue } from '../../errors.js'
import type { DataReference } from '../documents/identities.js'
import type { Edge } from './discovery.js'
import { type DocumentValue, referenceAt } from './graph-document.js'

/** Where each reference of a graph ends, after any references in between. */
export class References {
  readonly issues: Issue[] = []
  /** Null for a reference that leads nowhere, or too far. */
  readonly #ends = new Map<DataReference, DocumentValue | null>()
  readonly #edges: ReadonlyMap<DataReference, Edge>

  constructor(edges: ReadonlyMap<DataReference, Edge>) {
    this.#edges = edges
    for (const edge of edges.values()) this.#trace(edge)
  }

  endOf(reference: DataReference): DocumentValue | undefined {
    return this.#ends.get(reference) ?? undefined
  }

  #trace(first: Edge): void {
    const path = new Set<Edge>()
    let end: DocumentValue | null | undefined = this.#ends.get(first.reference)
    for (let edge = first; end === undefined; ) {
      path.add(edge)
      const reference = edge.target && referenceAt(edge.target)
      const next = reference && this.#edges.get(reference)
      if (next === undefined) {
        if (edge.failure !== undefined) this.#report(edge, `leads nowhere: ${edge.failure}`)
        end = edge.target ?? null
      } else if (path.has(next)) {
        this.#report(next, 'leads only to itself')
        end = null
      } else {
        end = this.#ends.get(next.reference)
        edge = next
      }
    }
    for (const { reference } of path) this.#ends.set(reference, end)
  }

  #report({ document, reference: { place, target, link } }: Edge, problem: string): void {
    this.issues.push({
      document: document.url,
      instanceLocation: place.pointer,
      schemaLocation: link.description.definedIn?.location.fullUri ?? '',
      keyword: 'reference',
      message: `the reference to ${target} ${problem}`,
    })
  }
}
