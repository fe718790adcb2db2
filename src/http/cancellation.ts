/** The longest delay that `setTimeout` takes; a longer one would fire at once. */
const MAX_DELAY = 2 ** 31 - 1

/** Ends one short piece of work early. An AbortController would cost several times as much. */
export class Cancellation {
  /** When the work times out, on the clock of `performance.now()`. */
  readonly deadline: number
  #outcome: { readonly reason: unknown } | undefined
  readonly #listeners: ((reason: unknown) => void)[] = []

  constructor(deadline: number) {
    this.deadline = deadline
  }

  cancel(reason: unknown): void {
    if (this.#outcome !== undefined) return
    this.#outcome = { reason }
    for (const listener of this.#listeners) listener(reason)
  }

  throwIfCancelled(): void {
    if (this.#outcome !== undefined) throw this.#outcome.reason
  }

  /** Calls `listener` on cancellation, or now if that has happened. */
  onCancel(listener: (reason: unknown) => void): void {
    if (this.#outcome === undefined) this.#listeners.push(listener)
    else listener(this.#outcome.reason)
  }

  /** Waits for work that may not heed cancellation, such as the caller's own functions. */
  race<Value>(work: Value | Promise<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      this.onCancel(reject)
      Promise.resolve(work).then(resolve, reject)
    })
  }

  sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = startTimer(resolve, milliseconds)
      this.onCancel((reason) => {
        clearTimeout(timer)
        reject(reason)
      })
    })
  }

  toSignal(): AbortSignal {
    const controller = new AbortController()
    this.onCancel((reason) => controller.abort(reason))
    return controller.signal
  }
}

export function startTimer(action: () => void, milliseconds: number): ReturnType<typeof setTimeout> {
  return setTimeout(action, Math.min(milliseconds, MAX_DELAY))
}

/** Passes aborts on with one listener per signal, since Node warns of a leak beyond ten. */
export class AbortRelay {
  readonly #watched = new WeakMap<AbortSignal, { targets: Set<Cancellation>; listener: () => void }>()

  add(signal: AbortSignal, target: Cancellation): void {
    if (this.#watched.get(signal)?.targets.add(target)) return
    const targets = new Set([target])
    const listener = (): void => {
      for (const each of targets) each.cancel(signal.reason)
    }
    this.#watched.set(signal, { targets, listener })
    signal.addEventListener('abort', listener)
  }

  remove(signal: AbortSignal, target: Cancellation): void {
    const watched = this.#watched.get(signal)
    if (!watched?.targets.delete(target) || watched.targets.size > 0) return
    this.#watched.delete(signal)
    signal.removeEventListener('abort', watched.listener)
  }
}
