import { isObject } from '../../json/value.js'
import { Shape } from '../../model/shape.js'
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

/** Those that declare most of the data's members, among those that allow their values. */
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
