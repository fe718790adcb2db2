import type { NodeRule, SchemaNode } from './schema-node.js'

/** The rules of a schema and of those that always apply with it, outermost first. */
export function conjoinedRules(node: SchemaNode): NodeRule[] {
  return node.conjuncts.flatMap(({ steps }) => steps.map(({ rule }) => rule))
}

/** Each listing of a property by a schema or its conjuncts. A name may be listed more than once. */
export function propertyListings(node: SchemaNode): [name: string, schema: SchemaNode][] {
  return conjoinedRules(node).flatMap(({ members }) => [...(members?.properties ?? [])])
}

/** The properties that a schema and its conjuncts list, each with the innermost schema that it is given. */
export function declaredProperties(node: SchemaNode): Map<string, SchemaNode> {
  return new Map(propertyListings(node))
}

/** The properties that a schema and its conjuncts require. */
export function requiredNames(node: SchemaNode): string[] {
  return conjoinedRules(node).flatMap(({ members }) => members?.required ?? [])
}
