import { STEPS, type StepBudget } from '../evaluate/step-budget.js'
import { type Automaton, buildAutomaton, MAX_STATES, stateCount } from './automaton.js'
import { backtrackingCost, type Cost } from './backtracking-cost.js'
import { characterSets } from './character-sets.js'
import { Search } from './search.js'
import { parsePattern, patternLimit, type Term } from './syntax.js'

/** A compiled pattern. `test` throws a LimitError where an answer would take too long. */
export interface Pattern {
  test(text: string): boolean
}

interface ParsedPattern {
  readonly term: Term
  /** The size that its automaton would have. */
  readonly states: number
  worstCase(length: number): number
}

/** RegExp may run a pattern whose worst case, in steps, is within either of these. */
export const NATIVE_STEPS = { perCharacter: 512, total: 1_000_000 } as const
/** A worst case of this many steps for each character costs about what the automaton would. */
const ALWAYS_NATIVE = 8
/** An automaton with more states than this for each character of its pattern is dropped after each evaluation. */
const RETAINED_STATES = 16
/** A worst case of more steps than this, on one text, is the fault of the pattern rather than of the budget. */
const HOPELESS_STEPS = 10_000_000

/**
 * Runs a pattern on RegExp, which is quick but cannot be stopped, so its worst case is charged beforehand. Where
 * that is too dear, or RegExp runs out of stack, an automaton takes over, whose work is counted as it goes.
 */
export class BoundedPattern implements Pattern {
  readonly #regExp: RegExp
  readonly #budget: StepBudget
  /** RegExp's worst case on a text of any length, if that is linear. */
  readonly #linear: Cost | undefined
  /** Otherwise, its worst case by the length of the text. */
  readonly #worstCases: number[] = []
  #syntax: ParsedPattern | undefined
  #automaton: Automaton | undefined

  constructor(regExp: RegExp, linear: Cost | undefined, budget: StepBudget) {
    this.#regExp = regExp
    this.#linear = linear
    this.#budget = budget
  }

  test(text: string): boolean {
    const { length } = text
    const linear = this.#linear
    const worst = linear
      ? Math.min(linear.total, linear.perCharacter * (length + 1))
      : this.#worstCase(length)
    const steps = worst * STEPS.backtrack
    const isNative =
      worst <= ALWAYS_NATIVE * length ||
      ((linear !== undefined || worst <= NATIVE_STEPS.total) && this.#budget.hasPlentyFor(steps))
    if (!isNative) {
      if (this.#parsed().states <= MAX_STATES) return this.#budget.memo(this.#search).test(text)
      if (steps > Math.max(HOPELESS_STEPS, this.#budget.maxSteps)) throw this.#tooSlow(length, steps)
    }
    this.#budget.charge(steps + STEPS.subschema)
    try {
      return this.#regExp.test(text)
    } catch (cause) {
      // RegExp compiles on first use and backtracks on a stack; either can run out of room.
      if (this.#parsed().states <= MAX_STATES) return this.#budget.memo(this.#search).test(text)
      throw patternLimit(this.#regExp.source, `runs out of memory on ${length} characters`, { cause })
    }
  }

  readonly #search = (budget: StepBudget): Search => {
    const { term, states } = this.#parsed()
    const { source, flags, unicode } = this.#regExp
    const isRetained = states <= RETAINED_STATES * source.length
    if (!isRetained) budget.charge(states * STEPS.kept)
    const automaton = this.#automaton ?? buildAutomaton(term, flags)
    if (isRetained) this.#automaton = automaton
    return new Search(automaton, unicode, budget)
  }

  /** Lengths are rounded up to a power of 1.25, so that few are ever worked out. */
  #worstCase(length: number): number {
    const exponent = Math.ceil(Math.log(length + 1) / Math.log(1.25))
    this.#worstCases[exponent] ??= this.#parsed().worstCase(Math.floor(1.25 ** exponent))
    return this.#worstCases[exponent]
  }

  #parsed(): ParsedPattern {
    if (this.#syntax === undefined) {
      const term = parsePattern(this.#regExp)
      const setOf = characterSets(this.#regExp.flags)
      const worstCase = (length: number): number => backtrackingCost(term, length, setOf).total
      this.#syntax = { term, states: stateCount(term), worstCase }
    }
    return this.#syntax
  }

  #tooSlow(length: number, steps: number): Error {
    const problem = `could take too long on a text of ${length} characters`
    const advice = `Simplify the pattern in the schema, or raise limits.maxSteps above ${Math.ceil(steps)}.`
    return patternLimit(this.#regExp.source, problem, { advice })
  }
}
