import { mockApi } from 'hypernav/mock'
import { describe, expect, it } from 'vitest'
import { useEveryLink } from './every-link.js'
import { bookshop, startBookshop, walk } from './harness.js'

const emma = {
  id: 2,
  title: 'Emma',
  year: 1815,
  price: 8,
  inStock: true,
  author: { id: 2, name: 'Jane Austen', born: 1775, books: [], href: '/authors/2' },
}

async function allBooks({ entry }) {
  const books = []
  for await (const { data } of entry.follow('books').items({ embedded: true })) books.push(data)
  return books
}

describe('reading the mock of the bookshop', () => {
  it('answers every link validly', async () => {
    expect(await useEveryLink(await startBookshop(), bookshop)).toEqual({ count: 22, failures: [] })
  })

  it('can be walked to its end below a base URL with a path', async () => {
    const { urls, faults } = await walk(await startBookshop({ baseUrl: 'https://api.test/v2' }))
    expect(faults).toEqual([])
    expect(urls).toContain('https://api.test/v2/books/12/reviews/36')
  })

  it('agrees with the URL, for ids that no list has too', async () => {
    const { get } = await startBookshop()
    expect(await get('/books/4')).toMatchObject({
      id: 4,
      author: { id: 4, href: 'https://api.test/authors/4' },
    })
    expect(await get('/books/9001/reviews/5')).toMatchObject({ id: 5, bookId: 9001 })
    expect(await get('/books/4')).not.toHaveProperty('href')
  })

  it('depends on the seed, and not on the order of requests', async () => {
    const { get, api, server } = await startBookshop()
    const first = await get('/books/7')
    api.reset()
    await get('/books?page=2')
    expect(await get('/books/7')).toEqual(first)
    const other = await mockApi('shop.json', { baseUrl: 'https://api.test', schemas: bookshop, seed: 2 })
    server.use(...other.handlers)
    expect(await get('/books/7')).not.toEqual(first)
  })

  it('pages to an end, with items that match their own URLs', async () => {
    const mock = await startBookshop()
    const books = await allBooks(mock)
    expect(books.map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])
    for (const book of books) expect(await mock.get(`/books/${book.id}`)).toMatchObject(book)
    const { books: _, ...last } = await mock.get('/books?page=3')
    expect(last).toEqual({ total: 12, page: 3, previousPage: 2 })
  })

  it('answers HEAD as it does GET, without the body', async () => {
    const { send } = await startBookshop()
    const [head, get] = [await send('HEAD', '/books/1'), await send('GET', '/books/1')]
    expect([head.status, head.headers.get('etag'), head.body]).toEqual([
      200,
      get.headers.get('etag'),
      undefined,
    ])
  })

  it('searches', async () => {
    const { get } = await startBookshop({ fixtures: { '/books/2': emma } })
    expect(await get('/books?q=emma')).toEqual({
      q: 'emma',
      total: 1,
      page: 1,
      books: [{ id: 2, title: 'Emma' }],
    })
  })

  it('has copies that agree with their records, after writes too', async () => {
    const { get, send } = await startBookshop()
    expect((await get('/books/3')).author.name).toBe((await get('/authors/3')).name)
    await send('PATCH', '/books/3', { title: 'Renamed' })
    expect((await get('/authors/3')).books).toMatchObject([{ id: 3, title: 'Renamed' }])
    await send('DELETE', '/books/3')
    expect((await get('/authors/3')).books).toEqual([])
  })
})

describe('writing', () => {
  it('creates what can then be read and listed, below its parent only', async () => {
    const { send, get } = await startBookshop()
    const { status, headers, body } = await send('POST', '/books/2/reviews', { rating: 4, text: 'Good.' })
    expect([status, body]).toEqual([201, { id: 7, bookId: 2, rating: 4, text: 'Good.' }])
    const read = await send('GET', headers.get('location'))
    expect([read.body, read.headers.get('etag')]).toEqual([body, headers.get('etag')])
    expect((await get('/books/2/reviews')).reviews).toContainEqual(body)
    expect((await get('/books/3/reviews')).reviews).not.toContainEqual(body)
  })

  it('replaces, patches and deletes', async () => {
    const mock = await startBookshop()
    const { send, get } = mock
    await send('PUT', '/books/2', { ...emma, id: 99 })
    expect(await get('/books/2')).toEqual(emma)
    await send('PATCH', '/books/2', { price: 5 })
    await send('PATCH', '/books/2', [{ op: 'replace', path: '/title', value: 'Emma II' }])
    expect(await get('/books/2')).toEqual({ ...emma, price: 5, title: 'Emma II' })
    expect(await allBooks(mock)).toContainEqual({ id: 2, title: 'Emma II' })
    expect((await send('DELETE', '/books/2')).status).toBe(204)
    for (const path of ['/books/2', '/books/2/reviews']) expect((await send('GET', path)).status).toBe(404)
    expect((await get('/books')).total).toBe(11)
    expect((await send('PUT', '/books/2', emma)).status).toBe(201)
  })

  it('answers conditions with 304 and 412, and lets one of two rival writes through', async () => {
    const { send } = await startBookshop()
    const etag = (await send('GET', '/books/1')).headers.get('etag')
    expect((await send('GET', '/books/1', undefined, { 'if-none-match': `"x", W/${etag}` })).status).toBe(304)
    const writes = [1, 2].map((price) => send('PATCH', '/books/1', { price }, { 'if-match': etag }))
    expect((await Promise.all(writes)).map(({ status }) => status).sort()).toEqual([200, 412])
    expect((await send('GET', '/books/1', undefined, { 'if-none-match': etag })).status).toBe(200)
    expect((await send('PUT', '/books/2', emma, { 'if-none-match': '*' })).status).toBe(412)
  })

  it.each([
    ['POST', '/books/1/reviews', { rating: 9, text: 'x' }, 422, '/rating must be at most 5'],
    ['POST', '/books/1/reviews', undefined, 422, 'rating'],
    ['PUT', '/books/1', { title: 'Only' }, 422, 'year'],
    ['PATCH', '/books/1', undefined, 422, 'PATCH needs a body'],
    ['PATCH', '/books/1', { price: -1 }, 422, '/price must be at least 0'],
    ['PATCH', '/books/1', [{ op: 'remove', path: '/nothing' }], 422, 'cannot be applied'],
    ['GET', '/books?q=', undefined, 422, 'The query is invalid: /q'],
    ['GET', '/books/abc', undefined, 404, '/books/abc'],
    ['GET', '/nowhere', undefined, 404, 'No link leads to /nowhere'],
    ['DELETE', '/authors/1', undefined, 405, 'only GET, HEAD, OPTIONS'],
  ])('refuses %s %s %j with %i, and changes nothing', async (method, path, sent, status, reason) => {
    const { send, get } = await startBookshop()
    const before = await get('/books/1')
    const { body, headers } = await send(method, path, sent)
    expect(headers.get('content-type')).toBe('application/problem+json')
    expect(body).toMatchObject({ status, detail: expect.stringContaining(reason) })
    expect(await get('/books/1')).toEqual(before)
  })

  it('reads forms, and refuses JSON that is broken', async () => {
    await startBookshop()
    const url = 'https://api.test/books/1/reviews'
    const form = await fetch(url, { method: 'POST', body: new URLSearchParams({ rating: '3', text: '5' }) })
    expect(await form.json()).toMatchObject({ rating: 3, text: '5' })
    expect((await fetch(url, { method: 'POST', body: '{"rating":' })).status).toBe(400)
  })

  it('records requests, and forgets them and the writes on reset', async () => {
    const { api, entry, get } = await startBookshop({ fixtures: { '/books/2': emma } })
    await (await entry.follow('book', { id: 2 }).get()).patch({ price: 1 })
    expect(api.requests.map(({ method, url, body, status }) => [method, url, body, status])).toEqual([
      ['GET', 'https://api.test/', undefined, 200],
      ['GET', 'https://api.test/books/2', undefined, 200],
      ['PATCH', 'https://api.test/books/2', { price: 1 }, 200],
    ])
    api.reset()
    expect(api.requests).toEqual([])
    expect(await get('/books/2')).toEqual(emma)
  })
})

describe('fixtures', () => {
  it('of a list say which records there are', async () => {
    const list = { total: 1, page: 1, books: [{ id: 40, title: 'Persuasion' }] }
    const { get, send } = await startBookshop({ fixtures: { '/books': list } })
    expect(await get('/books')).toEqual(list)
    expect(await get('/books/40')).toMatchObject(list.books[0])
    expect((await send('GET', '/books/1')).status).toBe(404)
    await send('DELETE', '/books/40')
    expect(await get('/books')).toEqual({ total: 0, page: 1, books: [] })
  })

  it.each([
    [{ '/books/2': { ...emma, price: 'free' } }, /"\/books\/2" breaks its schema.*\/price/s],
    [{ '/boks/1': emma }, /no link leads to.*"\/books\/1"/s],
    [[], /must be an object/],
  ])('are refused at the start: %j', async (fixtures, message) => {
    await expect(startBookshop({ fixtures })).rejects.toThrow(message)
  })
})
