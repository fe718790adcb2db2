import { againstAjv } from '../support/against-ajv.js'
import { geometricMean, race, repeated } from '../support/race.js'
import { goal } from '../support/report.js'

const MILLISECONDS_A_ROUND = 15

/** Repeats a pass over the instances for about as long as a round should take; `passes` says how often. */
function calibrated(check, instances) {
  const pass = () => instances.reduce((valid, instance) => valid + Number(check(instance)), 0)
  let passes = 0
  for (const end = performance.now() + 10 * MILLISECONDS_A_ROUND; performance.now() < end; passes++) pass()
  passes = Math.ceil(passes / 10)
  return { run: repeated(passes, pass), passes }
}

const ratios = await againstAjv(async ({ instances, able }) => {
  const entries = Object.entries(able).map(([name, check]) => [name, calibrated(check, instances)])
  const times = await race(Object.fromEntries(entries.map(([name, { run }]) => [name, run])))
  return Object.fromEntries(entries.map(([name, { passes }]) => [name, times[name] / passes]))
})
goal('schema.test against ajv, geometric mean', geometricMean(ratios), { atMost: 0.4 })
goal('schema.test against ajv, worst set', Math.max(...ratios), { atMost: 1.5 })
