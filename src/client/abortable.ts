import { onAbort } from '../http/cancellation.js'

/** Stops waiting for shared work when a signal aborts; the work goes on for the others who wait for it. */
export function abortable<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  if (signal === undefined) return work
  return new Promise((resolve, reject) => {
    const stopListening = onAbort(signal, reject)
    work.finally(stopListening).then(resolve, reject)
  })
}

/** A signal that aborts with `outer`, and when the work it is for is over. */
export function scopedSignal(outer: AbortSignal | undefined): { signal: AbortSignal; end(): void } {
  const controller = new AbortController()
  const stopListening = outer && onAbort(outer, (reason) => controller.abort(reason))
  return {
    signal: controller.signal,
    end() {
      stopListening?.()
      controller.abort()
    },
  }
}
