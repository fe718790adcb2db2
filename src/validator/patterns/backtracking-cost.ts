import { ANY_CHARACTER, type CharacterSet } from './character-sets.js'
import { isStart, type Lookaround, type Repeat, type Term } from './syntax.js'

/** What a backtracking matcher has left to do from some point of a pattern. Every figure is an upper bound. */
interface RemainingWork {
  /** What it can begin with; nothing if it cannot fail. */
  readonly first: CharacterSet
  /** How many of its paths can pass one position of the text. */
  readonly paths: number
  /** How far it can read and still fail, unless it began at the start of the text. */
  readonly reach: number
  /** How far it can read at all. */
  readonly span: number
  readonly anchored?: boolean
}

/** Upper bounds on a backtracking matcher's steps, for each character of the text and in all. */
export interface Cost {
  readonly perCharacter: number
  readonly total: number
}

type SetOf = (source: string) => CharacterSet

// Two marks that travel in `first`: a test that reads nothing yet can fail, and the end of a repeated body.
const TEST = ANY_CHARACTER + 1n
const BODY_END = TEST << 1n
const DONE: RemainingWork = { first: 0n, paths: 1, reach: 0, span: 0 }

/**
 * Bounds the work of searching a text of up to `length` characters. Backtracking is only slow where
 * the next character leaves a choice open, so this counts the paths that such choices multiply.
 */
export function backtrackingCost(pattern: Term, length: number, setOf: SetOf): Cost {
  const { work, reach, span, anchored } = measure(pattern, length, setOf, false)
  // A search starts at every position, and the attempts overlap as far as they reach.
  const perCharacter = work * (Math.min(reach, length) + 1)
  return { perCharacter, total: perCharacter * (Math.min(anchored ? span : length, length) + 1) }
}

/** One attempt at `root`; `work` is its steps for each character. Read `backward`, every choice counts as open. */
function measure(
  root: Term,
  length: number,
  setOf: SetOf,
  backward: boolean,
): RemainingWork & { work: number } {
  /** The steps that a path may spend on a term without advancing. */
  const overhead = new Map<Term, number>()
  const bodies = new Map<Term, RemainingWork>()
  const lookarounds = new Map<Term, RemainingWork>()

  function before(rest: RemainingWork, term: Term): RemainingWork {
    const { paths, reach, span } = rest
    switch (term.kind) {
      case 'character': {
        const first = backward ? ANY_CHARACTER : setOf(term.source) || TEST
        return { first, paths, reach: reach + 1, span: span + 1 }
      }
      case 'backreference':
        overhead.set(term, 1)
        return { first: rest.first | ANY_CHARACTER | TEST, paths, reach: length, span: length }
      case 'assertion': {
        overhead.set(term, 1)
        const anchored = !backward && isStart(term)
        return { first: rest.first | TEST, paths, reach: anchored ? 0 : reach, span, anchored }
      }
      case 'lookaround':
        return { first: rest.first | TEST, paths, reach, span: Math.max(span, lookaround(term).span) }
      case 'repeat':
        overhead.set(term, 1)
        return repetition(term, rest)
      case 'group':
        overhead.set(term, term.branches.length)
        return term.branches.map((branch) => branch.reduceRight(before, rest)).reduce(either)
    }
  }

  function lookaround(term: Lookaround): RemainingWork {
    const known = lookarounds.get(term)
    if (known) return known
    const body = measure(term.body, length, setOf, term.behind)
    overhead.set(term, body.work * (term.atStart && !backward ? 1 : Math.min(body.span, length) + 1))
    lookarounds.set(term, body)
    return body
  }

  function repetition({ body, min, max }: Repeat, rest: RemainingWork): RemainingWork {
    const alone = bodies.get(body) ?? before({ ...DONE, first: BODY_END }, body)
    bodies.set(body, alone)
    const opening = alone.first & ~BODY_END
    const mayBeEmpty = opening !== alone.first
    const again = max > 1 ? { ...DONE, first: opening | rest.first, reach: length } : { ...rest, paths: 1 }
    const round = before(again, body)

    // Only the first `min` rounds may be empty.
    const emptyRounds = mayBeEmpty ? min : 0
    const rounds = Math.min(max, emptyRounds + length + 1)
    const exits = round.first & rest.first ? Math.min(max - min, rest.reach + 1, length) + 1 : 1
    const mayFail = rest.first !== 0n
    const firstIfOptional = mayFail ? opening | rest.first : 0n
    return {
      first: min > 0 ? round.first : firstIfOptional,
      paths: rest.paths * (round.paths > 1 ? round.paths ** rounds : 1) * exits * (emptyRounds + 1),
      reach: Math.min((mayFail ? max : min) * alone.reach + rest.reach, length),
      span: Math.min(max * alone.span + rest.span, length),
    }
  }

  const whole = before(backward ? { ...DONE, first: ANY_CHARACTER, reach: length } : DONE, root)
  return { ...whole, work: whole.paths * [...overhead.values()].reduce((sum, steps) => sum + steps, 0) }
}

function either(one: RemainingWork, other: RemainingWork): RemainingWork {
  return {
    first: one.first | other.first,
    paths: one.first & other.first ? one.paths + other.paths : Math.max(one.paths, other.paths),
    reach: Math.max(one.reach, other.reach),
    span: Math.max(one.span, other.span),
    anchored: one.anchored && other.anchored,
  }
}
