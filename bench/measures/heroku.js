import { readFileSync } from 'node:fs'
import { SchemaRegistry } from '../../dist/validator/index.js'
import { dataPath } from '../support/data.js'
import { race } from '../support/race.js'
import { goal, ratios } from '../support/report.js'

const text = readFileSync(dataPath('schemas/heroku/schema.json'), 'utf8')
const app = JSON.parse(readFileSync(dataPath('schemas/heroku/recorded/app.json'), 'utf8'))

const times = await race(
  {
    'JSON.parse': () => 'definitions' in JSON.parse(text),
    async hypernav() {
      const schema = await new SchemaRegistry()
        .add(JSON.parse(text))
        .compile('http://api.heroku.com/schema#/definitions/app')
      return schema.validate(app).valid
    },
  },
  { rounds: 21 },
)
ratios(times, 'JSON.parse')
goal(
  "Heroku's schema from text to the first validated app, against JSON.parse",
  times.hypernav / times['JSON.parse'],
  { atMost: 10 },
)
