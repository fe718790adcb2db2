import { STEPS, type StepBudget } from '../evaluate/step-budget.js'
import type { Automaton, State } from './automaton.js'

type CharacterState = Extract<State, { kind: 'character' }>

/** Where all the paths of a search are at one position: a state of the deterministic automaton. */
interface StateSet {
  readonly readers: readonly CharacterState[]
  readonly matches: boolean
  /** If the set is remembered: those that are known to follow it, by character. */
  readonly next: (StateSet | undefined)[] | undefined
}

/** Whether a lookaround's body matches at a position of the text that is being searched. */
type Lookarounds = (body: Automaton, position: number) => boolean

/** Bounds what one automaton remembers, in states and transitions. Beyond it, each step is worked out anew. */
const MAX_REMEMBERED = 50_000
/** Remembering pays only once this many positions have been worked out. */
const WARM_UP = 64

/**
 * Runs an automaton for one evaluation. All paths advance together and meet in each state once, so the time is
 * at most states x characters. Steps are remembered, so an ordinary pattern soon takes one for each character.
 * RE2 and its ports would not do: they lack lookarounds, which real schemas use.
 */
export class Search {
  readonly #automaton: Automaton
  readonly #unicode: boolean
  readonly #budget: StepBudget
  readonly #bodies = new Map<Automaton, Search>()
  readonly #sets = new Map<string, StateSet>()
  /** For each state, the last round in which it was reached. */
  readonly #reached: Float64Array
  /** Stands before the first character of every text. */
  readonly #origin: StateSet = { readers: [], matches: false, next: [] }
  #round = 0
  #remembered = 0

  constructor(automaton: Automaton, unicode: boolean, budget: StepBudget) {
    this.#automaton = automaton
    this.#unicode = unicode
    this.#budget = budget
    this.#reached = new Float64Array(automaton.size)
  }

  /** Whether the automaton matches anywhere in `text`. */
  test(text: string): boolean {
    let known: Map<Automaton, Uint8Array> | undefined
    const holds: Lookarounds = (body, position) => {
      known ??= new Map()
      let ends = known.get(body)
      if (ends === undefined) {
        this.#budget.charge(1 + text.length * STEPS.character)
        ends = new Uint8Array(text.length + 1)
        known.set(body, ends)
        const search = this.#bodies.get(body) ?? new Search(body, this.#unicode, this.#budget)
        this.#bodies.set(body, search)
        search.#scan(text, holds, ends)
      }
      return ends[position] === 1
    }
    return this.#scan(text, holds)
  }

  /** Stops at the first match or, given `ends`, marks every position at which one ends. */
  #scan(text: string, holds: Lookarounds, ends?: Uint8Array): boolean {
    const { backward, anchored } = this.#automaton
    const direction = backward ? -1 : 1
    const first = backward ? text.length : 0
    const last = text.length - first
    let position = first
    let set = this.#origin
    for (let code = 0; ; ) {
      // `^` and `$` hold only at the ends, so the first step is kept under `#origin`, and the last under an odd key.
      const key = position === last ? code * 2 + 1 : code * 2
      set = set.next?.[key] ?? this.#step(set, code, key, text, position, holds)
      if (set.matches) {
        if (ends === undefined) break
        ends[position] = 1
      }
      if (position === last || (anchored && set.readers.length === 0)) break
      code = text.charCodeAt(backward ? position - 1 : position)
      if (code >= 0xd800 && this.#unicode) {
        const pair = text.codePointAt(backward ? position - 2 : position) ?? 0
        if (pair > 0xffff) code = pair
      }
      position += code > 0xffff ? 2 * direction : direction
    }
    this.#budget.charge(STEPS.member + Math.abs(position - first) * STEPS.character)
    return set.matches
  }

  /** The set at `position`, which is reached by reading `code`. */
  #step(
    from: StateSet,
    code: number,
    key: number,
    text: string,
    position: number,
    holds: Lookarounds,
  ): StateSet {
    const round = ++this.#round
    const pending: State[] = [this.#automaton.start]
    for (const reader of from.readers) if (reader.accepts(code)) pending.push(reader.next)
    const readers: CharacterState[] = []
    let matches = false
    let dependsOnText = false
    let visits = 0
    for (let state = pending.pop(); state; state = pending.pop()) {
      visits++
      if (this.#reached[state.id] === round) continue
      this.#reached[state.id] = round
      if (state.kind === 'character') readers.push(state)
      else if (state.kind === 'fork') for (const target of state.targets) pending.push(target)
      else if (state.kind === 'edge') {
        if (position === (state.isEnd ? text.length : 0)) pending.push(state.next)
      } else if (state.kind === 'assertion') {
        dependsOnText = true
        state.sticky.lastIndex = position
        if (state.sticky.test(text)) pending.push(state.next)
      } else if (state.kind === 'lookaround') {
        dependsOnText = true
        if (holds(state.body, position) !== state.negated) pending.push(state.next)
      } else matches = true
    }
    this.#budget.charge(visits * STEPS.state)
    if (dependsOnText || round < WARM_UP || this.#remembered > MAX_REMEMBERED) {
      return { readers, matches, next: undefined }
    }
    const set = this.#remember(readers, matches)
    if (from.next !== undefined) {
      this.#keep(1)
      from.next[key] = set
    }
    return set
  }

  #remember(readers: CharacterState[], matches: boolean): StateSet {
    this.#budget.charge(1 + readers.length * STEPS.member)
    const name = `${matches}${readers.map(({ id }) => id).sort((left, right) => left - right)}`
    let set = this.#sets.get(name)
    if (set === undefined) {
      this.#keep(2 * STEPS.kept + readers.length)
      set = { readers, matches, next: [] }
      this.#sets.set(name, set)
    }
    return set
  }

  #keep(size: number): void {
    this.#remembered += size
    this.#budget.charge(size)
  }
}
