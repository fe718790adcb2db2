import { HypernavError, oneLine, SchemaError } from '../errors.js'
import type { OpenedSchema } from '../files/open-schema.js'
import { type Shape, shapeOf } from '../model/shape.js'
import { DynamicScope } from '../validator/compile/dynamic-scope.js'
import { compileKeywords } from '../validator/compile/keyword-compiler.js'
import { rejectLoops } from '../validator/compile/reject-loops.js'
import { SchemaNode } from '../validator/compile/schema-node.js'
import { untilDone } from '../validator/on-demand.js'
import { type Remark, remarkFromError } from './finding.js'

/** Dynamic references and re-use keywords can multiply a few schemas without end. */
const MAX_NODES = 400_000

/** Compiles each schema object by itself, so that one fault does not hide the next. */
export async function compileEach(opened: OpenedSchema): Promise<{ shapes: Shape[]; faults: Remark[] }> {
  const { survey, resolver } = opened
  const scope = new DynamicScope()
  const nodes = new Set([...survey.schemas].map((location) => SchemaNode.of(location, scope)))
  const faults: Remark[] = []
  const attempt = (step: () => unknown): Promise<unknown> =>
    untilDone(step).catch((error: unknown) => faults.push(toRemark(error)))

  for (const node of nodes) {
    await attempt(() => {
      node.built ??= compileKeywords(node, resolver)
    })
    for (const child of node.children) nodes.add(child)
    if (nodes.size > MAX_NODES) {
      throw new HypernavError('limit', `The schema expands to more than ${MAX_NODES} subschemas`)
    }
  }
  for (const node of nodes) await attempt(() => rejectLoops(node))
  const surveyed = [...nodes].filter(({ location }) => survey.documents.has(location.document))
  return { shapes: surveyed.map((node) => shapeOf(node)), faults }
}

/** A SchemaError as a remark. Any other error is thrown on. */
export function toRemark(error: unknown): Remark {
  if (!(error instanceof SchemaError)) throw error
  const { code, schemaLocation } = error
  const rule = code === 'invalid-schema' ? code : 'unresolved-reference'
  return remarkFromError(rule, schemaLocation, oneLine(error))
}
