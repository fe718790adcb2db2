import { createClient } from 'hypernav'
import jsonServer from 'json-server'
import { describe, expect, it } from 'vitest'
import { crawled, itemsOf, listen, oneTo, read, walk } from './harness.js'

const dataWith = (ids) => ({ books: ids.map((id) => ({ id, title: `Book ${id}` })) })

async function expectWritesToTakeEffect(client, books) {
  const created = await client.go(books).submit({ title: 'Emma', year: 1815 })
  const { id } = created.data
  const url = `${books}/${id}`
  expect((await read(url)).body).toEqual({ id, title: 'Emma', year: 1815 })

  const book = await client.go(url).get()
  const changed = await book.patch({ year: 1816 })
  expect((await read(url)).body).toEqual({ id, title: 'Emma', year: 1816 })
  expect(changed.warnings).toEqual([])

  await changed.delete()
  expect((await read(url)).status).toBe(404)
}

describe('json-server 0.17, on Express', () => {
  async function startBooks() {
    const app = jsonServer.create().use(jsonServer.router(dataWith(oneTo(45))))
    return `${await listen(app)}/books`
  }

  // Its only links are those in the Link header of a page.
  it('is crawled to every URL that its links offer', async () => {
    const start = `${await startBooks()}?_page=1`
    const offered = await walk(start)
    expect(Object.keys(offered)).toHaveLength(5)
    expect(await crawled(start)).toEqual(offered)
  })

  it('gives every book, over five pages', async () => {
    const items = await itemsOf(createClient().go(`${await startBooks()}?_page=1`))
    expect(items.map(({ data }) => data.id)).toEqual(oneTo(45))
  })

  it('creates, changes and deletes a book, given the type of patch that it reads', async () => {
    await expectWritesToTakeEffect(createClient({ patchType: 'application/json' }), await startBooks())
  })

  it('ignores a merge patch with a 200, which gets a warning', async () => {
    const url = `${await startBooks()}/1`
    const { status, warnings } = await createClient().go(url).patch({ title: 'Emma' })
    expect(status).toBe(200)
    expect((await read(url)).body.title).toBe('Book 1')
    expect(warnings).toMatchObject([{ message: expect.stringContaining('application/merge-patch+json') }])
  })
})
