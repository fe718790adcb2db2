import { againstAjv } from '../support/against-ajv.js'
import { geometricMean, race } from '../support/race.js'
import { goal } from '../support/report.js'
import { compilers } from '../support/validators.js'

const ROUNDS = { rounds: 7, warmUp: 2 }

const ratios = await againstAjv(({ text, instances, able }) => {
  const firstResult = (name) => {
    // A new copy for each round, so that nothing can be remembered by the object.
    const copies = Array.from({ length: ROUNDS.rounds + ROUNDS.warmUp }, () => JSON.parse(text))
    return async (round) => (await compilers[name](copies[round]))(instances[0])
  }
  return race(Object.fromEntries(Object.keys(able).map((name) => [name, firstResult(name)])), ROUNDS)
})
goal('compile and first result against ajv, geometric mean', geometricMean(ratios), { atMost: 0.06 })
