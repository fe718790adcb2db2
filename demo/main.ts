import { parseArgs } from 'node:util'
import { startBookshop } from './bookshop/server.js'
import { toolsTour } from './tools-tour.js'
import { tour } from './tour.js'

const { values } = parseArgs({ options: { serve: { type: 'boolean' }, port: { type: 'string' } } })
const shop = await startBookshop({ port: Number(values.port ?? 0) })
console.log(`The bookshop is at ${shop.url}/`)

if (values.serve) {
  console.log('Stop it with Ctrl-C.')
} else {
  try {
    await tour(shop.url)
    await toolsTour(shop.url)
  } finally {
    await shop.close()
  }
}
