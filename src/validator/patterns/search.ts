import type { Automaton, State } from './automaton.js'

type CharacterState = Extract<State, { kind: 'character' }>

/**
 * Whether the automaton matches anywhere in `text`; undefined if finding out takes over `maxSteps`.
 * All paths advance together and meet in each state once, so the time is at most states x characters.
 */
export function search(
  automaton: Automaton,
  text: string,
  unicode: boolean,
  maxSteps: number,
): boolean | undefined {
  const lookarounds = new Map<Automaton, Uint8Array>()
  let steps = 0

  function holdsAt(body: Automaton, position: number): boolean {
    let ends = lookarounds.get(body)
    if (!ends) {
      ends = new Uint8Array(text.length + 1)
      lookarounds.set(body, ends)
      scan(body, ends)
    }
    return ends[position] === 1
  }

  /** The character that is read from `position`, in the given direction. */
  function codeAt(position: number, backward: boolean): number {
    const pair = unicode ? (text.codePointAt(backward ? position - 2 : position) ?? 0) : 0
    return pair > 0xffff ? pair : text.charCodeAt(backward ? position - 1 : position)
  }

  /** Stops at the first match or, given `ends`, marks every position at which one ends. */
  function scan({ start, size, backward }: Automaton, ends?: Uint8Array): boolean {
    const visitedAt = new Int32Array(size).fill(-1)
    const pending: State[] = []
    const readers: CharacterState[] = []
    let position = backward ? text.length : 0
    while (steps <= maxSteps) {
      for (let state: State | undefined = start; state; state = pending.pop()) {
        steps++
        if (visitedAt[state.id] === position) continue
        visitedAt[state.id] = position
        if (state.kind === 'character') readers.push(state)
        else if (state.kind === 'fork') for (const target of state.targets) pending.push(target)
        else if (state.kind === 'assertion') {
          state.sticky.lastIndex = position
          if (state.sticky.test(text)) pending.push(state.next)
        } else if (state.kind === 'lookaround') {
          if (steps <= maxSteps && holdsAt(state.body, position) !== state.negated) pending.push(state.next)
        } else if (ends) ends[position] = 1
        else return true
      }
      if (position === (backward ? 0 : text.length)) break
      const code = codeAt(position, backward)
      for (let reader = readers.pop(); reader; reader = readers.pop()) {
        if (reader.accepts(code)) pending.push(reader.next)
      }
      position += (code > 0xffff ? 2 : 1) * (backward ? -1 : 1)
    }
    return false
  }

  const found = scan(automaton)
  return steps > maxSteps ? undefined : found
}
