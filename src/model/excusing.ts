import { isArray, isContainer } from '../json/value.js'
import type { Excuse } from '../validator/evaluate/faults.js'
import type { Mark } from './marks.js'
import type { Shape } from './shape.js'

/** Lets the objects in a value lack the required properties with a mark, as a request lacks what is `readOnly`. */
export function excusing(mark: Mark, shape: Shape, value: unknown): Excuse {
  let shapes: Map<unknown, Set<Shape>> | undefined
  return (object, name) => {
    shapes ??= shapesIn(shape, value)
    return [...(shapes.get(object) ?? [])].some((each) => each.marks(name, mark))
  }
}

/** For each object and array in a value, the schemas that may apply to it. */
function shapesIn(shape: Shape, root: unknown): Map<unknown, Set<Shape>> {
  const found = new Map([[root, new Set(shape.applicable)]])
  for (const [value, shapes] of found) {
    for (const [name, child] of Object.entries(value ?? {})) {
      if (!isContainer(child)) continue
      const members = [...shapes].map((each) => each.member(isArray(value) ? Number(name) : name))
      found.set(child, new Set([...(found.get(child) ?? []), ...members.flatMap((each) => each.applicable)]))
    }
  }
  return found
}
