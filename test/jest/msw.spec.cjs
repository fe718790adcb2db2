// Run by `npm run test:package`, with the configuration that msw needs under Jest.
const { createClient } = require('hypernav')
const { readSchemas } = require('hypernav/files')
const { mockApi } = require('hypernav/mock')
const { setupServer } = require('msw/node')

const baseUrl = 'https://shop.example'
const server = setupServer()
beforeAll(() => server.listen({ onUnhandledRequest: 'error' }))
afterAll(() => server.close())

beforeAll(async () => {
  const api = await mockApi('shop.json', { baseUrl, schemas: await readSchemas('../schemas') })
  server.use(...api.handlers)
})

test('the mock lists what is submitted', async () => {
  const reviews = createClient({ baseUrl }).go('/').follow('book', { id: 4 }).follow('reviews')
  const review = await reviews.submit({ rating: 5, text: 'Still sharp.' })
  expect((await reviews.get()).data.reviews).toContainEqual(review.data)
})

test('the mock refuses a form that cannot be read', async () => {
  const schema = { links: [{ rel: 'create', method: 'POST', href: '/', encType: 'multipart/form-data' }] }
  const options = { baseUrl: 'https://forms.example' }
  const $schema = 'http://json-schema.org/draft-04/hyper-schema#'
  server.use(...(await mockApi({ $schema, ...schema }, options)).handlers)
  const headers = { 'content-type': 'multipart/form-data; boundary=x' }
  expect((await fetch(options.baseUrl, { method: 'POST', headers, body: 'torn' })).status).toBe(400)
})
