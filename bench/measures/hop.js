import { promisify } from 'node:util'
import { Client as Ketting } from 'ketting'
import traverson from 'traverson'
import { request } from 'undici'
import { createClient } from '../../dist/index.js'
import { race } from '../support/race.js'
import { goal, ratios } from '../support/report.js'
import { startServer } from '../support/start-server.js'

const HOPS = 1500
const { origin, stop } = await startServer('chain-server.js')
const start = `${origin}/articles/0`

const bare = (getText) => async () => {
  let article = JSON.parse(await getText(start))
  for (let hop = 1; hop < HOPS; hop++) article = JSON.parse(await getText(article.next))
  return article.id
}

// Each round has a new client, so that no hop is cached and the schema is fetched and compiled again.
const times = await race({
  'undici.request + JSON.parse': bare(async (url) => (await request(url)).body.text()),
  async hypernav() {
    const client = createClient()
    let article = await client.go(start).get()
    for (let hop = 1; hop < HOPS; hop++) article = await article.follow('next').get()
    await client.close()
    return article.valid && article.schemas.length === 1 && article.data.id
  },
  'fetch + JSON.parse': bare(async (url) => (await fetch(url)).text()),
  async traverson() {
    const walk = traverson
      .from(start)
      .json()
      .follow(Array(HOPS - 1).fill('next'))
    return (await promisify(walk.getResource).call(walk)).id
  },
  async ketting() {
    let article = await new Ketting(start).go().get()
    for (let hop = 1; hop < HOPS; hop++) article = await article.follow('next').get()
    return article.data.id
  },
})
stop()

ratios(times, 'undici.request + JSON.parse', HOPS)
goal(
  'an uncached hop, against undici.request + JSON.parse',
  times.hypernav / times['undici.request + JSON.parse'],
  { atMost: 1.3 },
)
