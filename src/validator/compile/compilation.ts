import type { Resolver } from '../documents/resolver.js'
import { LoadNeeded } from '../on-demand.js'
import { checkExpansion } from './expansion-limit.js'
import { compileKeywords } from './keyword-compiler.js'
import { rejectLoops } from './reject-loops.js'
import type { SchemaNode } from './schema-node.js'

/** Builds a node and all that it leads to. Nodes are shared, so compilations reuse each other's work. */
export class Compilation {
  readonly #reached = new Set<SchemaNode>()
  readonly #resolver: Resolver
  #pending: SchemaNode[] = []

  constructor(
    readonly root: SchemaNode,
    resolver: Resolver,
  ) {
    this.#resolver = resolver
    this.#reach(root)
  }

  /** Builds as much as it can, then throws one LoadNeeded for everything that is missing at once. */
  advance(): SchemaNode {
    const waiting: SchemaNode[] = []
    const suspensions: LoadNeeded[] = []
    for (const node of this.#pending) {
      try {
        node.built ??= compileKeywords(node, this.#resolver)
      } catch (thrown) {
        if (!(thrown instanceof LoadNeeded)) throw thrown
        waiting.push(node)
        suspensions.push(thrown)
      }
      for (const { children } of node.steps) for (const child of children) this.#reach(child)
    }
    this.#pending = waiting
    if (waiting.length > 0) {
      throw new LoadNeeded(async () => {
        await Promise.all(suspensions.map((suspension) => suspension.wait()))
      })
    }
    for (const node of this.#reached) rejectLoops(node)
    for (const node of this.#reached) node.ready = true
    return this.root
  }

  #reach(node: SchemaNode): void {
    if (node.ready || this.#reached.has(node)) return
    this.#reached.add(node)
    this.#pending.push(node)
    checkExpansion(this.#reached.size, this.root.location.document)
  }
}
