import { deepStrictEqual } from 'node:assert'

export const median = (numbers) => numbers.toSorted((left, right) => left - right)[numbers.length >> 1]

export const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length)

/**
 * Runs the contenders in turn, round after round, and gives the median milliseconds of each.
 * Each returns a summary of its work, and all summaries must be equal.
 */
export async function race(contenders, { rounds = 11, warmUp = 3 } = {}) {
  const names = Object.keys(contenders)
  const times = new Map(names.map((name) => [name, []]))
  for (let round = -warmUp; round < rounds; round++) {
    const summaries = []
    // The order rotates, so that nobody always inherits the same neighbour's garbage.
    for (const name of names.map((_, index) => names[(index + round + warmUp) % names.length])) {
      const start = performance.now()
      summaries.push(await contenders[name](round + warmUp))
      if (round >= 0) times.get(name).push(performance.now() - start)
      deepStrictEqual(summaries.at(-1), summaries[0], `${name} did other work than the rest`)
    }
  }
  return Object.fromEntries(names.map((name) => [name, median(times.get(name))]))
}

/** Repeats synchronous work, for what is too quick to time once. */
export const repeated = (count, work) => () => {
  let summary
  for (let done = 0; done < count; done++) summary = work()
  return summary
}

export function heapUsed() {
  globalThis.gc()
  globalThis.gc()
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return heapUsed + arrayBuffers
}
