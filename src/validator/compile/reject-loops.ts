import { LimitError } from '../../errors.js'
import { schemaErrorAt } from './keyword-compiler.js'
import type { SchemaNode } from './schema-node.js'

/**
 * Refuses a schema whose evaluation of a single instance, before it moves on to any member, would never
 * end or would take too long: references that loop, nest too deeply or fan out exponentially.
 */
export function rejectLoops(node: SchemaNode, path: SchemaNode[] = []): void {
  if (node.inPlaceSize > 0) return
  const { location } = node
  const { maxDepth, maxSteps } = location.document.environment.limits
  if (path.includes(node))
    throw schemaErrorAt(location, 'it refers back to itself without moving into the data')
  if (path.length > maxDepth) throw tooDeep(node, maxDepth)

  let size = 1
  let depth = 0
  path.push(node)
  for (const { children, inPlace } of node.steps) {
    if (!inPlace) continue
    for (const child of children) {
      rejectLoops(child, path)
      size += child.inPlaceSize
      depth = Math.max(depth, child.inPlaceDepth + 1)
    }
  }
  path.pop()
  if (depth > maxDepth) throw tooDeep(node, maxDepth)
  if (size > maxSteps) {
    throw new LimitError(
      'limits.maxSteps',
      `References at ${location.fullUri} fan out to more than ${maxSteps} subschemas`,
    )
  }
  node.inPlaceSize = size
  node.inPlaceDepth = depth
}

function tooDeep({ location }: SchemaNode, maxDepth: number): LimitError {
  return new LimitError(
    'limits.maxDepth',
    `References nest more than ${maxDepth} levels at ${location.fullUri}`,
  )
}
