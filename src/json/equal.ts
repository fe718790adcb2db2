import { isArray, isContainer, isNumeric, isObject } from './value.js'

/** Is told of work as it is done, in members read. It may throw to end that work. */
export type CountWork = (members: number) => void

/** Remembering one pair in so many members is enough to end a cycle, and takes little memory on a large tree. */
const MEMBERS_PER_REMEMBERED_PAIR = 64
const CHARACTERS_PER_MEMBER = 200
const ITEMS_SAMPLED = 32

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

/** A number that equal values share, read from their first few levels, so that they may be cyclic. */
export function fingerprint(value: unknown, count?: CountWork, levels = 4): number {
  count?.(typeof value === 'string' ? 1 + value.length / 10 : 1)
  if (!isContainer(value)) return hashText(String(typeof value === 'bigint' ? Number(value) : value))
  if (levels === 0) return 1
  let hash = 2
  if (isArray(value)) {
    // Long lists below the top are not read: in a graph they lead back to everything else.
    const items = levels > 2 ? value : value.slice(0, ITEMS_SAMPLED)
    for (const item of items) hash = (Math.imul(hash, 31) + fingerprint(item, count, levels - 1)) | 0
  } else {
    // A sum, because the order of properties does not matter.
    for (const [name, child] of Object.entries(value)) {
      hash = (hash + Math.imul(hashText(name) | 1, fingerprint(child, count, levels - 1))) | 0
    }
  }
  return hash
}

/** 32-bit FNV-1a. */
export function hashText(text: string): number {
  let hash = 0x811c9dc5
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x1000193)
  return hash
}
