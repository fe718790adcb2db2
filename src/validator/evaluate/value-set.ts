import { equal } from '../../json/equal.js'
import { isContainer } from '../../json/value.js'
import { LONG_TEXT, plainNumber, ValueHasher } from '../../json/value-hasher.js'
import { STEPS, type StepBudget } from './step-budget.js'

/** Up to this many values, comparing with each is quicker than hashing. */
export const FEW_VALUES = 12

/** `equal`, charged to a budget. */
export function chargedEqual(budget: StepBudget): (left: unknown, right: unknown) => boolean {
  const count = (members: number): void => budget.charge(members * STEPS.member)
  return (left, right) => equal(left, right, count)
}

function hasherFor(budget: StepBudget): ValueHasher {
  return new ValueHasher((members) => budget.charge(members * STEPS.member))
}

/** A set under JSON equality. Values made to share a hash take quadratic time, so all its work is charged. */
export class ValueSet {
  readonly #scalars = new Set<unknown>()
  readonly #byHash = new Map<number, unknown[]>()
  readonly #budget: StepBudget
  readonly #equal: (left: unknown, right: unknown) => boolean

  /** The first `values` are a schema's. They are read once, so no evaluation pays for them. */
  constructor(budget: StepBudget, values: readonly unknown[] = []) {
    this.#budget = budget
    this.#equal = chargedEqual(budget)
    let hasher: ValueHasher | undefined
    for (const value of values) {
      if (needsHash(value)) {
        hasher ??= new ValueHasher(() => {})
        this.#put(hasher.hash(value), value)
      } else this.#scalars.add(plainNumber(value))
    }
  }

  has(value: unknown): boolean {
    if (!needsHash(value)) return this.#scalars.has(plainNumber(value))
    return this.#byHash.size > 0 && this.#holds(this.#budget.memo(hasherFor).hash(value), value)
  }

  /** Whether the value is new. */
  add(value: unknown): boolean {
    this.#budget.charge(1)
    if (!needsHash(value)) {
      const { size } = this.#scalars
      return this.#scalars.add(plainNumber(value)).size > size
    }
    const hash = this.#budget.memo(hasherFor).hash(value)
    if (this.#holds(hash, value)) return false
    this.#put(hash, value)
    return true
  }

  #holds(hash: number, value: unknown): boolean {
    return this.#byHash.get(hash)?.some((other) => this.#equal(value, other)) ?? false
  }

  #put(hash: number, value: unknown): void {
    const bucket = this.#byHash.get(hash)
    if (bucket === undefined) this.#byHash.set(hash, [value])
    else bucket.push(value)
  }
}

/** V8 hashes a very long string by its length alone, so a Set of those is quadratic. */
export function needsHash(value: unknown): boolean {
  return typeof value === 'string' ? value.length > LONG_TEXT : isContainer(value)
}
