import type { CountWork } from './equal.js'
import { fingerprint, HASHED_PER_MEMBER, hashText } from './fingerprint.js'
import { isArray, isContainer } from './value.js'

/** A string longer than this is worth keeping out of a Set. */
export const LONG_TEXT = 10_000
/** Only a container that is nested this deeply is watched for being inside itself. */
const WATCHED_DEPTH = 32
/** A hash that took this many members to work out is remembered. */
const WORTH_REMEMBERING = 64
const LEADS_TO_CYCLE = Symbol('leads to a cycle')

/** A container whose members are being read. */
interface Frame {
  readonly container: object
  readonly names: readonly string[] | undefined
  readonly members: readonly unknown[]
  index: number
  hash: number
  /** The members that would have to be read again if the hash were not remembered. */
  work: number
}

/** Gives numbers that equal values share, read from the whole of each. The values must not change meanwhile. */
export class ValueHasher {
  readonly #known = new Map<object, number | typeof LEADS_TO_CYCLE>()
  readonly #count: CountWork

  constructor(count: CountWork) {
    this.#count = count
  }

  hash(value: unknown): number {
    const stack: Frame[] = []
    for (let next = value; ; ) {
      const hash = isContainer(next) ? (this.#known.get(next) ?? this.#open(next, stack)) : this.#scalar(next)
      if (hash === LEADS_TO_CYCLE) {
        // A cyclic value has no end to read to, and equals only other cyclic values.
        for (const { container } of stack) this.#known.set(container, hash)
        return fingerprint(value, this.#count)
      }
      let frame = stack.at(-1)
      if (frame === undefined) return hash ?? 0
      if (hash !== undefined) this.#include(frame, hash)
      while (frame.index === frame.members.length) {
        stack.pop()
        const done: Frame = frame
        const isKept = done.work >= WORTH_REMEMBERING || stack.length >= WATCHED_DEPTH
        if (isKept) this.#known.set(done.container, done.hash)
        frame = stack.at(-1)
        if (frame === undefined) return done.hash
        if (!isKept) frame.work += done.work
        this.#include(frame, done.hash)
      }
      next = frame.members[frame.index]
    }
  }

  #open(container: object, stack: Frame[]): undefined {
    const names = isArray(container) ? undefined : Object.keys(container)
    const members = isArray(container) ? container : Object.values(container)
    this.#count(members.length + 1)
    // Until its hash is known, meeting it again means a cycle.
    if (stack.length >= WATCHED_DEPTH) this.#known.set(container, LEADS_TO_CYCLE)
    stack.push({ container, names, members, index: 0, hash: names ? 1 : 2, work: members.length })
  }

  #include(frame: Frame, hash: number): void {
    const name = frame.names?.[frame.index]
    // An object's hash is a sum, because the order of properties does not matter.
    frame.hash = name === undefined ? mix(frame.hash, hash) : (frame.hash + mix(this.#scalar(name), hash)) | 0
    frame.index++
  }

  #scalar(value: unknown): number {
    if (typeof value !== 'string') {
      const plain = plainNumber(value)
      return typeof plain === 'number' && (plain | 0) === plain
        ? mix(3, plain)
        : mix(4, hashText(String(plain)))
    }
    if (value.length > HASHED_PER_MEMBER) this.#count(value.length / HASHED_PER_MEMBER)
    return hashText(value)
  }
}

/** A bigint as the number that it equals, if there is one. Any other value stays as it is. */
export function plainNumber(value: unknown): unknown {
  if (typeof value !== 'bigint') return value
  const number = Number(value)
  return number <= value && number >= value ? number : value
}

/** Every bit of the result depends on both arguments and their order. The constants are MurmurHash3's. */
function mix(first: number, second: number): number {
  let hash = (Math.imul(first, 0xcc9e2d51) + second) | 0
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b)
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35)
  return hash ^ (hash >>> 16)
}
