import { distance } from 'fastest-levenshtein'
import { isObject, member } from './value.js'

const LONGEST_NAME = 100

/** The candidate that a name is most likely a misspelling of, if there is a likely one. */
export function closest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined
  const letters = (text: string): string => [...text.toLowerCase()].sort().join('')
  let best: string | undefined
  let least = name.length > 5 ? 3 : 2
  for (const candidate of candidates) {
    const edits = distance(name.toLowerCase(), candidate.toLowerCase())
    // Two swapped letters are one slip, though two edits.
    const slips = edits === 2 && letters(name) === letters(candidate) ? 1 : edits
    if (slips < least) [best, least] = [candidate, slips]
  }
  return best
}

/** What the first key of a path that leads nowhere in a value may be a misspelling of. */
export function intendedKey(value: unknown, path: readonly string[]): string | undefined {
  let current = value
  for (const key of path) {
    const next = member(current, key)
    if (next === undefined) return isObject(current) ? closest(key, Object.keys(current)) : undefined
    current = next
  }
  return undefined
}
