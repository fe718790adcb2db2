import { groupBy } from '../../json/group-by.js'
import type { Resolver } from '../documents/resolver.js'
import { forEachLoading } from '../on-demand.js'
import { checkExpansion } from './expansion-limit.js'
import { compileKeywords } from './keyword-compiler.js'
import { rejectLoops } from './reject-loops.js'
import type { SchemaNode } from './schema-node.js'

/** Builds a node and all that it leads to. Nodes are shared, so compilations reuse each other's work. */
export class Compilation {
  readonly #reached = new Set<SchemaNode>()
  readonly #resolver: Resolver
  readonly #unbuilt = new Set<SchemaNode>()

  constructor(
    readonly root: SchemaNode,
    resolver: Resolver,
  ) {
    this.#resolver = resolver
    this.#reach(root)
  }

  /** Builds as much as it can, then throws one LoadNeeded for everything that is missing at once. */
  advance(): SchemaNode {
    // Iterating over a Set also visits what is added meanwhile.
    forEachLoading(this.#unbuilt, (node) => {
      node.built ??= compileKeywords(node, this.#resolver)
      this.#unbuilt.delete(node)
      for (const { children } of node.built) for (const child of children) this.#reach(child)
    })
    for (const node of this.#reached) rejectLoops(node)
    for (const node of this.#reached) node.ready = true
    if (this.#resolver.defers) noteDependents(this.#reached)
    return this.root
  }

  #reach(node: SchemaNode): void {
    if (node.ready || this.#reached.has(node)) return
    this.#reached.add(node)
    this.#unbuilt.add(node)
    checkExpansion(this.#reached.size, this.root.location.document)
  }
}

/** Gives each of these new nodes that leads to a deferred one its `dependents`. */
function noteDependents(nodes: ReadonlySet<SchemaNode>): void {
  const leading = new Set<SchemaNode>()
  for (const node of nodes) {
    for (const { rule, children } of node.steps) {
      if (rule.isDeferred) leading.add(node)
      for (const child of children) if (child.dependents) leading.add(child)
    }
  }
  if (leading.size === 0) return
  const edges = [...nodes].flatMap((parent) => parent.children.map((child) => ({ parent, child })))
  const edgesTo = groupBy(edges, ({ child }) => child)
  for (const node of leading) {
    node.dependents ??= new Set()
    for (const { parent } of edgesTo.get(node) ?? []) {
      node.dependents.add(parent)
      leading.add(parent)
    }
  }
}
