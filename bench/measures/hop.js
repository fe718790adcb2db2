import { promisify } from 'node:util'
import { Client as Ketting } from 'ketting'
import traverson from 'traverson'
import { request } from 'undici'
import { createClient } from '../../dist/index.js'
import { race } from '../support/race.js'
import { goal, ratios } from '../support/report.js'
import { startServer } from '../support/start-server.js'

const HOPS = 1500
const BASELINE = 'undici.request + JSON.parse'
const { origin, stop } = await startServer('chain-server.js')

// Each round walks its own stretch of the chain, so that no hop is cached.
const startOf = (round) => `${origin}/articles/${round * HOPS}`

const bare = (getText) => async (round) => {
  let article = JSON.parse(await getText(startOf(round)))
  for (let hop = 1; hop < HOPS; hop++) article = JSON.parse(await getText(article.next))
  return article.id
}

async function walk(start) {
  let article = await start.get()
  for (let hop = 1; hop < HOPS; hop++) article = await article.follow('next').get()
  return article
}

const isChecked = ({ valid, schemas, fromCache }) => valid && schemas.length === 1 && !fromCache

// Like the peers, `client` keeps its connection from round to round.
const client = createClient()
const contenders = {
  [BASELINE]: bare(async (url) => (await request(url)).body.text()),
  async hypernav(round) {
    const last = await walk(client.go(startOf(round)))
    return isChecked(last) && last.data.id
  },
  async 'hypernav, a new client'(round) {
    const fresh = createClient()
    const last = await walk(fresh.go(startOf(round)))
    await fresh.close()
    return isChecked(last) && last.data.id
  },
  'fetch + JSON.parse': bare(async (url) => (await fetch(url)).text()),
  async traverson(round) {
    const rels = Array(HOPS - 1).fill('next')
    const builder = traverson.from(startOf(round)).json().follow(rels)
    return (await promisify(builder.getResource).call(builder)).id
  },
  ketting: async (round) => (await walk(new Ketting(startOf(round)).go())).data.id,
}
const times = await race(contenders, { rounds: 21 })
stop()

ratios(times, BASELINE, HOPS)
goal(`an uncached hop, against ${BASELINE}`, times.hypernav / times[BASELINE], { atMost: 1.15 })
goal('the same with a new client', times['hypernav, a new client'] / times[BASELINE], { atMost: 1.3 })
