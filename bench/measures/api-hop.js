import { request } from 'undici'
import { createClient } from '../../dist/index.js'
import { articleSchema } from '../support/article-schema.js'
import { race } from '../support/race.js'
import { goal, ratios } from '../support/report.js'
import { startServer } from '../support/start-server.js'

const HOPS = 1500
const BASELINE = 'undici.request + JSON.parse'
const { origin, stop } = await startServer('chain-server.js', ['--plain'])
const startOf = (round) => `${origin}/articles/${round * HOPS}`

const item = (operationId, links) => ({
  get: {
    operationId,
    parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'integer' } }],
    responses: {
      200: { description: '', content: { 'application/json': { schema: articleSchema } }, links },
    },
  },
})
const following = { operationId: 'getArticle', parameters: { id: '$response.body#/nextId' } }
const others = Array.from({ length: 200 }, (_, index) => [`/kind-${index}/{id}`, item(`getKind${index}`)])
const api = {
  openapi: '3.0.3',
  servers: [{ url: origin }],
  paths: { ...Object.fromEntries(others), '/articles/{id}': item('getArticle', { following }) },
}

const client = createClient({ api })
const get = async (url) => JSON.parse(await (await request(url)).body.text())
const times = await race(
  {
    async [BASELINE](round) {
      let article = await get(startOf(round))
      for (let hop = 1; hop < HOPS; hop++) article = await get(`${origin}/articles/${article.nextId}`)
      return article.id
    },
    async hypernav(round) {
      let article = await client.go(startOf(round)).get()
      for (let hop = 1; hop < HOPS; hop++) article = await article.follow('following').get()
      return article.valid && article.schemas.length === 1 && !article.fromCache && article.data.id
    },
  },
  { rounds: 21 },
)
stop()
ratios(times, BASELINE, HOPS)
goal(`an uncached hop under \`api\`, against ${BASELINE}`, times.hypernav / times[BASELINE], { atMost: 1.4 })
