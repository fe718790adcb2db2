import { hashText } from '../../json/fingerprint.js'
import { toRegExp } from '../../validator/patterns/compile-pattern.js'
import { parsePattern, type Term } from '../../validator/patterns/syntax.js'

/** What a text must match, and how long it may be. */
export interface TextRules {
  readonly patterns: readonly string[]
  readonly minLength: number
  readonly maxLength: number
}

const SAMPLES = 100
/** How many of the samples are also spliced into the model. */
const SPLICED_SAMPLES = 6
const MAX_SAMPLE_STEPS = 20_000
const BLOCK_SIZE = 0x400
/** The characters that read best, in order. */
const PREFERRED = [/[a-z]/, /[\dA-Za-z]/, /[!-~]/, /[\p{L}\p{N}]/u, /\P{C}/u]

/**
 * Texts that may satisfy the rules; the caller checks each. `model` is a valid text of the wanted format, or empty.
 * The texts stay close to it, so "ada@example.com" and `@corp\.test$` give "ada@corp.test".
 */
export function* textsMatching(rules: TextRules, model: string, seed: number): Generator<string> {
  const { patterns, minLength, maxLength } = rules
  const samplers = patterns.map((pattern) => new PatternSampler(toRegExp(pattern), seed))
  const models = new Set([model.padEnd(minLength, 'x'), model.padStart(minLength, 'x')])
  for (let attempt = 0; attempt < (patterns.length > 0 ? SAMPLES : 1); attempt++) {
    const length = Math.min(Math.max(minLength, model.length || 8) + Math.floor(attempt / 6), maxLength)
    const samples = samplers.map((sampler) => sampler.sample(length, attempt % 4 < 3 ? model : '', attempt))
    const [sample = '', ...others] = attempt % 2 === 0 ? samples : samples.reverse()
    if (model === '') yield sample
    for (const each of attempt < SPLICED_SAMPLES ? models : []) {
      const ending = others.join('')
      for (const text of splices(sample, each)) yield* new Set([text + ending, overwriteEnd(text, ending)])
    }
    if (model !== '') yield sample
  }
}

function overwriteEnd(text: string, ending: string): string {
  return text.slice(0, Math.max(0, text.length - ending.length)) + ending
}

/** The model with a piece in place of its start, of its end or of its middle. */
function* splices(piece: string, model: string): Generator<string> {
  const cuts = Array.from({ length: model.length + 1 }, (_, index) => index)
  const wordStarts = [...model.matchAll(/\b\w/g)].map(({ index }) => index).reverse()
  for (const cut of [...wordStarts, ...cuts]) yield piece + model.slice(cut)
  for (const cut of cuts.reverse()) {
    const start = model.slice(0, cut) + piece
    yield* [start, start + model.slice(cut + piece.length), start + model.slice(cut)]
  }
}

/** What one position of a pattern allows, and which of that is of each of the `PREFERRED` kinds. */
interface AllowedCharacters {
  readonly all: readonly string[]
  readonly preferred: readonly (readonly string[])[]
}

/** Makes random texts from a pattern's parts. It ignores lookarounds and guesses backreferences, so a text may not match. */
class PatternSampler {
  readonly #root: Term
  readonly #characters = new Map<string, AllowedCharacters>()
  #draws = 0
  /** The length of the last sample, less its optional repetitions. The next gets as many as it takes to fill up. */
  #baseLength = 0

  constructor(
    readonly regExp: RegExp,
    readonly seed: number,
  ) {
    this.#root = parsePattern(regExp)
  }

  /** Where the pattern allows it, the text has the character that `model` has at that position. */
  sample(length: number, model: string, attempt: number): string {
    const text: string[] = []
    const groups: string[][] = []
    const given = Math.max(0, length - this.#baseLength)
    let spare = given
    let steps = 0
    const write = (term: Term): void => {
      if (++steps + text.length > MAX_SAMPLE_STEPS) return
      if (term.kind === 'group') {
        const start = text.length
        this.#pick(term.branches)?.forEach(write)
        groups.push(text.slice(start))
      }
      if (term.kind === 'backreference') text.push(...(this.#pick(groups) ?? []))
      if (term.kind === 'character') text.push(this.#character(term.source, model[text.length], attempt))
      if (term.kind !== 'repeat') return
      const most = Math.min(term.max - term.min, spare)
      const extra = attempt % 3 === 1 ? most : this.#draw(most + 1)
      spare -= extra
      for (let count = term.min + extra; count > 0 && steps < MAX_SAMPLE_STEPS; count--) write(term.body)
    }
    write(this.#root)
    this.#baseLength = text.length - (given - spare)
    return text.join('')
  }

  #character(source: string, ofModel: string | undefined, attempt: number): string {
    const { all, preferred } = this.#characters.get(source) ?? this.#readCharacters(source)
    if (ofModel !== undefined && all.includes(ofModel)) return ofModel
    // Later attempts mix in digits and signs, which a lookahead or a format may ask for.
    const kinds = preferred.slice(Math.min(2, Math.floor(attempt / 10)))
    return this.#pick(kinds.find(({ length }) => length > 0) ?? all) ?? ''
  }

  #readCharacters(source: string): AllowedCharacters {
    const all = charactersOf(new RegExp(source, `g${this.regExp.flags}`))
    const allowed = { all, preferred: PREFERRED.map((kind) => all.filter((each) => kind.test(each))) }
    this.#characters.set(source, allowed)
    return allowed
  }

  #pick<Item>(items: readonly Item[]): Item | undefined {
    return items[this.#draw(items.length)]
  }

  /** A whole number below the limit, which depends only on the seed and on how many were drawn before. */
  #draw(limit: number): number {
    return (Math.imul(hashText(`${this.#draws++} ${this.seed} .`), 0x9e3779b1) >>> 8) % limit
  }
}

/** What a one-character pattern matches in ASCII, or else in the first block of Unicode where it matches anything. */
function charactersOf(regExp: RegExp): string[] {
  for (let start = 0, end = 0x80; end <= 0x110000; start = end, end += BLOCK_SIZE - (end % BLOCK_SIZE)) {
    const block = String.fromCodePoint(...Array.from({ length: end - start }, (_, index) => start + index))
    const found = block.match(regExp)
    if (found !== null) return found
  }
  return []
}
