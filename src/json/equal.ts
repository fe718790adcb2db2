import { isArray, isContainer, isNumeric, isObject } from './value.js'

/** Is told of work as it is done, in members read. It may throw to end that work. */
export type CountWork = (members: number) => void

/** Remembering one pair in so many members is enough to end a cycle, and takes little memory on a large tree. */
const MEMBERS_PER_REMEMBERED_PAIR = 64
/** Comparing this many characters takes about as long as reading one member. */
const CHARACTERS_PER_MEMBER = 200

/** JSON equality, at any depth. Cyclic values are equal if no path through them tells them apart. */
export function equal(first: unknown, second: unknown, count?: CountWork): boolean {
  if (!isContainer(first) || !isContainer(second)) return equalScalars(first, second, count)
  const pending: unknown[] = [first, second]
  let seen: Map<object, Set<object>> | undefined
  for (let unremembered = 0; pending.length > 0; ) {
    const right = pending.pop()
    const left = pending.pop()
    if (!isContainer(left) || !isContainer(right)) {
      if (equalScalars(left, right, count)) continue
      return false
    }
    if (left === right || seen?.get(left)?.has(right)) continue
    const before = pending.length
    if (!pairMembers(left, right, pending, count)) return false
    unremembered += (pending.length - before) / 2
    if (unremembered >= MEMBERS_PER_REMEMBERED_PAIR) {
      unremembered = 0
      seen ??= new Map()
      seen.set(left, (seen.get(left) ?? new Set<object>()).add(right))
    }
  }
  return true
}

function equalScalars(left: unknown, right: unknown, count: CountWork | undefined): boolean {
  if (typeof left === 'string') {
    if (typeof right === 'string' && left.length === right.length)
      count?.(left.length / CHARACTERS_PER_MEMBER)
    return left === right
  }
  // Ordering, unlike ===, compares a number with a bigint by value.
  return left === right || (isNumeric(left) && isNumeric(right) && left <= right && left >= right)
}

function pairMembers(left: object, right: object, pending: unknown[], count: CountWork | undefined): boolean {
  if (isArray(left) && isArray(right)) {
    if (left.length !== right.length) return false
    count?.(left.length + 1)
    for (let index = 0; index < left.length; index++) pending.push(left[index], right[index])
    return true
  }
  if (!isObject(left) || !isObject(right)) return false
  const names = Object.keys(left)
  const size = Object.keys(right).length
  count?.(Math.max(names.length, size) + 1)
  if (names.length !== size) return false
  for (const name of names) {
    if (!Object.hasOwn(right, name)) return false
    pending.push(left[name], right[name])
  }
  return true
}
