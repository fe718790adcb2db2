import { memoize } from '../../json/memoize.js'

/** A bit for each ASCII character and one for all the others: enough to prove two sets disjoint. */
export type CharacterSet = bigint

const NON_ASCII = 1n << 128n
export const ANY_CHARACTER: CharacterSet = (NON_ASCII << 1n) - 1n

const ASCII = String.fromCharCode(...Array(128).keys())
const MAY_MATCH_NON_ASCII = /^[.(]|^\[\^|\\[DSWspPux\d]|[^ -~]/

/** Gives what a one-character pattern can match, asking RegExp once for each. */
export function characterSets(flags: string): (source: string) => CharacterSet {
  return memoize((source) => {
    if (/^[\w :/@-]$/.test(source)) return 1n << BigInt(source.charCodeAt(0))
    let set = MAY_MATCH_NON_ASCII.test(source) ? NON_ASCII : 0n
    for (const { 0: run, index } of ASCII.matchAll(new RegExp(`${source}+`, `g${flags}`))) {
      set |= ((1n << BigInt(run.length)) - 1n) << BigInt(index)
    }
    return set
  })
}
