import { isObject } from '../../json/value.js'
import { Shape } from '../../model/shape.js'
import { NULL } from '../../validator/json-types.js'
import { rotated } from './scalars.js'
import { subtypesOf, tagOf } from './subtypes.js'

/** A union of objects, narrowed to the branch that some data is of. The data may be incomplete. */
export function branchFor(shape: Shape, data: unknown): Shape {
  const [best] = bestBranches(shape, data)
  return best ? Shape.all([shape, best]) : shape
}

/** Whether changes are for another branch of a union than the data is of, as when a cat becomes a dog. */
export function changesBranch(shape: Shape, data: unknown, changes: unknown): boolean {
  const wanted = bestBranches(shape, changes)
  return wanted.length > 0 && !bestBranches(shape, data).some((branch) => wanted.includes(branch))
}

/** The branches that declare most of the data's members, among those that allow their values. */
function bestBranches(shape: Shape, data: unknown): Shape[] {
  const branches = shape.choices.find(({ keyword }) => keyword !== 'if')?.branches ?? subtypesOf(shape)
  if (!isObject(data) || branches.some((branch) => shape.conjuncts.includes(branch))) return []
  const members = Object.entries(data)
  const countIn = ({ properties }: Shape): number => members.filter(([name]) => properties.has(name)).length
  const fitting = branches
    .filter((branch) => members.every(([name, value]) => (tagOf(branch, name) ?? value) === value))
    .filter((branch) => countIn(branch) > 0 && branch.errorsIn(data, () => true).length === 0)
  const most = Math.max(...fitting.map(countIn))
  return fitting.filter((branch) => countIn(branch) === most)
}

/**
 * The shape with one branch taken of each of its unions and conditions. `attempt` counts through the combinations.
 * A union of objects starts at the branch `offset`, so that records differ. With `avoidsObjects`, objects come last.
 */
export function withBranches(shape: Shape, attempt: number, offset: number, avoidsObjects = false): Shape {
  let chosen = shape
  const decided = new Set<unknown>()
  let rest = attempt
  const take = (options: readonly (readonly Shape[])[]): void => {
    if (options.length === 0) return
    chosen = Shape.all([chosen, ...(options[rest % options.length] ?? [])])
    rest = Math.floor(rest / options.length)
  }
  take(rotated(subtypesOf(shape), offset).map((subtype) => [subtype]))
  for (;;) {
    const branches = chosen.choices.find(
      (each) => each.keyword !== 'if' && !decided.has(each.branches),
    )?.branches
    const condition = chosen.conjuncts.find((node) => node.keyword('if') !== undefined && !decided.has(node))
    if (branches !== undefined) {
      decided.add(branches)
      if (branches.some((branch) => shape.conjuncts.includes(branch))) continue
      const isNull = (branch: Shape): boolean => branch.types === NULL
      const valued = branches.filter((branch) => !isNull(branch))
      // Records vary in their kind; for anything else the first branch is the usual one.
      const varies = valued.every((branch) => branch.isObject)
      const ordered = [...rotated(valued, varies ? offset : 0), ...branches.filter(isNull)]
      if (avoidsObjects) ordered.sort((one, other) => Number(one.isObject) - Number(other.isObject))
      take(ordered.map((branch) => [branch]))
    } else if (condition !== undefined) {
      decided.add(condition)
      const parts = (...names: string[]): Shape[] =>
        names.flatMap((name) => condition.subschemas(name).slice(0, 1))
      take([parts('if', 'then'), parts('else')])
    } else return chosen
  }
}
