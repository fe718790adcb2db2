import type { CountWork } from './equal.js'
import { isArray, isContainer } from './value.js'

/** Hashing this many characters takes about as long as reading one member. */
export const HASHED_PER_MEMBER = 10
const ITEMS_SAMPLED = 32

/** A number that equal values share, read from their first few levels, so that they may be cyclic. */
export function fingerprint(value: unknown, count?: CountWork, levels = 4): number {
  count?.(typeof value === 'string' ? 1 + value.length / HASHED_PER_MEMBER : 1)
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
