/** A reference to a resource, in the place where the whole of it could stand. */
export interface Stub {
  readonly href: string
}

export type Book = Readonly<Record<string, unknown>> & { readonly id: number }

export interface Author {
  readonly id: number
  readonly name: string
  readonly born: number
  /** Books that have left the shop and that the author's page still lists. */
  readonly withdrawn?: readonly Stub[]
}

export interface Review {
  readonly id: number
  readonly bookId: number
  readonly rating: unknown
  readonly text: unknown
}

/** All that the shop knows. Writes change it. */
export interface Catalogue {
  readonly books: Map<number, Book>
  readonly authors: readonly Author[]
  readonly reviews: Review[]
}

/** The first of two deliberate faults: this book's price is text, where its schema asks for a number. */
export const INVALID_BOOK = '/books/10'
/** The second: George Eliot's page lists this book, which is gone. */
export const BROKEN_LINK = '/books/13'

const AUTHORS: readonly Author[] = [
  { id: 1, name: 'Jane Austen', born: 1775 },
  { id: 2, name: 'Mary Shelley', born: 1797 },
  { id: 3, name: 'H. G. Wells', born: 1866 },
  { id: 4, name: 'Charles Dickens', born: 1812 },
  { id: 5, name: 'Herman Melville', born: 1819 },
  { id: 6, name: 'George Eliot', born: 1819, withdrawn: [{ href: BROKEN_LINK }] },
]

export const authorStub = (id: number): Stub => ({ href: `/authors/${id}` })

const BOOKS: readonly Book[] = [
  { id: 1, title: 'Pride and Prejudice', year: 1813, price: 7.99, inStock: true, author: authorStub(1) },
  { id: 2, title: 'Emma', year: 1815, price: 8.49, inStock: true, author: authorStub(1) },
  { id: 3, title: 'Frankenstein', year: 1818, price: 6.99, inStock: true, author: authorStub(2) },
  { id: 4, title: 'The Time Machine', year: 1895, price: 5.99, inStock: true, author: authorStub(3) },
  { id: 5, title: 'Persuasion', year: 1817, price: 6.49, inStock: false, author: authorStub(1) },
  { id: 6, title: 'The Last Man', year: 1826, price: 9.99, inStock: true, author: authorStub(2) },
  { id: 7, title: 'The War of the Worlds', year: 1898, price: 6.99, inStock: true, author: authorStub(3) },
  { id: 8, title: 'Great Expectations', year: 1861, price: 8.99, inStock: true, author: authorStub(4) },
  { id: 9, title: 'A Tale of Two Cities', year: 1859, price: 7.49, inStock: false, author: authorStub(4) },
  { id: 10, title: 'Moby-Dick', year: 1851, price: '9.49', inStock: true, author: authorStub(5) },
  { id: 11, title: 'Middlemarch', year: 1871, price: 10.99, inStock: true, author: authorStub(6) },
  { id: 12, title: 'Silas Marner', year: 1861, price: 5.49, inStock: true, author: authorStub(6) },
]

const REVIEWS: readonly Review[] = [
  { id: 1, bookId: 1, rating: 5, text: 'Funnier on every reading.' },
  { id: 2, bookId: 1, rating: 4, text: 'A slow start, then I missed my stop.' },
  { id: 3, bookId: 3, rating: 5, text: 'Far sadder than any of the films.' },
  { id: 4, bookId: 7, rating: 4, text: 'I will never look at Woking the same way.' },
]

/** The shop as it opens. Each server has its own. */
export function createCatalogue(): Catalogue {
  return { books: new Map(BOOKS.map((book) => [book.id, book])), authors: AUTHORS, reviews: [...REVIEWS] }
}
