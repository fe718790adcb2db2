import { type ErrorDetails, LimitError } from '../../errors.js'

/** A part of a pattern. The `source` of a leaf is a pattern in its own right, for RegExp to interpret. */
export type Term =
  | { readonly kind: 'character' | 'assertion' | 'backreference'; readonly source: string }
  | { readonly kind: 'group'; readonly branches: readonly (readonly Term[])[] }
  | Repeat
  | Lookaround

export interface Repeat {
  readonly kind: 'repeat'
  readonly body: Term
  readonly min: number
  readonly max: number
}

export interface Lookaround {
  readonly kind: 'lookaround'
  readonly body: Term
  readonly behind: boolean
  readonly negated: boolean
  /** Only `^` and other lookarounds precede it, so it is tried at one position. */
  readonly atStart: boolean
}

/** Longer than any string, yet finite, which keeps arithmetic on counts clear of NaN. */
export const UNBOUNDED = 2 ** 31
const MAX_NESTING = 100

const OPENER = String.raw`\((?:\?(?:<?[=!]|<[^>]*>|[a-z-]*:))?`
const QUANTIFIER = String.raw`(?:[*+?]|\{\d+,?\d*\})\??`
const CLASS = String.raw`\[(?:\\.|[^\]\\])*\]`
const ESCAPE = String.raw`\\(?:c[a-zA-Z]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|0[0-7]{0,2}|\d+|k<[^>()[|*+?,]+>|[^c])`
const UNICODE_ESCAPE = String.raw`\\[pPu]\{[^}]*\}|\\u[dD][89abAB]..\\u[dD][c-fC-F]..`
const TOKEN = new RegExp([OPENER, QUANTIFIER, CLASS, ESCAPE, '.'].join('|'), 'gs')
const UNICODE_TOKEN = new RegExp(`${UNICODE_ESCAPE}|${TOKEN.source}`, 'gsu')

/** The structure of a pattern that RegExp has accepted. Captures and laziness change no verdict, and are dropped. */
export function parsePattern({ source, unicode }: RegExp): Term {
  const tokens = (source.match(unicode ? UNICODE_TOKEN : TOKEN) ?? []).values()

  /** Reads up to the closing parenthesis. `openers` are those of the enclosing groups. */
  function group(openers: readonly string[]): Term {
    if (openers.length > MAX_NESTING) throw patternLimit(source, `nests over ${MAX_NESTING} groups`)
    let terms: Term[] = []
    const branches = [terms]
    for (const token of tokens) {
      if (token === ')') break
      const last = terms.at(-1)
      if (token === '|') {
        terms = []
        branches.push(terms)
      } else if (token[0] === '(') terms.push(enclose(token, group([...openers, token]), last))
      else if (last && /^[*+?]|^\{\d/.test(token)) terms[terms.length - 1] = repeat(token, last)
      else terms.push(leaf(token, openers))
    }
    return { kind: 'group', branches }
  }
  return group([])
}

export function isStart(term: Term | undefined): boolean {
  return term?.kind === 'assertion' && term.source === '^'
}

/** The error for a pattern that cannot be run in reasonable time or space. */
export function patternLimit(source: string, problem: string, details?: ErrorDetails): LimitError {
  const shown = source.length > 80 ? `${source.slice(0, 80)}...` : source
  const advice = 'Simplify the pattern in the schema.'
  return new LimitError('pattern', `The pattern /${shown}/ ${problem}`, { advice, ...details })
}

function enclose(opener: string, body: Term, previous: Term | undefined): Term {
  if (!/[=!]$/.test(opener)) return body
  const atStart = previous?.kind === 'lookaround' ? previous.atStart : isStart(previous)
  return { kind: 'lookaround', body, behind: opener[2] === '<', negated: opener.endsWith('!'), atStart }
}

function repeat(quantifier: string, body: Term): Repeat {
  const [low, high] = (quantifier.match(/\d+/g) ?? []).map((count) => Math.min(Number(count), UNBOUNDED))
  const min = low ?? Number(quantifier[0] === '+')
  const max = high ?? (/[*+,]/.test(quantifier) ? UNBOUNDED : (low ?? 1))
  return { kind: 'repeat', body, min, max }
}

function leaf(token: string, openers: readonly string[]): Term {
  // A legacy octal escape such as \1 is taken for a backreference, which errs on the safe side.
  if (/^\\([1-9]|k<)/.test(token)) return { kind: 'backreference', source: token }
  // A backslash stands alone before a "c" that starts no control escape.
  let source = token === '\\' ? '\\\\' : token
  // Flags, as in (?i:...), move to the leaves.
  for (const opener of openers.toReversed()) if (/^..[a-z-]+:/.test(opener)) source = `${opener}${source})`
  return { kind: /^([$^]|\\[bB])$/.test(token) ? 'assertion' : 'character', source }
}
