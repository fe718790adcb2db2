import { memoize } from '../../json/memoize.js'
import { isStart, type Lookaround, type Repeat, type Term, UNBOUNDED } from './syntax.js'

/** A state of a nondeterministic automaton. Its `id` indexes what a search remembers about it. */
export type State = { readonly id: number } & (
  | { readonly kind: 'match' }
  | { readonly kind: 'fork'; readonly targets: State[] }
  | { readonly kind: 'character'; readonly accepts: (code: number) => boolean; readonly next: State }
  | { readonly kind: 'edge'; readonly isEnd: boolean; readonly next: State }
  | { readonly kind: 'assertion'; readonly sticky: RegExp; readonly next: State }
  | { readonly kind: 'lookaround'; readonly body: Automaton; readonly negated: boolean; readonly next: State }
)

export interface Automaton {
  readonly start: State
  readonly size: number
  /** It reads the text from its end. */
  readonly backward: boolean
  /** A match can begin only where the reading does. */
  readonly anchored: boolean
}

/** A pattern with a backreference, or with counts that unroll to more states than this, has no automaton. */
export const MAX_STATES = 100_000

/** Thompson's construction. */
export function buildAutomaton(pattern: Term, flags: string): Automaton {
  const testOf = memoize((source: string) => characterTest(new RegExp(source, flags)))
  const stickyOf = memoize((source: string) => new RegExp(source, `y${flags}`))
  // One pass finds every position at which a lookaround holds, if it reads toward that position.
  const bodyOf = memoize(({ body, behind }: Lookaround) => build(body, !behind))

  function build(root: Term, backward: boolean): Automaton {
    let size = 1

    function before(next: State, term: Term): State {
      const id = size++
      switch (term.kind) {
        case 'character':
          return { id, kind: term.kind, accepts: testOf(term.source), next }
        case 'assertion':
          if (isStart(term) || term.source === '$') return { id, kind: 'edge', isEnd: !isStart(term), next }
          return { id, kind: term.kind, sticky: stickyOf(term.source), next }
        case 'lookaround':
          return { id, kind: term.kind, body: bodyOf(term), negated: term.negated, next }
        case 'repeat':
          return repetition(id, term, next)
        case 'group': {
          const targets = term.branches.map((terms) =>
            backward ? terms.reduce(before, next) : terms.reduceRight(before, next),
          )
          return { id, kind: 'fork', targets }
        }
        case 'backreference':
          throw new TypeError('No automaton matches a backreference')
      }
    }

    function repetition(id: number, { body, min, max }: Repeat, next: State): State {
      let entry = next
      if (max === UNBOUNDED) {
        const targets = [next]
        entry = { id, kind: 'fork', targets }
        targets.push(before(entry, body))
      } else {
        for (let round = min; round < max; round++) {
          entry = { id: size++, kind: 'fork', targets: [next, before(entry, body)] }
        }
      }
      for (let round = 0; round < min; round++) entry = before(entry, body)
      return entry
    }

    const start = before({ id: 0, kind: 'match' }, root)
    return { start, size, backward, anchored: !backward && beginsAtStart(root) }
  }
  return build(pattern, false)
}

function beginsAtStart(term: Term | undefined): boolean {
  return term?.kind === 'group' ? term.branches.every(([first]) => beginsAtStart(first)) : isStart(term)
}

export function stateCount(term: Term): number {
  switch (term.kind) {
    case 'backreference':
      return Number.POSITIVE_INFINITY
    case 'lookaround':
      return 1 + stateCount(term.body)
    case 'repeat':
      return (1 + stateCount(term.body)) * (term.max === UNBOUNDED ? term.min + 1 : Math.max(term.max, 1))
    case 'group':
      return term.branches.flat().reduce((sum, part) => sum + stateCount(part), term.branches.length)
    default:
      return 1
  }
}

/** RegExp decides what a class or an escape matches, so the meaning is ECMAScript's to the letter. */
function characterTest(regExp: RegExp): (code: number) => boolean {
  const ask = (code: number): boolean => regExp.test(String.fromCodePoint(code))
  const ascii = Array.from({ length: 128 }, (_, code) => ask(code))
  return (code) => ascii[code] ?? ask(code)
}
