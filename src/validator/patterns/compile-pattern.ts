import type { StepBudget } from '../evaluate/step-budget.js'
import { backtrackingCost, type Cost } from './backtracking-cost.js'
import { BoundedPattern, NATIVE_STEPS, type Pattern } from './bounded-pattern.js'
import { ANY_CHARACTER, characterSets } from './character-sets.js'
import { parsePattern, patternLimit, UNBOUNDED } from './syntax.js'

export type { Pattern }

interface CompiledPattern {
  readonly pattern: Pattern
  readonly withoutUnicodeFlag: boolean
}

const MAX_SOURCE_LENGTH = 100_000
const WITHOUT_CHOICES = /^[^(|*+?{]{0,100}$/
/** A bound this low is not worth a closer look. */
const FEW_STEPS = { perCharacter: 16, total: 1000 } as const

/**
 * Compiles an ECMAScript pattern, with the `u` flag if it allows that. Without a `budget` to bound it, a pattern
 * on which RegExp could take more than linear time gives undefined.
 * Throws a SyntaxError for an invalid pattern, and a LimitError for one too large to analyse.
 */
export function compilePattern(source: string, budget: StepBudget): CompiledPattern
export function compilePattern(source: string, budget: undefined): CompiledPattern | undefined
export function compilePattern(source: string, budget: StepBudget | undefined): CompiledPattern | undefined {
  if (source.length > MAX_SOURCE_LENGTH) {
    throw patternLimit(source, `has over ${MAX_SOURCE_LENGTH} characters`)
  }
  const regExp = toRegExp(source)
  const linear = linearCost(regExp)
  const pattern = budget ? new BoundedPattern(regExp, linear, budget) : linear && regExp
  return pattern && { pattern, withoutUnicodeFlag: !regExp.unicode }
}

/** Ruby, Python and PCRE write anchors as `\A`, `\z` and `\Z`, which to RegExp are letters. */
export function withPlainAnchors(source: string): string {
  if (!/\\[AzZ]/.test(source)) return source
  let inClass = false
  return source.replace(/\\.|[[\]]/gs, (token) => {
    if (token.length === 1) inClass = token === '['
    return inClass ? token : token.replace('\\A', '^').replace(/\\z/i, '$')
  })
}

export function toRegExp(written: string): RegExp {
  const source = withPlainAnchors(written)
  try {
    return new RegExp(source, 'u')
  } catch {
    return new RegExp(source)
  }
}

/** Tries three proofs that RegExp takes linear time, the cheapest first. */
function linearCost(regExp: RegExp): Cost | undefined {
  const { source, flags } = regExp
  if (WITHOUT_CHOICES.test(source)) {
    return { perCharacter: source.length, total: source[0] === '^' ? source.length : Infinity }
  }
  const pattern = parsePattern(regExp)
  const rough = backtrackingCost(pattern, UNBOUNDED, () => ANY_CHARACTER)
  if (isWithin(rough, FEW_STEPS)) return rough
  const close = backtrackingCost(pattern, UNBOUNDED, characterSets(flags))
  return isWithin(close, NATIVE_STEPS) ? close : undefined
}

function isWithin(cost: Cost, most: Cost): boolean {
  return cost.perCharacter <= most.perCharacter || cost.total <= most.total
}
