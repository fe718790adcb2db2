import fortune from 'fortune'
import fortuneHttp from 'fortune-http'
import jsonApi from 'fortune-json-api'
import { createClient } from 'hypernav'
import { describe, expect, it } from 'vitest'
import { crawled, itemsOf, listen, oneTo, read, walk } from './harness.js'

/** Three authors and twelve books, five to a page. The last book has no author. */
async function startFortune() {
  const store = fortune({
    author: { name: String, books: [['book'], 'author'] },
    book: { title: String, author: ['author', 'books'] },
  })
  const authors = oneTo(3).map((id) => ({ id, name: `Author ${id}` }))
  const books = oneTo(12).map((id) => ({ id, title: `Book ${id}`, author: id < 12 ? 1 + (id % 3) : null }))
  await store.create('author', authors)
  await store.create('book', books)
  const listener = fortuneHttp(store, { serializers: [[jsonApi, { maxLimit: 5 }]] })
  // It rejects after it has answered with an error.
  return `${await listen((request, response) => listener(request, response).catch(() => {}))}/`
}

const book = (title, id) => ({ data: { type: 'books', id, attributes: { title } } })
const titleAt = async (url) => (await read(url)).body.data.attributes.title

describe('a JSON:API server', () => {
  it('is crawled to every URL that its links offer', async () => {
    const root = await startFortune()
    const offered = await walk(root)
    expect(Object.keys(offered).length).toBeGreaterThan(45)
    expect(await crawled(root)).toEqual(offered)
  })

  it('gives every book, over three pages', async () => {
    const root = await startFortune()
    const books = createClient().go(root).follow('books')
    const fetched = await itemsOf(books)
    expect(fetched.map(({ url }) => url)).toEqual(oneTo(12).map((id) => `${root}books/${id}`))
    const embedded = await itemsOf(books, { embedded: true })
    expect(embedded.map(({ data }) => data.id)).toEqual(oneTo(12).map(String))
  })

  it('leads along a relationship by its name', async () => {
    const root = await startFortune()
    const author = await createClient().go(`${root}books/1`).follow('author').get()
    expect(author.data.data.attributes.name).toBe('Author 2')
  })

  it('creates, changes and deletes a book', async () => {
    const root = await startFortune()
    const created = await createClient().go(root).follow('books').submit(book('Emma'))
    const { id } = created.data.data
    const url = `${root}books/${id}`
    expect(await titleAt(url)).toBe('Emma')

    const changed = await created.patch(book('Persuasion', id))
    expect(await titleAt(url)).toBe('Persuasion')
    expect(changed.warnings).toEqual([])

    await created.delete()
    expect((await read(url)).status).toBe(404)
  })

  it('creates at a URL that has not been read', async () => {
    const root = await startFortune()
    const created = await createClient().go(`${root}books`).submit(book('Emma'))
    expect(await titleAt(created.url)).toBe('Emma')
  })

  it('changes at a URL that has not been read', async () => {
    const url = `${await startFortune()}books/1`
    await createClient().go(url).patch(book('Emma', '1'))
    expect(await titleAt(url)).toBe('Emma')
  })

  it('is quoted when it refuses', async () => {
    const missing = createClient().go(`${await startFortune()}books/99`)
    await expect(missing.get()).rejects.toThrow('No records match the request.')
  })
})
