import { afterEach, beforeEach, describe, expect, it } from 'vitest'
import { type Bookshop, startBookshop } from './server.js'

describe('the bookshop', () => {
  let shop: Bookshop
  beforeEach(async () => {
    shop = await startBookshop()
  })
  afterEach(() => shop.close())

  const get = (path, headers) => fetch(shop.url + path, { headers })
  const read = async (path) => (await get(path)).json()
  const send = (method, path, data, headers) =>
    fetch(shop.url + path, {
      method,
      body: typeof data === 'string' ? data : JSON.stringify(data),
      headers: { 'content-type': `application/${method === 'PATCH' ? 'merge-patch+' : ''}json`, ...headers },
    })

  it.each([
    ['/', 'Shop'],
    ['/books', 'BookList'],
    ['/books/1', 'Book'],
    ['/books/1/reviews', 'ReviewList'],
    ['/books/1/reviews/2', 'Review'],
    ['/authors', 'AuthorList'],
    ['/authors/1', 'Author'],
  ])('describes %s as a %s', async (path, title) => {
    const [, schema] = /^<(.+)>; rel="describedby"$/.exec((await get(path)).headers.get('link'))
    expect(await read(schema)).toMatchObject({ title })
  })

  it('pages its books, and searches titles and authors', async () => {
    expect(await read('/books')).toMatchObject({ total: 12, page: 1, nextPage: 2 })
    expect(await read('/books?page=3')).not.toHaveProperty('nextPage')
    expect((await read('/books?q=wells')).books.map(({ id }) => id)).toEqual([4, 7])
    expect((await read('/books?q=EMMA')).books).toEqual([{ id: 2, title: 'Emma' }])
  })

  it('answers 304 until a book changes, and then 412 to a write from the old copy', async () => {
    const etag = (await get('/books/1')).headers.get('etag')
    const book = await read('/books/1')
    await get('/books/1', { 'if-none-match': `W/${etag}` })
    await send('PUT', '/books/1', book, { 'if-match': `W/${etag}` })
    await send('PATCH', '/books/1', { price: 5 }, { 'if-match': etag })
    await send('PUT', '/books/1', book, { 'if-match': etag })
    await get('/books/1', { 'if-none-match': etag })
    expect(shop.requests.map(({ status }) => status)).toEqual([200, 200, 304, 412, 200, 412, 200])
    expect(await read('/books/1')).toEqual({ ...book, price: 5 })
  })

  it("takes a deleted book off its author's page", async () => {
    expect((await send('DELETE', '/books/2')).status).toBe(204)
    expect((await get('/books/2')).status).toBe(404)
    expect((await read('/authors/1')).books).toEqual([{ href: '/books/1' }, { href: '/books/5' }])
  })

  it('creates a review, or says what is wrong with it', async () => {
    const created = await send('POST', '/books/2/reviews', { rating: 4, text: 'Sharp.' })
    expect(created.status).toBe(201)
    expect(await read(created.headers.get('location'))).toEqual({
      id: 5,
      bookId: 2,
      rating: 4,
      text: 'Sharp.',
    })

    const refused = await send('POST', '/books/2/reviews', { rating: 6, txet: 'Sharp.' })
    expect([refused.status, refused.headers.get('content-type')]).toEqual([422, 'application/problem+json'])
    expect((await refused.json()).errors.map(({ field }) => field)).toEqual(['rating', 'text', 'txet'])
  })

  it.each([
    [400, 'PUT', '/books/1', '{"id":'],
    [404, 'GET', '/schemas/..%2Fserver.ts'],
    [404, 'GET', '/books?page=4'],
    [405, 'POST', '/authors', {}],
    [413, 'PUT', '/books/1', ' '.repeat(70_000)],
    [415, 'PUT', '/books/1', {}, { 'content-type': 'text/plain' }],
    [422, 'PATCH', '/books/1', { title: null }],
    [422, 'PATCH', '/books/1', { author: { href: '/authors/99' } }],
  ])('answers %i to a bad %s of %s', async (status, ...request) => {
    expect(await (await send(...request)).json()).toMatchObject({ status })
  })
})
