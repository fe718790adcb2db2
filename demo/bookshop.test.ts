import { createClient } from 'hypernav'
import { readSchemas } from 'hypernav/files'
import { mockApi } from 'hypernav/mock'
import { HttpResponse, http } from 'msw'
import { setupServer } from 'msw/node'
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest'

// An integration test with no server: copy it, and point it at your own schemas.

const baseUrl = 'https://shop.example'
const schemas = await readSchemas(new URL('bookshop/schemas/', import.meta.url))
const fixtures = { '/authors/4': { id: 4, name: 'Jane Austen', born: 1775, books: [] } }

const api = await mockApi('shop.json', { baseUrl, schemas, fixtures })
const server = setupServer(...api.handlers)
const shop = () => createClient({ baseUrl, retry: false }).go('/')

beforeAll(() => server.listen({ onUnhandledRequest: 'error' }))
afterEach(() => {
  server.resetHandlers()
  api.reset()
})
afterAll(() => server.close())

test('a book leads to its author', async () => {
  const author = await shop().follow('book', { id: 4 }).follow('author').get()
  expect(author.data).toMatchObject({ name: 'Jane Austen' })
})

test('a review that is submitted is listed', async () => {
  const reviews = shop().follow('book', { id: 4 }).follow('reviews')
  const review = await reviews.submit({ rating: 5, text: 'Still sharp.' })

  expect((await reviews.get()).at('/reviews').data).toContainEqual(review.data)
  expect(api.requests.filter(({ method }) => method === 'POST')).toMatchObject([
    { url: `${baseUrl}/books/4/reviews`, body: { rating: 5 } },
  ])
})

test('a fault of the server is an HttpError', async () => {
  server.use(http.get(`${baseUrl}/books/4`, () => new HttpResponse(null, { status: 503 })))
  await expect(shop().follow('book', { id: 4 }).get()).rejects.toMatchObject({
    name: 'HttpError',
    status: 503,
  })
})
