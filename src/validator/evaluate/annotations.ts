import type { SchemaNode } from '../compile/schema-node.js'
import { InstanceLocation } from './instance-location.js'
import { Traversal, type Visitor } from './traversal.js'
import { TraversalFilter } from './traversal-filter.js'

/** The value of a keyword, at a place where its schema applies. */
export interface Annotation {
  /** A JSON Pointer to the place in the data. */
  readonly instanceLocation: string
  /** The URI of the schema object that has the keyword. */
  readonly schemaLocation: string
  readonly value: unknown
}

/**
 * The annotations of a valid value, in document order and outermost first. Use it inside `EvaluationGuard.run`.
 * @internal
 */
export function findAnnotations(root: SchemaNode, value: unknown, name: string): Annotation[] {
  const annotations: Annotation[] = []
  const filter = new TraversalFilter(root, (node) => Object.hasOwn(node.location.keywords, name))
  const visitor: Visitor = {
    wants: (node) => filter.has(node),
    stepsOf: (node) => filter.stepsOf(node),
    enter({ location }, place) {
      const { keywords, document, dialect } = location
      if (!Object.hasOwn(keywords, name)) return
      if (document.environment.keyword(dialect, name)?.annotates?.(place.value, keywords) === false) return
      const writtenIn = location.child(name).parent ?? location
      annotations.push({
        instanceLocation: place.pointer,
        schemaLocation: writtenIn.fullUri,
        value: keywords[name],
      })
    },
  }
  new Traversal(visitor, root.guard, true).run(root, new InstanceLocation(value), undefined)
  return annotations
}
