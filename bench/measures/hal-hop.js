import { Client as Ketting } from 'ketting'
import { request } from 'undici'
import { createClient } from '../../dist/index.js'
import { race } from '../support/race.js'
import { goal, ratios } from '../support/report.js'
import { startServer } from '../support/start-server.js'

const HOPS = 1500
const BASELINE = 'undici.request + JSON.parse'
const { origin, stop } = await startServer('chain-server.js', ['--without-schema'])
const startOf = (round) => `${origin}/articles/${round * HOPS}`

async function walk(start) {
  let article = await start.get()
  for (let hop = 1; hop < HOPS; hop++) article = await article.follow('next').get()
  return article
}

const client = createClient()
const get = async (url) => JSON.parse(await (await request(url)).body.text())
const hops = await race(
  {
    async [BASELINE](round) {
      let article = await get(startOf(round))
      for (let hop = 1; hop < HOPS; hop++) article = await get(origin + article._links.next.href)
      return article.id
    },
    async hypernav(round) {
      const last = await walk(client.go(startOf(round)))
      return last.link('next').source === 'hal' && !last.fromCache && last.data.id
    },
    ketting: async (round) => (await walk(new Ketting(startOf(round)).go())).data.id,
  },
  { rounds: 21 },
)
stop()
ratios(hops, BASELINE, HOPS)
goal(`an uncached HAL hop, against ${BASELINE}`, hops.hypernav / hops[BASELINE], { atMost: 1.3 })
