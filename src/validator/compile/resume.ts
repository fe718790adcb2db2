import { reachable } from '../../json/reachable.js'
import type { Resolver } from '../documents/resolver.js'
import { forEachLoading } from '../on-demand.js'
import { Compilation } from './compilation.js'
import { compileKeywords } from './keyword-compiler.js'
import { rejectLoops } from './reject-loops.js'
import type { KeywordStep, SchemaNode } from './schema-node.js'

// A client compiles a schema only up to its references into other documents. The nodes that have those are
// deferred, and are resumed here. Each function may throw LoadNeeded, and can then be called again.

const deferredBelow = (root: SchemaNode): SchemaNode[] => [...root.closure].filter((node) => node.isDeferred)

/** The deferred nodes that a schema leads to. */
export function deferredIn(root: SchemaNode): readonly SchemaNode[] {
  return root.dependents === undefined ? [] : root.memo(deferredBelow)
}

/** Follows the references of a deferred node, and compiles their targets up to the next such references. */
export function resume(node: SchemaNode, resolver: Resolver): void {
  if (!node.isDeferred) return
  const before = node.steps
  const steps = compileKeywords(node, resolver)
  const children = steps.flatMap((step) => step.children)
  forEachLoading(children, (child) => new Compilation(child, resolver.deferring).advance())
  try {
    replaceSteps(node, steps)
  } catch (error) {
    replaceSteps(node, before)
    throw error
  }
  for (const child of children) child.dependents?.add(node)
}

export function resumeAll(root: SchemaNode, resolver: Resolver): SchemaNode {
  for (let nodes = deferredIn(root); nodes.length > 0; nodes = deferredIn(root)) {
    forEachLoading(nodes, (node) => resume(node, resolver))
  }
  return root
}

/** The node behind any references that add nothing to it, which every instance reaches. */
export function resumeAliases(root: SchemaNode, resolver: Resolver): SchemaNode {
  while (root.resolved.isAlias && root.resolved.isDeferred) resume(root.resolved, resolver)
  return root.resolved
}

function replaceSteps(node: SchemaNode, steps: readonly KeywordStep[]): void {
  node.built = steps
  const changed = reachable([node], (each) => each.dependents ?? [])
  for (const each of changed) each.forget()
  for (const each of changed) rejectLoops(each)
}
