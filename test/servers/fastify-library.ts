import swagger from '@fastify/swagger'
import Fastify from 'fastify'
import { listen } from './harness.js'

const SCHEMAS = [
  {
    $id: 'Shelf',
    type: 'object',
    required: ['id', 'name'],
    properties: { id: { type: 'integer' }, name: { type: 'string' } },
  },
  { $id: 'Genre', type: 'string', enum: ['novel', 'poetry', 'essay'] },
  {
    $id: 'Book',
    type: 'object',
    required: ['id', 'title', 'genre'],
    properties: {
      id: { type: 'integer' },
      title: { type: 'string', minLength: 1 },
      genre: { $ref: 'Genre#' },
      year: { type: 'integer', nullable: true },
      tags: { type: 'array', items: { type: 'string' } },
    },
  },
  {
    $id: 'NewBook',
    type: 'object',
    required: ['title', 'genre'],
    additionalProperties: false,
    properties: {
      title: { type: 'string', minLength: 1 },
      genre: { $ref: 'Genre#' },
      year: { type: 'integer', nullable: true },
    },
  },
  { $id: 'Failure', type: 'object', required: ['message'], properties: { message: { type: 'string' } } },
]

const integers = (...names) => ({
  type: 'object',
  required: names,
  properties: Object.fromEntries(names.map((name) => [name, { type: 'integer' }])),
})
const listOf = (name) => ({ type: 'array', items: { $ref: `${name}#` } })
const BOOK = { $ref: 'Book#' }
const NOT_FOUND = { 404: { $ref: 'Failure#' } }

/** `mode` is "openapi" or "swagger". With `isFaulty`, the book 2 has its year as text. */
export async function startLibrary(mode, { isFaulty = false } = {}) {
  const shelves = [
    { id: 1, name: 'Hall' },
    { id: 2, name: 'Attic' },
  ]
  const books = new Map([
    [1, { id: 1, shelfId: 1, title: 'Tides', genre: 'poetry', year: null, tags: ['sea'] }],
    [2, { id: 2, shelfId: 1, title: 'Moss', genre: 'essay', year: 1987, tags: [] }],
    [3, { id: 3, shelfId: 2, title: 'Ferry', genre: 'novel', year: 2004, tags: ['sea', 'night'] }],
  ])
  const app = Fastify({ ajv: { customOptions: { keywords: ['collectionFormat'] } } })
  await app.register(swagger, { [mode]: { info: { title: 'Library', version: '1' } } })
  for (const schema of SCHEMAS) app.addSchema(schema)

  const route = (method, url, schema, handler, more) => app.route({ method, url, schema, handler, ...more })
  const found = (reply, thing) => thing ?? reply.code(404).send({ message: 'There is no such thing' })
  const ofShelf = integers('shelfId')
  const ofBook = integers('shelfId', 'bookId')

  app.get('/api.json', { schema: { hide: true } }, async () => app.swagger())
  route(
    'GET',
    '/shelves',
    { operationId: 'listShelves', response: { 200: listOf('Shelf') } },
    async () => shelves,
  )
  route(
    'GET',
    '/shelves/:shelfId',
    { operationId: 'getShelf', params: ofShelf, response: { 200: { $ref: 'Shelf#' }, ...NOT_FOUND } },
    async ({ params }, reply) => found(reply, shelves[params.shelfId - 1]),
  )
  route(
    'GET',
    '/shelves/:shelfId/books',
    {
      operationId: 'listBooks',
      params: ofShelf,
      querystring: {
        type: 'object',
        // Swagger 2.0 would otherwise join the values with commas, which Fastify does not split.
        properties: {
          genre: {
            type: 'array',
            items: { type: 'string' },
            ...(mode === 'swagger' && { collectionFormat: 'multi' }),
          },
        },
      },
      response: { 200: listOf('Book') },
    },
    async ({ params, query }) =>
      [...books.values()].filter(
        ({ shelfId, genre }) => shelfId === params.shelfId && (query.genre?.includes(genre) ?? true),
      ),
  )
  route(
    'POST',
    '/shelves/:shelfId/books',
    { operationId: 'addBook', params: ofShelf, body: { $ref: 'NewBook#' }, response: { 201: BOOK } },
    async ({ params, body }, reply) => {
      const book = { ...body, ...params, id: Math.max(...books.keys()) + 1 }
      books.set(book.id, book)
      return reply.code(201).header('location', `/shelves/${params.shelfId}/books/${book.id}`).send(book)
    },
  )
  route(
    'GET',
    '/shelves/:shelfId/books/:bookId',
    { operationId: 'getBook', params: ofBook, response: { 200: BOOK, ...NOT_FOUND } },
    async ({ params }, reply) => found(reply, books.get(params.bookId)),
    // Fastify's own serializer would turn the text back into a number.
    isFaulty && {
      serializerCompiler: () => (body) => JSON.stringify(body.id === 2 ? { ...body, year: '1987' } : body),
    },
  )
  route(
    'PUT',
    '/shelves/:shelfId/books/:bookId',
    { operationId: 'replaceBook', params: ofBook, body: { $ref: 'NewBook#' }, response: { 200: BOOK } },
    async ({ params, body }) => Object.assign(books.get(params.bookId), body),
  )
  route(
    'DELETE',
    '/shelves/:shelfId/books/:bookId',
    {
      operationId: 'removeBook',
      params: ofBook,
      response: { 204: { type: 'null', description: 'Removed' } },
    },
    async ({ params }, reply) => {
      books.delete(params.bookId)
      return reply.code(204).send()
    },
  )

  await app.ready()
  const origin = await listen(app.routing)
  return { origin, api: `${origin}/api.json` }
}
