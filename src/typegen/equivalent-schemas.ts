import { type Shape, shapeOfLinkSchema } from '../model/shape.js'

/**
 * One place in a schema is compiled once for each dynamic scope that it is reached in, and mostly means the same in
 * all. This maps each copy to the first copy whose subschemas are all equivalent to its own, so that they share a type.
 */
export function firstEquivalents(shapes: Iterable<Shape>): Map<Shape, Shape> {
  const all = [...shapes]
  const numbers = new Map<Shape | undefined, number>(all.map((shape, index) => [shape, index]))
  let firsts = firstsBy(all, ({ location }) => location)
  for (let isSettled = false; !isSettled; ) {
    const earlier = firsts
    const numberOf = (shape: Shape | undefined): number | undefined =>
      numbers.get(shape && earlier.get(shape))
    firsts = firstsBy(all, (shape) => [shape, ...successorsOf(shape)].map(numberOf).join())
    isSettled = all.every((shape) => firsts.get(shape) === earlier.get(shape))
  }
  return firsts
}

function successorsOf({ own, ownLinks }: Shape): (Shape | undefined)[] {
  const ofLinks = ownLinks.descriptions.flatMap((link) => [
    link.targetSchema,
    link.bodySchema,
    link.inputSchema,
  ])
  return [...own.children, ...ofLinks.map(shapeOfLinkSchema)]
}

function firstsBy(shapes: readonly Shape[], keyOf: (shape: Shape) => unknown): Map<Shape, Shape> {
  const firsts = new Map<unknown, Shape>()
  return new Map(
    shapes.map((shape) => {
      const key = keyOf(shape)
      const first = firsts.get(key) ?? shape
      firsts.set(key, first)
      return [shape, first]
    }),
  )
}
