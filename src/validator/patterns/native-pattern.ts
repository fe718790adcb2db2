import { patternLimit } from './syntax.js'

/** A compiled pattern. `test` throws a LimitError where an answer would take too long. */
export interface Pattern {
  test(text: string): boolean
}

/** The worst case, in steps, that is left to RegExp: either for each character of a text, or for all of it. */
export const NATIVE_STEPS = { perCharacter: 512, total: 1_000_000 } as const

export function nativePattern(regExp: RegExp): Pattern {
  return {
    test(text: string): boolean {
      try {
        return regExp.test(text)
      } catch (cause) {
        // RegExp compiles on first use and backtracks on a stack; either can run out of room.
        throw patternLimit(regExp.source, `runs out of memory on ${text.length} characters`, cause)
      }
    },
  }
}
