import { LimitError } from '../../errors.js'
import type { Check, SchemaNode } from '../compile/schema-node.js'
import { remembered } from '../remembered.js'
import { DeferredLog } from './deferred-log.js'
import { FixpointSolver } from './fixpoint-solver.js'
import type { StepBudget } from './step-budget.js'

/** How much call stack evaluation may take, in levels of schema nesting. */
const MAX_DEPTH = 1200
/** After this many steps a plain evaluation is presumed to be repeating itself. */
const PLAIN_STEPS = 2_000_000
/** The share of the budget that may go on work which is charged at its worst case. */
const ESTIMATED_SHARE = 0.1
/** A schema that can reach no more subschemas than this needs no watch on its references. */
const MAX_UNGUARDED_SUBSCHEMAS = 200

/** Abandons a plain evaluation. Not an Error: it never leaves this module, and needs no stack. */
const START_OVER = Symbol('start over')

/**
 * Keeps evaluation finite. It first runs plainly, counting only depth and steps. If the value turns out to
 * be very deep, cyclic or heavily shared, it starts over with a FixpointSolver, which remembers verdicts.
 */
export class EvaluationGuard implements StepBudget {
  /** Present once an evaluation has started over. */
  solver: FixpointSolver | undefined
  readonly maxSteps: number
  readonly deferred = new DeferredLog()
  #depth = 0
  /** The references and visits of this evaluation, and the steps that those and all other work have used. */
  #visits = 0
  #used = 0
  #running = false
  #memos: Map<object, unknown> | undefined

  constructor(maxSteps: number) {
    this.maxSteps = maxSteps
  }

  /** Runs an evaluation. It may run twice, so it must make its own state. */
  run<Input, Result>(evaluate: (input: Input) => Result, input: Input, usesSolver = false): Result {
    if (this.#running) return evaluate(input)
    this.#running = true
    this.#depth = 0
    this.#visits = 0
    this.#used = 0
    if (usesSolver) this.solver = new FixpointSolver(MAX_DEPTH)
    try {
      return evaluate(input)
    } catch (thrown) {
      if (thrown !== START_OVER) throw thrown
    } finally {
      this.#running = false
      this.#used = 0
      this.#memos = undefined
      this.solver = undefined
    }
    return this.run(evaluate, input, true)
  }

  /** Checks against the target of a reference, counting steps and depth. The reference is `nesting` levels deep. */
  watch(target: SchemaNode, nesting: number): Check {
    const weight = nesting + 2
    return (value) => {
      this.spend(1)
      if (this.solver !== undefined) return this.solver.test(target, value, weight)
      this.#depth += weight
      if (this.#depth > MAX_DEPTH) throw START_OVER
      const verdict = target.test(value)
      this.#depth -= weight
      return verdict
    }
  }

  /** `charge` for work that a shared or cyclic value makes repeat. Too much of it starts the evaluation over. */
  spend(steps: number): void {
    this.#visits += steps
    if (this.#visits > PLAIN_STEPS && this.#running && this.solver === undefined) throw START_OVER
    this.charge(steps)
  }

  charge(steps: number): void {
    this.#used += steps
    if (this.#used > this.maxSteps) this.#exhausted()
  }

  hasPlentyFor(steps: number): boolean {
    return this.#used + steps <= this.maxSteps * ESTIMATED_SHARE
  }

  memo<Value>(make: (budget: StepBudget) => Value): Value {
    if (!this.#running) return make(this)
    this.#memos ??= new Map()
    return remembered(this.#memos, make, this)
  }

  /** Says that a walk over the value has gone so deep that it may be in a cycle. */
  suspectCycle(): void {
    if (this.solver === undefined) throw START_OVER
  }

  /** Whether a schema is small and free of recursion. */
  isHarmless(node: SchemaNode): boolean {
    return countReachable(node, MAX_UNGUARDED_SUBSCHEMAS) <= MAX_UNGUARDED_SUBSCHEMAS
  }

  #exhausted(): void {
    // Work between evaluations, such as matching one name against patterns, does not add up.
    if (!this.#running) {
      this.#used = 0
      return
    }
    // The solver can save work only where references were followed.
    if (this.solver === undefined && this.#visits > 0) throw START_OVER
    throw new LimitError('limits.maxSteps', `Validation took more than ${this.maxSteps} steps`)
  }
}

function countReachable(node: SchemaNode, levels: number): number {
  if (node.reachableCount > 0) return node.reachableCount
  if (levels === 0) return Infinity
  // If the count comes back to this node, the schema is recursive and this value stands.
  node.reachableCount = Infinity
  // Looking for unevaluated members tests branches again, which multiplies when it is nested.
  if (node.steps.some(({ rule }) => rule.evaluates === 'all')) return Infinity
  let count = 1
  for (const child of node.children) {
    count += countReachable(child, levels - 1)
    if (count > MAX_UNGUARDED_SUBSCHEMAS) return Infinity
  }
  node.reachableCount = count
  return count
}
