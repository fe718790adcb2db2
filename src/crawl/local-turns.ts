import type { Turns } from './frontier.js'

/** Timers fire late. A turn that is taken no later than this does not put off the next. */
export const TIMER_SLACK = 4

/** The turns of one process. */
export class LocalTurns implements Turns {
  readonly #next = new Map<string, number>()

  claim(origin: string, gap: number): number {
    const now = performance.now()
    const due = this.#next.get(origin) ?? -Infinity
    if (due > now) return Math.ceil(due - now)
    if (gap > 0) this.#next.set(origin, (now - due < TIMER_SLACK ? due : now) + gap)
    return 0
  }

  pause(origin: string, duration: number): void {
    this.#next.set(origin, Math.max(this.#next.get(origin) ?? 0, performance.now() + duration))
  }
}
