import { Client as Ketting } from 'ketting'
import { request } from 'undici'
import { createClient } from '../../dist/index.js'
import { BodyLinks } from '../../dist/links/body-links.js'
import { chooseFormats } from '../../dist/links/formats/choose-formats.js'
import { LinkContext } from '../../dist/links/link-context.js'
import { Place } from '../../dist/validator/evaluate/place.js'
import { CATALOGUE_URL, catalogueText, countHrefs } from '../support/catalogue.js'
import { race, repeated } from '../support/race.js'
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

const TIMES = 30
const products = JSON.parse(catalogueText(1000)).products.map((product) => ({
  ...product,
  _links: {
    self: { href: `/${product.kind}/${product.id}` },
    author: { href: `/makers/${product.makerId}` },
  },
}))
const text = JSON.stringify({ _embedded: { item: products } })
const page = JSON.parse(text)
const formats = chooseFormats()

// What resource.links({ deep: true }) does, without the request before it.
const allLinks = () =>
  new BodyLinks(
    new Place(page),
    new LinkContext(CATALOGUE_URL),
    () => 'application/hal+json',
    formats,
  ).links()

const times = await race({
  'JSON.parse': repeated(TIMES, () => JSON.parse(text)._embedded.item.length === 1000),
  'read and resolve all': repeated(TIMES, () => countHrefs(allLinks()) === 3000),
})
ratios(times, 'JSON.parse', TIMES)
goal(
  '3,000 HAL links of 1,000 items, against JSON.parse',
  times['read and resolve all'] / times['JSON.parse'],
  {
    atMost: 2,
  },
)
