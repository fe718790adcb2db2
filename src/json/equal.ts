import { isArray, isContainer, isNumeric, isObject } from './value.js'

/** Small trees are compared without bookkeeping; only a longer comparison can be going round a cycle. */
const PAIRS_BEFORE_TRACKING = 200
const ITEMS_SAMPLED = 32

/** JSON equality, at any depth. Cyclic values are equal if no path through them tells them apart. */
export function equal(first: unknown, second: unknown): boolean {
  if (!isContainer(first) || !isContainer(second)) return equalScalars(first, second)
  const pending: unknown[] = [first, second]
  let seen: Map<object, Set<object>> | undefined
  for (let pairs = 0; pending.length > 0; ) {
    const right = pending.pop()
    const left = pending.pop()
    if (left === right) continue
    if (!isContainer(left) || !isContainer(right)) {
      if (equalScalars(left, right)) continue
      return false
    }
    if (++pairs > PAIRS_BEFORE_TRACKING) {
      seen ??= new Map()
      const partners = seen.get(left) ?? new Set()
      if (partners.has(right)) continue
      seen.set(left, partners.add(right))
    }
    if (!pairMembers(left, right, pending)) return false
  }
  return true
}

function equalScalars(left: unknown, right: unknown): boolean {
  // Ordering, unlike ===, compares a number with a bigint by value.
  return left === right || (isNumeric(left) && isNumeric(right) && left <= right && left >= right)
}

function pairMembers(left: object, right: object, pending: unknown[]): boolean {
  if (isArray(left) && isArray(right)) {
    if (left.length !== right.length) return false
    for (let index = 0; index < left.length; index++) pending.push(left[index], right[index])
    return true
  }
  if (!isObject(left) || !isObject(right)) return false
  const names = Object.keys(left)
  if (names.length !== Object.keys(right).length) return false
  for (const name of names) {
    if (!Object.hasOwn(right, name)) return false
    pending.push(left[name], right[name])
  }
  return true
}

/** A number that equal values share, read from their first few levels. */
export function fingerprint(value: unknown, levels = 4): number {
  if (!isContainer(value)) return hashText(String(typeof value === 'bigint' ? Number(value) : value))
  if (levels === 0) return 1
  let hash = 2
  if (isArray(value)) {
    // Long lists below the top are not read: in a graph they lead back to everything else.
    const items = levels > 2 ? value : value.slice(0, ITEMS_SAMPLED)
    for (const item of items) hash = (Math.imul(hash, 31) + fingerprint(item, levels - 1)) | 0
  } else {
    // A sum, because the order of properties does not matter.
    for (const [name, child] of Object.entries(value)) {
      hash = (hash + Math.imul(hashText(name) | 1, fingerprint(child, levels - 1))) | 0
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
