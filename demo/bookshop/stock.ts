import type { Catalogue } from './catalogue.js'
import { cacheable, type Reply } from './exchange.js'

const PAGE_SIZE = 5

/** The stock room's list. It has no schema, and carries its links in its body, as HAL. */
export function stockPage({ books }: Catalogue, page: number): Reply | undefined {
  const onPage = [...books.values()].slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)
  if (!Number.isInteger(page) || page < 1 || onPage.length === 0) return undefined
  const data = {
    _links: {
      self: { href: `/stock?page=${page}` },
      next: page * PAGE_SIZE < books.size ? { href: `/stock?page=${page + 1}` } : undefined,
      book: { href: '/books/{id}', templated: true },
    },
    _embedded: {
      shelves: onPage.map(({ id }) => ({ shelf: `A${id}`, _links: { book: { href: `/books/${id}` } } })),
    },
  }
  return cacheable(JSON.stringify(data), { 'content-type': 'application/hal+json' })
}
