// Run by `npm run test:package`, under Jest with no configuration.
const { once } = require('node:events')
const { createServer } = require('node:http')
const { gzipSync } = require('node:zlib')
const { createClient, HypernavError, LimitError, ValidationError } = require('hypernav')
const { crawl } = require('hypernav/crawl')
const { readSchemas } = require('hypernav/files')
const { resolveLinks } = require('hypernav/links')
const { SchemaError, SchemaRegistry } = require('hypernav/validator')

const OPENAPI = `
openapi: 3.1.0
paths:
  /stock:
    get:
      responses:
        200: { content: { application/hal+json: { schema: { required: [shelves] } } } }
`
const ANSWERS = {
  '/openapi.yaml': [{ 'content-type': 'application/yaml' }, OPENAPI],
  '/stock': [{ 'content-type': 'application/hal+json' }, '{ "_links": { "next": { "href": "/more" } } }'],
  '/zipped': [{ 'content-encoding': 'gzip' }, gzipSync(' '.repeat(10_000))],
}
const server = createServer(({ url }, response) => {
  const [headers, body] = ANSWERS[url]
  response.writeHead(200, headers).end(body)
})

async function listen(each) {
  await once(each.listen(0, '127.0.0.1'), 'listening')
  return `http://127.0.0.1:${each.address().port}`
}

let baseUrl
beforeAll(async () => {
  baseUrl = await listen(server)
})
afterAll(() => server.close())

const shop = () => createClient().go(process.env.SHOP_URL)

test('it follows links, writes, pages and joins', async () => {
  const book = shop().follow('book', { id: 4 })
  const review = await book.follow('reviews').submit({ rating: 5, text: 'Still sharp.' })
  const reviews = []
  for await (const { data } of book.follow('reviews').items()) reviews.push(data)
  expect(reviews).toContainEqual(review.data)
  expect((await book.graph()).data.author.name).toEqual(expect.any(String))
  await expect(book.follow('reviews').submit({ rating: 9 })).rejects.toBeInstanceOf(ValidationError)
})

test('it reads links in a body, and validates by OpenAPI in YAML', async () => {
  expect((await createClient({ baseUrl }).go('/stock').get()).link('next').href).toBe(`${baseUrl}/more`)
  const client = createClient({ baseUrl, api: `${baseUrl}/openapi.yaml` })
  await expect(client.go('/stock').get()).rejects.toThrow('must have the property "shelves"')
})

test('it sends through undici, without the headers that fetch adds', async () => {
  const received = once(server, 'request')
  await createClient({ baseUrl }).go('/stock').get()
  expect((await received)[0].headers).not.toHaveProperty('sec-fetch-mode')
})

test('it checks formats, and its entry points share their classes', async () => {
  const registry = new SchemaRegistry({ formats: true })
  const schema = await registry.compile({ format: 'date', links: [{ rel: 'up', href: '/' }] })
  expect([schema.test('2020-02-29'), schema.test('2021-02-29')]).toEqual([true, false])
  expect(resolveLinks(schema, {}, `${baseUrl}/a`)[0].href).toBe(`${baseUrl}/`)
  await expect(registry.compile({ type: 7 })).rejects.toBeInstanceOf(SchemaError)
  expect(SchemaError.prototype).toBeInstanceOf(HypernavError)
})

test('it crawls, with schemas from files', async () => {
  const client = createClient({ schemas: await readSchemas('../schemas') })
  const verdicts = []
  for await (const { verdict } of crawl(client, process.env.SHOP_URL, { maxResources: 3 }))
    verdicts.push(verdict)
  expect(verdicts).toEqual(['valid', 'valid', 'valid'])
})

describe("Node's own errors, which are of another realm", () => {
  test('tell of a body that unzips to too much', async () => {
    const client = createClient({ baseUrl, limits: { maxBodyBytes: 1000 } })
    await expect(client.go('/zipped').get()).rejects.toBeInstanceOf(LimitError)
  })

  test.each([
    ['undici', {}],
    ['fetch', { fetch }],
  ])('tell of a refused connection, over %s', async (_, options) => {
    const closed = createServer()
    const url = await listen(closed)
    await once(closed.close(), 'close')
    const client = createClient({ retry: false, ...options })
    await expect(client.go(url).get()).rejects.toThrow('failed: connect ECONNREFUSED')
  })
})
