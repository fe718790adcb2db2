import { LimitError } from '../../errors.js'
import type { Check, SchemaNode } from '../compile/schema-node.js'
import { Solver } from './solver.js'

/** How much call stack evaluation may take, in levels of schema nesting. */
const MOST_DEPTH = 1200
/** After this many steps a plain evaluation is presumed to be repeating itself. */
const PLAIN_STEPS = 2_000_000
/** A schema that can reach no more subschemas than this needs no watching. */
const HARMLESS_REACH = 200

/** Abandons a plain evaluation. Not an Error: it never leaves this module, and needs no stack. */
const START_OVER = Symbol('start over')

/**
 * Keeps evaluation finite. It first runs plainly, counting only depth and steps. If the value turns out to
 * be very deep, cyclic or heavily shared, it starts over with a Solver, which remembers verdicts.
 */
export class Guard {
  /** Present while an evaluation is being careful. */
  solver: Solver | undefined
  #depth = 0
  #steps = Infinity
  #running = false
  readonly #maxSteps: number

  constructor(maxSteps: number) {
    this.#maxSteps = maxSteps
  }

  /** Runs an evaluation. It may run twice, so it must make its own state. */
  run<Input, Result>(evaluate: (input: Input) => Result, input: Input, careful = false): Result {
    if (this.#running) return evaluate(input)
    this.#running = true
    this.#depth = 0
    this.#steps = careful ? this.#maxSteps : Math.min(PLAIN_STEPS, this.#maxSteps)
    if (careful) this.solver = new Solver(MOST_DEPTH)
    try {
      return evaluate(input)
    } catch (thrown) {
      if (thrown !== START_OVER) throw thrown
    } finally {
      this.#running = false
      this.#steps = Infinity
      this.solver = undefined
    }
    return this.run(evaluate, input, true)
  }

  /** A check that needs no `run` around it. */
  standalone(node: SchemaNode): Check {
    const test = node.fused()
    return this.isHarmless(node) ? test : (value) => this.run(test, value)
  }

  /** A check against the target of a reference that is written `nesting` levels deep. */
  watch(target: SchemaNode, nesting: number): Check {
    const weight = nesting + 2
    return (value) => {
      if (--this.#steps < 0) this.#exhausted()
      if (this.solver !== undefined) return this.solver.test(target, value, weight)
      this.#depth += weight
      if (this.#depth > MOST_DEPTH) throw START_OVER
      const verdict = target.test(value)
      this.#depth -= weight
      return verdict
    }
  }

  spend(steps: number): void {
    this.#steps -= steps
    if (this.#steps < 0) this.#exhausted()
  }

  /** Says that a walk over the value has gone so deep that it may be in a cycle. */
  suspectCycle(): void {
    if (this.solver === undefined) throw START_OVER
  }

  /** Whether a schema is small and free of recursion. */
  isHarmless(node: SchemaNode): boolean {
    return reachOf(node, HARMLESS_REACH) <= HARMLESS_REACH
  }

  #exhausted(): never {
    if (this.solver === undefined) throw START_OVER
    throw new LimitError('limits.maxSteps', `Validation took more than ${this.#maxSteps} steps`)
  }
}

function reachOf(node: SchemaNode, levels: number): number {
  if (node.reach > 0) return node.reach
  if (levels === 0) return Infinity
  // Whoever meets this node again before it is counted is in a cycle.
  node.reach = Infinity
  // Looking for unevaluated members tests branches again, which multiplies when it is nested.
  if (node.steps.some(({ rule }) => rule.evaluates === 'all')) return Infinity
  let reach = 1
  for (const child of node.children) {
    reach += reachOf(child, levels - 1)
    if (reach > HARMLESS_REACH) return Infinity
  }
  node.reach = reach
  return reach
}
