/** The longest delay that `setTimeout` takes; a longer one would fire at once. */
const MAX_DELAY = 2 ** 31 - 1

/** Ends one short piece of work early. An AbortController would cost several times as much. */
export class Cancellation {
  #deadline: number
  #timeoutError: (() => unknown) | undefined
  #timer: ReturnType<typeof setTimeout> | undefined
  #pauses = 0
  #pausedAt = 0
  /** Those that wait for this work, and whose timeouts therefore pause with its own. */
  #dependents: Cancellation[] | undefined
  #outcome: { readonly reason: unknown } | undefined
  readonly #listeners: ((reason: unknown) => void)[] = []

  constructor(deadline: number) {
    this.#deadline = deadline
  }

  /** When the work times out, on the clock of `performance.now()`. It moves on while the timeout is paused. */
  get deadline(): number {
    return this.#pauses === 0 ? this.#deadline : this.#deadline + performance.now() - this.#pausedAt
  }

  /** Cancels the work with this error in `milliseconds`, pauses apart, unless `clearTimeout` is called first. */
  setTimeout(error: () => unknown, milliseconds: number): void {
    this.#timeoutError = error
    this.#timer = startTimer(() => this.cancel(error()), milliseconds)
  }

  clearTimeout(): void {
    this.#timeoutError = undefined
    clearTimeout(this.#timer)
  }

  /** The time until `resumeTimeout` does not count. */
  pauseTimeout(): void {
    if (this.#pauses++ > 0) return
    this.#pausedAt = performance.now()
    clearTimeout(this.#timer)
    for (const dependent of this.#dependents ?? []) dependent.pauseTimeout()
  }

  resumeTimeout(): void {
    if (--this.#pauses > 0) return
    const left = this.#deadline - this.#pausedAt
    this.#deadline = performance.now() + left
    if (this.#timeoutError !== undefined) this.setTimeout(this.#timeoutError, Math.max(left, 0))
    for (const dependent of this.#dependents ?? []) dependent.resumeTimeout()
  }

  /** Has this timeout pause whenever that of `work` does. */
  pauseWith(work: Cancellation): void {
    work.#dependents ??= []
    work.#dependents.push(this)
    if (work.#pauses > 0) this.pauseTimeout()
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

  toSignal(): AbortSignal {
    const controller = new AbortController()
    this.onCancel((reason) => controller.abort(reason))
    return controller.signal
  }
}

function startTimer(action: () => void, milliseconds: number): ReturnType<typeof setTimeout> {
  return setTimeout(action, Math.min(milliseconds, MAX_DELAY))
}

/** Rejects with the signal's reason as soon as that aborts. */
export function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = startTimer(() => {
      stopListening()
      resolve()
    }, milliseconds)
    const stopListening = onAbort(signal, (reason) => {
      clearTimeout(timer)
      reject(reason)
    })
  })
}

type AbortListener = (reason: unknown) => void

interface Relay extends EventListenerObject {
  readonly listeners: Set<AbortListener>
}

const RELAY = Symbol('hypernav.relay')

/**
 * Calls `listener` when a signal aborts, or now if it has, unless the returned function was called first.
 * Node warns of a leak beyond ten listeners, so all share one, which is kept on the signal.
 */
export function onAbort(signal: AbortSignal & { [RELAY]?: Relay }, listener: AbortListener): () => void {
  if (signal.aborted) {
    listener(signal.reason)
    return () => undefined
  }
  const relay = signal[RELAY] ?? relayOf(signal)
  // V8 keeps a deleted entry of a busy Set alive for a while. Through `listener`, that would hold a whole response.
  let current: AbortListener | undefined = listener
  const forward: AbortListener = (reason) => current?.(reason)
  if (relay.listeners.add(forward).size === 1) signal.addEventListener('abort', relay, { once: true })
  return () => {
    current = undefined
    relay.listeners.delete(forward)
    if (relay.listeners.size === 0) signal.removeEventListener('abort', relay)
  }
}

function relayOf(signal: AbortSignal): Relay {
  const listeners = new Set<AbortListener>()
  const handleEvent = (): void => {
    for (const listener of listeners) listener(signal.reason)
    listeners.clear()
  }
  const relay = { listeners, handleEvent }
  Reflect.defineProperty(signal, RELAY, { value: relay })
  return relay
}
