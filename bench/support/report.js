export const figure = (number) => String(Number(number.toPrecision(3)))

/** Prints a result beside its goal. */
export function goal(what, value, { atMost, atLeast }) {
  const isMet = atMost === undefined ? value >= atLeast : value <= atMost
  const bound = atMost === undefined ? `at least ${atLeast}` : `at most ${atMost}`
  console.log(`${isMet ? 'met   ' : 'MISSED'} ${what}: ${figure(value)} (${bound})`)
}

/** Prints each contender's time for one of `count` operations, and its ratio to the baseline's. */
export function ratios(times, baseline, count = 1) {
  for (const [name, time] of Object.entries(times)) {
    const each = `${figure((1000 * time) / count)} µs`
    console.log(`       ${name.padEnd(28)}${each.padStart(12)}${figure(time / times[baseline]).padStart(8)}`)
  }
}
