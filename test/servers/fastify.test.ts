import { createClient } from 'hypernav'
import { describe, expect, it } from 'vitest'
import { cli } from '../support/cli.js'
import { startLibrary } from './fastify-library.js'
import { itemsOf, read } from './harness.js'

const CLEAN = { valid: true, warnings: [] }

async function crawlOf({ origin, api }) {
  const { code, stdout } = await cli(['crawl', origin, '--schema', api, '--from-schema'])
  const lines = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
  return { code, lines }
}

describe.each([
  ['OpenAPI 3', 'openapi', '/components/schemas', []],
  // @fastify/swagger writes "nullable" in 2.0 too, which does not have it.
  ['Swagger 2', 'swagger', '/definitions', ['nullable', 'nullable']],
])('Fastify with @fastify/swagger, as %s', (_, mode, schemas, tolerances) => {
  it('has each answer validated, however it was reached', async () => {
    const { origin, api } = await startLibrary(mode)
    const client = createClient({ api })
    expect(await client.go(`${origin}/shelves/1/books/1`).get()).toMatchObject({
      ...CLEAN,
      data: { year: null },
    })
    await expect(client.go(`${origin}/shelves/9`).get()).rejects.toMatchObject({ status: 404 })
  })

  it('is entered by an operationId, with a list in the query', async () => {
    const { api } = await startLibrary(mode)
    const input = { shelfId: 1, genre: ['essay', 'novel'] }
    const books = await createClient().fromSchema(api).follow('listBooks', input).get()
    expect(books).toMatchObject({ ...CLEAN, data: [{ title: 'Moss' }] })
  })

  it('leads from a shelf to its books and to each book, by inferred links', async () => {
    const { origin, api } = await startLibrary(mode)
    const [, attic] = await itemsOf(createClient().fromSchema(api).follow('listShelves'))
    const [ferry] = await itemsOf(attic.follow('books'))
    const book = await ferry.follow('self').get()
    expect(book).toMatchObject({ ...CLEAN, url: `${origin}/shelves/2/books/3`, data: { title: 'Ferry' } })
  })

  it('creates, replaces and deletes a book', async () => {
    const { origin, api } = await startLibrary(mode)
    const url = `${origin}/shelves/2/books/4`
    const shelf = createClient({ api }).go(`${origin}/shelves/2`)
    const created = await shelf.follow('books').submit({ title: 'Salt', genre: 'novel', year: null })
    expect(created).toMatchObject({ ...CLEAN, status: 201, data: { id: 4 } })

    const replaced = await created.put({ title: 'Salt', genre: 'essay', year: 1999 })
    expect(replaced).toMatchObject(CLEAN)
    expect((await read(url)).body).toEqual({ id: 4, title: 'Salt', genre: 'essay', year: 1999 })

    expect(await replaced.delete()).toMatchObject({ ...CLEAN, status: 204 })
    expect((await read(url)).status).toBe(404)
  })

  it('is not sent a body that breaks its document', async () => {
    const { api } = await startLibrary(mode)
    const adding = createClient().fromSchema(api).follow('addBook', { shelfId: 1 })
    await expect(adding.submit({ title: 'Salt', genre: 'recipe' })).rejects.toMatchObject({
      errors: [{ instanceLocation: '/genre', keyword: 'enum' }],
    })
  })

  it('passes the commands get, links and check', async () => {
    const { origin, api } = await startLibrary(mode)
    const got = await cli(['get', `${origin}/shelves/2`, 'books', '--api', api])
    expect([got.code, got.stderr, JSON.parse(got.stdout)]).toMatchObject([0, '', [{ title: 'Ferry' }]])

    const listed = await cli(['links', `${origin}/shelves/2`, '--api', api, '--inferred'])
    expect(listed).toMatchObject({
      code: 0,
      stderr: '',
      stdout: expect.stringMatching(/^books .*\/shelves\/2\/books/m),
    })

    const { code, stdout } = await cli(['check', api, '--json'])
    expect([code, JSON.parse(stdout).findings.map(({ tolerance }) => tolerance)]).toEqual([0, tolerances])
  })

  it('is crawled from its document to every resource', async () => {
    const library = await startLibrary(mode)
    const { code, lines } = await crawlOf(library)
    const paths = ['', '/1', '/1/books', '/1/books/1', '/1/books/2', '/2', '/2/books', '/2/books/3']
    expect(lines.map(({ url }) => url).sort()).toEqual(
      paths.map((path) => `${library.origin}/shelves${path}`),
    )
    expect(
      lines.filter(({ verdict, schemas, warnings }) => verdict !== 'valid' || !schemas?.length || warnings),
    ).toEqual([])
    expect(code).toBe(0)
  })

  it('has its one fault found by the client, get and crawl, with the place in the document', async () => {
    const library = await startLibrary(mode, { isFaulty: true })
    const { origin, api } = library
    const url = `${origin}/shelves/1/books/2`
    // @fastify/swagger numbers the shared schemas.
    const schemaLocation = `${api}#${schemas}/def-2/properties/year/type`
    const errors = [{ instanceLocation: '/year', schemaLocation }]
    await expect(createClient({ api }).go(url).get()).rejects.toMatchObject({ errors })

    const got = await cli(['get', url, '--api', api])
    expect(got).toMatchObject({ code: 1, stderr: expect.stringContaining(schemaLocation) })

    const { code, lines } = await crawlOf(library)
    expect(lines.filter(({ verdict }) => verdict !== 'valid')).toMatchObject([{ url, errors }])
    expect(code).toBe(1)
  })
})
