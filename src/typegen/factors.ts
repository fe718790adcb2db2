import type { SchemaNode } from '../validator/compile/schema-node.js'
import { type Choice, choicesOf, conjunctsOf } from './shape.js'

/** The compiler multiplies out an intersection of unions, and gives up at 100,000 members. */
const MOST_COMBINATIONS = 1000

interface Product {
  readonly factors: readonly Choice[]
  /** About how many object types the compiler makes of it. */
  readonly width: number
}

/** The unions whose intersection is a schema's type. Leaving out those that cost too much only widens it. */
export const factorsOf = (node: SchemaNode): readonly Choice[] => node.memo(productOf).factors

function productOf(node: SchemaNode): Product {
  const conjuncts = conjunctsOf(node).map((conjunct) => ({ branches: [conjunct], freeTypes: 0 }))
  const factors: Choice[] = []
  let width = 1
  for (const factor of [...conjuncts, ...choicesOf(node)]) {
    const own = factor.branches.reduce((sum, branch) => sum + branch.memo(productOf).width, 0)
    if (width > 1 && own > 1 && width * own > MOST_COMBINATIONS) continue
    factors.push(factor)
    width *= own
  }
  return { factors, width }
}
