import { readFileSync } from 'node:fs'
import { createClient } from '../../dist/index.js'
import { dataPath } from '../support/data.js'
import { race } from '../support/race.js'
import { goal, ratios } from '../support/report.js'

const text = readFileSync(dataPath('openapi/twilio/twilio_api_v2010.json'), 'utf8')
const sid = `AC${'0'.repeat(32)}`
const fetch = async () => Response.json({ sid, status: 'active', friendly_name: null })

const times = await race(
  {
    'JSON.parse': () => 'paths' in JSON.parse(text),
    async hypernav() {
      const client = createClient({ api: JSON.parse(text), apiRoot: 'http://127.0.0.1', fetch })
      const { valid, schemas } = await client.go(`/2010-04-01/Accounts/${sid}.json`).get()
      return valid && schemas.length === 1
    },
  },
  { rounds: 21 },
)
ratios(times, 'JSON.parse')
goal(
  "Twilio's OpenAPI document from text to the first validated answer, against JSON.parse",
  times.hypernav / times['JSON.parse'],
  { atMost: 10 },
)
