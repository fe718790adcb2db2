import { buildAutomaton } from './automaton.js'
import { backtrackingCost } from './backtracking-cost.js'
import { characterSets } from './character-sets.js'
import { NATIVE_STEPS, nativePattern, type Pattern } from './native-pattern.js'
import { search } from './search.js'
import { parsePattern, patternLimit, UNBOUNDED } from './syntax.js'

/** The most that one test may take, on the automaton or, where there is none, on RegExp. */
const MAX_STEPS = 100_000_000

/**
 * Runs a risky expression on RegExp while the text is short enough to bound the worst case, and on an
 * automaton beyond that. RE2 and its ports would not do: they lack lookarounds, which real schemas use.
 */
export function guardPattern(regExp: RegExp): Pattern {
  const pattern = parsePattern(regExp)
  const automaton = buildAutomaton(pattern, regExp.flags)
  const setOf = characterSets(regExp.flags)
  const steps = automaton ? NATIVE_STEPS.total : MAX_STEPS
  const safeLength = longest((length) => backtrackingCost(pattern, length, setOf).total <= steps)
  const native = nativePattern(regExp)
  return {
    test(text: string): boolean {
      if (text.length <= safeLength) return native.test(text)
      const found = automaton && search(automaton, text, regExp.unicode, MAX_STEPS)
      if (found !== undefined) return found
      throw patternLimit(regExp.source, `could take too long on a text of ${text.length} characters`)
    },
  }
}

/** The greatest length that is safe, by bisection; -1 if there is none. */
function longest(isSafe: (length: number) => boolean): number {
  let safe = -1
  let unsafe = 1
  while (unsafe < UNBOUNDED && isSafe(unsafe)) [safe, unsafe] = [unsafe, unsafe * 4]
  while (unsafe - safe > 1) {
    const middle = Math.floor((safe + unsafe) / 2)
    if (isSafe(middle)) safe = middle
    else unsafe = middle
  }
  return safe
}
