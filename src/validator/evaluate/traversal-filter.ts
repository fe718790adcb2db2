import { reachable } from '../../json/reachable.js'
import type { KeywordStep, SchemaNode } from '../compile/schema-node.js'

/** The part of a schema that leads to something sought. A traversal skips the rest. */
export class TraversalFilter {
  readonly #steps = new Map<SchemaNode, readonly KeywordStep[]>()

  constructor(root: SchemaNode, isSought: (node: SchemaNode) => boolean) {
    const parents = root.memo(parentsIn)
    const relevant = reachable([...parents.keys()].filter(isSought), (node) => parents.get(node) ?? [])
    for (const node of relevant) {
      this.#steps.set(
        node,
        node.steps.filter(({ children }) => children.some((child) => relevant.has(child))),
      )
    }
  }

  get isEmpty(): boolean {
    return this.#steps.size === 0
  }

  /** Whether something sought is at or below the node. */
  has(node: SchemaNode): boolean {
    return this.#steps.has(node)
  }

  stepsOf(node: SchemaNode): readonly KeywordStep[] {
    return this.#steps.get(node) ?? []
  }
}

/** Every node that a traversal from the root can enter, with the nodes that it can be entered from. */
export function parentsIn(root: SchemaNode): ReadonlyMap<SchemaNode, readonly SchemaNode[]> {
  const parents = new Map<SchemaNode, SchemaNode[]>([[root, []]])
  for (const node of parents.keys()) {
    for (const { rule, children } of node.steps) {
      for (const child of rule.walk === undefined ? [] : children) {
        if (!parents.has(child)) parents.set(child, [])
        parents.get(child)?.push(node)
      }
    }
  }
  return parents
}
