import { strictEqual } from 'node:assert'
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { median } from '../support/race.js'
import { goal, ratios } from '../support/report.js'
import { startServer } from '../support/start-server.js'

const [SMALL, LARGE] = [10_000, 100_000]
const ROUNDS = 3
const { origin, stop } = await startServer('library-server.js')

async function measure(crawler, size) {
  const child = fork(
    new URL('../support/crawlers.js', import.meta.url),
    [crawler, `${origin}/${size}/pages/0`],
    { execArgv: [] },
  )
  const [result] = await Promise.race([once(child, 'message'), once(child, 'close')])
  strictEqual(result?.count, size, `${crawler} did not visit every resource`)
  return result
}

// The first crawl warms the server up.
await measure('bare', SMALL)
const [bare, large, small] = [[], [], []]
for (let round = 0; round < ROUNDS; round++) {
  bare.push(await measure('bare', LARGE))
  large.push(await measure('hypernav', LARGE))
  small.push(await measure('hypernav', SMALL))
}
stop()

const time = (results) => median(results.map((result) => result.time))
ratios(
  { 'undici.request + JSON.parse': time(bare), hypernav: time(large) },
  'undici.request + JSON.parse',
  LARGE,
)
goal('throughput over 100,000 resources, against undici.request + JSON.parse', time(bare) / time(large), {
  atLeast: 0.7,
})
goal('peak resident MB', Math.max(...large.map(({ megabytes }) => megabytes)), { atMost: 300 })
goal('time for 100,000 resources, against that for 10,000', time(large) / time(small), { atMost: 12 })
