import { backtrackingCost, type Cost } from './backtracking-cost.js'
import { ANY_CHARACTER, characterSets } from './character-sets.js'
import { NATIVE_STEPS, nativePattern, type Pattern } from './native-pattern.js'
import { parsePattern, patternLimit, UNBOUNDED } from './syntax.js'

export type { Pattern }

/** Makes a safe Pattern of an expression on which RegExp could take more than linear time. */
export type LinearEngine = (regExp: RegExp) => Pattern

const MAX_SOURCE_LENGTH = 100_000
const WITHOUT_CHOICES = /^[^(|*+?{]{0,100}$/

/** Loads the engine, which few schemas need. */
export async function loadLinearEngine(): Promise<LinearEngine> {
  return (await import('./linear-engine.js')).guardPattern
}

/**
 * Compiles an ECMAScript pattern, with the `u` flag if it allows that.
 * Returns undefined for a risky pattern when there is no `engine`: load it and call again.
 * Throws a SyntaxError for an invalid pattern, and a LimitError for one too large to analyse.
 */
export function compilePattern(
  source: string,
  engine: LinearEngine | undefined,
): { pattern: Pattern; withoutUnicodeFlag: boolean } | undefined {
  if (source.length > MAX_SOURCE_LENGTH) {
    throw patternLimit(source, `has over ${MAX_SOURCE_LENGTH} characters`)
  }
  const regExp = toRegExp(source)
  const pattern = isOrdinary(regExp) ? nativePattern(regExp) : engine?.(regExp)
  return pattern && { pattern, withoutUnicodeFlag: !regExp.unicode }
}

export function toRegExp(source: string): RegExp {
  try {
    return new RegExp(source, 'u')
  } catch {
    return new RegExp(source)
  }
}

/** Tries three proofs that RegExp takes linear time, the cheapest first. */
function isOrdinary(regExp: RegExp): boolean {
  if (WITHOUT_CHOICES.test(regExp.source)) return true
  const pattern = parsePattern(regExp)
  return (
    isCheap(backtrackingCost(pattern, UNBOUNDED, () => ANY_CHARACTER)) ||
    isCheap(backtrackingCost(pattern, UNBOUNDED, characterSets(regExp.flags)))
  )
}

function isCheap({ perCharacter, total }: Cost): boolean {
  return perCharacter <= NATIVE_STEPS.perCharacter || total <= NATIVE_STEPS.total
}
