import { createClient } from '../../dist/index.js'
import { heapUsed } from '../support/race.js'
import { figure, goal } from '../support/report.js'
import { startServer } from '../support/start-server.js'

const RESOURCES = 200_000
const SAMPLES = 10
const { origin, stop } = await startServer('chain-server.js')

const megabytes = []
let article = await createClient().go(`${origin}/articles/0`).get()
while (article.data.id < RESOURCES) {
  article = await article.follow('next').get()
  if (article.data.id % (RESOURCES / SAMPLES) === 0) megabytes.push(heapUsed() / 1e6)
}
stop()

console.log(`       MB after each ${RESOURCES / SAMPLES}: ${megabytes.map(figure).join(' ')}`)
goal('heap after 200,000 resources, against that after 20,000', megabytes.at(-1) / megabytes[0], {
  atMost: 1.05,
})
