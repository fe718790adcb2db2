import { readdirSync, readFileSync } from 'node:fs'
import { type JsonObject, member } from '../../src/json/value.js'
import { type Author, authorStub, type Book, type Catalogue } from './catalogue.js'
import { cacheable, Problem, type Reply, represent } from './exchange.js'
import { bookRules, checkFields, REVIEW_RULES } from './field-rules.js'
import { stockPage } from './stock.js'

const PAGE_SIZE = 5
const MINUTE = 60
const HOUR = 3600
const SCHEMAS = new URL('schemas/', import.meta.url)

/** Gives the request's body, if it has this media type. */
type BodyAs = (mediaType: string) => JsonObject

/** What is at a URL now, and the writes that it takes, by method. */
export interface Resource {
  readonly current: Reply
  readonly writes?: Readonly<Record<string, (bodyAs: BodyAs) => Reply>>
}

/** The resource at `url`, if there is one. */
export function findResource(catalogue: Catalogue, { pathname, searchParams }: URL): Resource | undefined {
  const [id, reviewId] = (pathname.match(/\d+/g) ?? []).map(Number)
  const book = id === undefined ? undefined : catalogue.books.get(id)
  switch (pathname.replace(/\d+/g, '{id}')) {
    case '/':
      return { current: represent('shop', { name: 'The Public Domain Bookshop', currency: 'GBP' }, HOUR) }
    case '/books':
      return bookList(catalogue, searchParams)
    case '/books/{id}':
      return book && bookResource(catalogue, book)
    case '/books/{id}/reviews':
      return book && reviewList(catalogue, book.id)
    case '/books/{id}/reviews/{id}': {
      const review = catalogue.reviews.find((each) => each.id === reviewId && each.bookId === book?.id)
      return review && { current: represent('review', review, MINUTE) }
    }
    case '/authors': {
      const authors = catalogue.authors.map(({ id, name }) => ({ id, name }))
      return { current: represent('author-list', { authors }, MINUTE) }
    }
    case '/authors/{id}': {
      const author = catalogue.authors.find((each) => each.id === id)
      return author && authorResource(catalogue, author)
    }
    case '/stock': {
      const current = stockPage(catalogue, Number(searchParams.get('page') ?? 1))
      return current && { current }
    }
    default:
      return schemaFile(pathname)
  }
}

function schemaFile(pathname: string): Resource | undefined {
  const name = readdirSync(SCHEMAS).find((file) => pathname === `/schemas/${file}`)
  if (name === undefined) return undefined
  const text = readFileSync(new URL(name, SCHEMAS), 'utf8')
  return { current: cacheable(text, { 'content-type': 'application/schema+json' }, HOUR) }
}

const isBy = (book: Book, author: Author): boolean =>
  member(book.author, 'href') === authorStub(author.id).href

function bookList({ books, authors }: Catalogue, query: URLSearchParams): Resource | undefined {
  const q = query.get('q') ?? undefined
  const page = Number(query.get('page') ?? 1)
  if (!Number.isInteger(page) || page < 1) throw new Problem(400, 'page must be an integer from 1 up.')
  const matches = (text: unknown): boolean => `${text}`.toLowerCase().includes(q?.toLowerCase() ?? '')
  const found = [...books.values()].filter(
    (book) => matches(book.title) || authors.some((author) => isBy(book, author) && matches(author.name)),
  )
  const shown = found.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)
  if (page > 1 && shown.length === 0) return undefined
  return {
    current: represent('book-list', {
      q,
      total: found.length,
      page,
      previousPage: page > 1 ? page - 1 : undefined,
      nextPage: page * PAGE_SIZE < found.length ? page + 1 : undefined,
      books: shown.map(({ id, title }) => ({ id, title })),
    }),
  }
}

function bookResource(catalogue: Catalogue, book: Book): Resource {
  function store(fields: JsonObject): Reply {
    checkFields(fields, bookRules(book.id, catalogue))
    const stored = { ...fields, id: book.id }
    catalogue.books.set(book.id, stored)
    const reply = represent('book', stored, MINUTE)
    return { ...reply, headers: { ...reply.headers, 'content-location': `/books/${book.id}` } }
  }
  return {
    current: represent('book', book, MINUTE),
    writes: {
      PUT: (bodyAs) => store(bodyAs('application/json')),
      // No field is optional and a stub has one member, so a merge patch need not go deeper.
      PATCH: (bodyAs) => store({ ...book, ...bodyAs('application/merge-patch+json') }),
      DELETE: () => {
        catalogue.books.delete(book.id)
        return { status: 204 }
      },
    },
  }
}

function reviewList({ reviews }: Catalogue, bookId: number): Resource {
  return {
    current: represent('review-list', { bookId, reviews: reviews.filter((each) => each.bookId === bookId) }),
    writes: {
      POST: (bodyAs) => {
        const fields = bodyAs('application/json')
        checkFields(fields, REVIEW_RULES)
        const review = { id: reviews.length + 1, bookId, rating: fields.rating, text: fields.text }
        reviews.push(review)
        const location = `/books/${bookId}/reviews/${review.id}`
        const { headers, body } = represent('review', review, MINUTE)
        return { status: 201, headers: { ...headers, location, 'content-location': location }, body }
      },
    },
  }
}

function authorResource(catalogue: Catalogue, author: Author): Resource {
  const { withdrawn = [], ...facts } = author
  const onSale = [...catalogue.books.values()].filter((book) => isBy(book, author))
  const books = [...onSale.map(({ id }) => ({ href: `/books/${id}` })), ...withdrawn]
  return { current: represent('author', { ...facts, books }, MINUTE) }
}
