import { Client as Ketting } from 'ketting'
import { createClient } from '../../dist/index.js'
import { race } from '../support/race.js'
import { goal, ratios } from '../support/report.js'
import { startServer } from '../support/start-server.js'

const TIMES = 10_000
const { origin, stop } = await startServer('chain-server.js')

const navigating = (navigate) => async () => {
  let sum = 0
  for (let done = 0; done < TIMES; done++) sum += (await navigate()).data.id
  return sum
}
const ketting = new Ketting(origin)
const client = createClient({ baseUrl: origin })
const contenders = {
  ketting: navigating(async () => (await ketting.go('/articles/1').follow('next')).get()),
  hypernav: navigating(() => client.go('/articles/1').follow('next').get()),
}
for (const navigate of Object.values(contenders)) await navigate()
// With the server gone, nothing can pass for cached that is not.
stop()
const times = await race(contenders)

ratios(times, 'ketting', TIMES)
goal('a cached go().follow().get(), against ketting', times.hypernav / times.ketting, { atMost: 0.5 })
