import { onAbort, startTimer } from '../http/cancellation.js'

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
