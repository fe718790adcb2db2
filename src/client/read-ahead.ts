import { scopedSignal } from './abortable.js'

/**
 * Maps items to results in order, with up to `ahead` more under way than the one being waited for.
 * When the consumer stops, or one fails, the rest are aborted.
 */
export async function* readAhead<Item, Result>(
  items: Iterable<Item>,
  ahead: number,
  outerSignal: AbortSignal | undefined,
  start: (item: Item, signal: AbortSignal) => Promise<Result>,
): AsyncGenerator<Result, void, undefined> {
  const { signal, end } = scopedSignal(outerSignal)
  const running: Promise<Result>[] = []
  try {
    for (const item of items) {
      const result = start(item, signal)
      // A failure is reported in its turn, or not at all if the consumer has left by then.
      result.catch(() => undefined)
      if (running.push(result) > ahead) yield* running.splice(0, 1)
      signal.throwIfAborted()
    }
    for (const result of running) {
      yield result
      signal.throwIfAborted()
    }
  } finally {
    end()
  }
}
