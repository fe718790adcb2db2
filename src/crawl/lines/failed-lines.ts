import { keyOf } from '../job.js'
import { isTransient } from '../transient-status.js'
import type { Line } from './line.js'

/** These can come with any status: the resource answered, and its schema did not. */
const TRANSIENT_CODES: ReadonlySet<string> = new Set(['network', 'timeout', 'schema-unavailable'])

/** Whether a resource failed for a reason that may have passed by now. */
export function isWorthRetrying({ status, errors }: Line): boolean {
  if (isTransient(status ?? undefined)) return errors.length > 0
  return errors.some(({ code }) => TRANSIENT_CODES.has(code))
}

/** The requests that a line answers, the first of them being the one that a link asked for. */
export function keysOf({ url, range, redirects = [] }: Line): string[] {
  return [...redirects, url].map((each) => keyOf({ url: each, range }))
}

/** The lines of an earlier run that are worth retrying. Each stands until a newer line takes its place. */
export class FailedLines {
  /** Each with its number in the file. */
  readonly #numbers = new Map<Line, number>()
  readonly #byKey = new Map<string, Line>()
  readonly #onDrop: (number: number) => void

  constructor(onDrop: (number: number) => void) {
    this.#onDrop = onDrop
  }

  get lines(): Line[] {
    return [...this.#numbers.keys()]
  }

  add(line: Line, number: number): void {
    this.#numbers.set(line, number)
    for (const key of keysOf(line)) this.#byKey.set(key, line)
  }

  /** Drops the lines for the requests that this one answers. */
  dropAnsweredBy(line: Line): void {
    if (this.#numbers.size === 0) return
    for (const key of keysOf(line)) {
      const failed = this.#byKey.get(key)
      const number = failed && this.#numbers.get(failed)
      if (failed === undefined || number === undefined) continue
      this.#numbers.delete(failed)
      this.#onDrop(number)
    }
  }
}
