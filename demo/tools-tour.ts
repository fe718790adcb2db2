import { readdirSync, readFileSync } from 'node:fs'
import { PassThrough, Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { createClient } from 'hypernav'
import { crawl } from 'hypernav/crawl'
import { mockApi } from 'hypernav/mock'
import { setupServer } from 'msw/node'
import { run } from '../src/cli/run.js'
import type { ShopResource } from './bookshop/shop.js'
import { heading, say, show } from './narration.js'

const BOOKSHOP = new URL('bookshop/', import.meta.url)

/** Shows the tools that are built on the client, with the bookshop at `baseUrl`. */
export async function toolsTour(baseUrl: string): Promise<void> {
  heading('Check the schemas, and a review that breaks them')
  await hypernav('check schemas/shop.json')
  await hypernav('check schemas/new-review.json -', JSON.stringify({ rating: 9, text: 'Too good.' }))

  heading('Navigate with generated types: rels, input and data are checked by the compiler')
  await hypernav('types schemas/shop.json --out shop.d.ts --check')
  const shop = createClient({ baseUrl }).go<ShopResource>('/')
  const { data } = await shop.follow('book', { id: 7 }).follow('author').get()
  say('typed', `${data.name.toUpperCase()} was 30 in ${data.born + 30}`)

  heading('Mock the shop from its schemas alone')
  await useMock()

  heading('Crawl the shop, and find its two faults')
  let visits = 0
  for await (const { url, via, error } of crawl(createClient(), baseUrl)) {
    visits++
    if (error) say('fault', `${url} (${via?.rel} of ${via?.url}): ${error.code}`)
  }
  say('visited', `${visits} resources`)
}

async function useMock(): Promise<void> {
  const baseUrl = 'https://shop.example'
  const folder = new URL('schemas/', BOOKSHOP)
  const read = (name: string): unknown => JSON.parse(readFileSync(new URL(name, folder), 'utf8'))
  const schemas = Object.fromEntries(readdirSync(folder).map((name) => [name, read(name)]))
  const api = await mockApi('shop.json', { baseUrl, schemas })
  const server = setupServer(...api.handlers)
  server.listen({ onUnhandledRequest: 'error' })
  try {
    const book = createClient({ baseUrl }).go<ShopResource>('/').follow('book', { id: 4 })
    show(await book.get())
    show(await book.follow('reviews').submit({ rating: 4, text: 'Convincing.' }))
    say('asked', api.requests.map(({ method, url }) => `${method} ${new URL(url).pathname}`).join(', '))
  } finally {
    server.close()
  }
}

/** Runs the command line in the bookshop's folder, within this process. */
async function hypernav(command: string, input = ''): Promise<void> {
  say('command', `hypernav ${command}`)
  const output = new PassThrough()
  const printed = text(output)
  const code = await run(command.split(' '), {
    stdin: Readable.from([Buffer.from(input)]),
    stdout: output,
    stderr: output,
    env: {},
    cwd: fileURLToPath(BOOKSHOP),
    onInterrupt: (listener) => process.once('SIGINT', listener),
  })
  output.end()
  say(`exit ${code}`, (await printed).trim() || '(no output)')
}
