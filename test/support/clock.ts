import { setImmediate as nextTurn, setTimeout as pause } from 'node:timers/promises'
import { onTestFinished, TestRunner, vi } from 'vitest'

/** A time-out or lease that no test lasts long enough to reach, unless it calls `controlLongTimers`. */
export const HOUR = 3_600_000

/**
 * Resolves with the first truthy result of `check`, for a state that has no event to wait for.
 * Unlike `vi.waitFor` and `expect.poll`, it has no deadline but the test's own, and moves no fake clock.
 */
export async function until(check) {
  const signal = TestRunner.getCurrentTest()?.context.signal
  for (;;) {
    const result = await check()
    if (result) return result
    await pause(5, undefined, { signal })
  }
}

/** Lets the event loop go round, so that other work gets ahead. */
export async function turns(count) {
  for (let turn = 0; turn < count; turn++) await nextTurn()
}

/**
 * Puts timers of a quarter of an hour or more in the test's hands. Shorter ones stay real: undici keeps one timer
 * for the whole process, which would never fire again if it were made by `vi.useFakeTimers`.
 * `currentOwner` labels each timer as it is set, so that time can pass for one piece of work alone.
 */
export function controlLongTimers(currentOwner = () => undefined) {
  const timers = new Map()
  const { setTimeout, setInterval, clearTimeout } = globalThis
  const watching =
    (start, repeats) =>
    (action, delay, ...args) => {
      const handle = start(action, delay, ...args)
      if (delay >= HOUR / 4)
        timers.set(handle, {
          fire: () => action(...args),
          delay,
          left: delay,
          repeats,
          owner: currentOwner(),
        })
      return handle
    }
  const clear = (handle) => {
    timers.delete(handle)
    clearTimeout(handle)
  }
  vi.stubGlobal('setTimeout', watching(setTimeout, false))
  vi.stubGlobal('setInterval', watching(setInterval, true))
  vi.stubGlobal('clearTimeout', clear)
  vi.stubGlobal('clearInterval', clear)
  onTestFinished(() => void vi.unstubAllGlobals())
  return {
    /** The milliseconds that each timer has left. */
    pending: () => [...timers.values()].map(({ left }) => left),
    /** Moves on the timers of one owner, or all. Each fires at most once. */
    pass(milliseconds, owner) {
      for (const [handle, timer] of [...timers]) {
        if (!timers.has(handle) || (owner !== undefined && owner !== timer.owner)) continue
        timer.left -= milliseconds
        if (timer.left > 0) continue
        if (timer.repeats) timer.left = timer.delay
        else clear(handle)
        timer.fire()
      }
    },
  }
}
