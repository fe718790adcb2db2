/** What is left of `limits.maxSteps` for the evaluation that is running. */
export interface StepBudget {
  readonly maxSteps: number
  /** Little has been used so far, so work may be charged at its worst case instead of being counted. */
  hasPlentyFor(steps: number): boolean
  /** Throws a LimitError when the budget is used up. */
  charge(steps: number): void
  /** `make(this)`, computed once for each evaluation and dropped when that ends. */
  memo<Value>(make: (budget: StepBudget) => Value): Value
}

/** The price of each kind of work, in steps. One step is about the time of following one reference. */
export const STEPS = {
  /** A subschema that is written in place, or an item that one is applied to. */
  subschema: 1 / 16,
  /** A member that is listed, compared or hashed. */
  member: 1 / 5,
  /** A character that is read once. */
  character: 1 / 50,
  /** A state of a pattern's automaton, at one position of a text. */
  state: 1 / 10,
  /** A step in RegExp's worst case, which it seldom meets. */
  backtrack: 1 / 100,
  /** A small object that is kept until the evaluation ends. The price bounds memory. */
  kept: 10,
} as const

/** `Object.keys`, charged to a budget. */
export function chargedKeys(object: object, budget: StepBudget): string[] {
  const keys = Object.keys(object)
  budget.charge(keys.length * STEPS.member)
  return keys
}
