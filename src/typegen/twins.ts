import { linksOf } from '../links/read-links.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'

/**
 * A place in a schema is compiled once for each scope that it is reached in, and mostly means the same in all.
 * This maps each node to the first of those that cannot be told from it, so that they share one type.
 */
export function firstTwins(nodes: Iterable<SchemaNode>): Map<SchemaNode, SchemaNode> {
  const all = [...nodes]
  const numbers = new Map<SchemaNode | undefined, number>(all.map((node, index) => [node, index]))
  let firsts = firstsBy(all, ({ location }) => location)
  for (let isSettled = false; !isSettled; ) {
    const earlier = firsts
    const numberOf = (node: SchemaNode | undefined): number | undefined =>
      numbers.get(node && earlier.get(node))
    firsts = firstsBy(all, (node) => [node, ...successorsOf(node)].map(numberOf).join())
    isSettled = all.every((node) => firsts.get(node) === earlier.get(node))
  }
  return firsts
}

function successorsOf(node: SchemaNode): (SchemaNode | undefined)[] {
  const ofLinks = linksOf(node).descriptions.flatMap((link) => [
    link.targetSchema,
    link.bodySchema,
    link.inputSchema,
  ])
  return [...node.children, ...ofLinks.map((schema) => schema?.compiled?.node)]
}

function firstsBy(
  nodes: readonly SchemaNode[],
  keyOf: (node: SchemaNode) => unknown,
): Map<SchemaNode, SchemaNode> {
  const firsts = new Map<unknown, SchemaNode>()
  return new Map(
    nodes.map((node) => {
      const key = keyOf(node)
      const first = firsts.get(key) ?? node
      firsts.set(key, first)
      return [node, first]
    }),
  )
}
