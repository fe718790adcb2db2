import { LimitError } from '../../errors.js'
import type { SchemaDocument } from '../documents/schema-document.js'

/** Compiling a subschema is charged to the work budget as this many steps of evaluation. */
const STEPS_PER_NODE = 25

/** Throws if a schema has grown to more subschemas than can be compiled. */
export function checkExpansion(count: number, document: SchemaDocument): void {
  if (count * STEPS_PER_NODE <= document.environment.limits.maxSteps) return
  throw new LimitError('limits.maxSteps', `The schema ${document.name} expands to too many subschemas`)
}
