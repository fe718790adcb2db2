import { createClient, type DataOf, type Ref, type RelOf, type Resource } from 'hypernav'
import { typeOf } from './same.js'
import type * as Shop from './shop.js'

const client = createClient({ baseUrl: 'https://shop.example' })
const shop = client.go<Shop.ShopResource>('/')
const ref = shop.follow('book', { id: 7 })
const book = await ref.get()

// Following
typeOf(book).is<Resource<Shop.BookResource>>()
typeOf(book.data).is<DataOf<Shop.BookResource>>()
typeOf(book.data.title).is<string>()
typeOf((await shop.follow({ title: 'One book' }, { id: 7 }).get()).data).is<Shop.Book>()
typeOf((await book.follow({ rel: 'author', method: 'get' }).get()).data).is<Shop.Author>()
typeOf((await book.follow('AUTHOR').get()).data).is<Shop.Author>()
const round = ref.follow('reviews').follow('item').follow('book').follow('author').follow('collection')
typeOf((await round.follow('item').at('/books/0').follow('full').get()).data).is<Shop.Book>()
for (const each of (await shop.follow('books').get()).followAll('item')) {
  typeOf((await each.get()).data).is<Shop.Book>()
}
declare const rel: RelOf<Shop.AuthorResource>
typeOf(rel).is<'self' | 'full' | 'collection'>()
declare const either: 'books' | 'authors'
typeOf((await shop.follow(either).get()).data).is<Shop.BookList | Shop.AuthorList>()
// @ts-expect-error: a misspelt rel
book.follow('autor')
// @ts-expect-error: a misspelt rel in a query
ref.follow({ rel: 'autor' })
// @ts-expect-error: a misspelt title
shop.follow({ title: 'All boks' })
// @ts-expect-error: the title of another rel
shop.follow({ rel: 'authors', title: 'All books' })
// @ts-expect-error: a misspelt rel
book.followAll('autor')

// Input
// @ts-expect-error: no input
shop.follow('book')
// @ts-expect-error: a missing variable
shop.follow('book', {})
// @ts-expect-error: the wrong type
shop.follow('book', { id: '7' })
// @ts-expect-error: an unknown variable
shop.follow('search', { q: 'a', page: 2 })
// @ts-expect-error: the link takes none
book.follow('reviews', { id: 8 })

// From a schema
const schema = client.fromSchema<Shop.BookResource>('https://shop.example/schemas/book.json')
typeOf((await schema.follow('reviews', { id: 7 }).get()).data).is<Shop.ReviewList>()
// @ts-expect-error: there is no instance to give the id
schema.follow('reviews')
// @ts-expect-error: this link is a part's
client.fromSchema<Shop.BookListResource>('list.json').follow('item')

// Pages, items and parts
const books = shop.follow('books')
for await (const page of books.pages()) typeOf(page).is<Resource<Shop.BookListResource>>()
for await (const item of books.items({ readAhead: 1 })) typeOf(item).is<Resource<Shop.BookResource>>()
for await (const { data } of books.items({ embedded: true })) typeOf(data).is<Shop.BookSummary>()
for await (const { data } of books.at('/books').items()) typeOf(data).is<Shop.Book>()
for await (const { data } of book.follow('author').items()) typeOf(data).is<Partial<Shop.Book>>()
declare const index: number
typeOf((await books.at(`/books/${index}/title`).get()).data).is<string>()
typeOf((await books.at('/nextPage').get()).data).is<number>()
typeOf(book.at('')).is<typeof book>()
typeOf(book.at('/undeclared/part').data).is<unknown>()
typeOf(book.at(String(index)).data).is<unknown>()
// @ts-expect-error: an author has no reviews
book.at('/author').follow('reviews')

// Data is readonly
// @ts-expect-error: a property
book.data.title = 'Other'
// @ts-expect-error: an array
book.data.author.books?.push({})

// Stubs and graphs
typeOf(book.data.author.name).is<string | undefined>()
typeOf((await book.at('/author').follow('full').get()).data.name).is<string>()
const graph = await ref.graph()
typeOf(graph.data.author.books[0].author.name).is<string>()
typeOf(graph.at('/author/books/0').data).is<Shop.JoinedBook>()
typeOf((await graph.at('/author').follow('collection').get()).data).is<Shop.AuthorList>()
typeOf((await ref.graph({ depth: 1 })).data).is<unknown>()

// Writes
interface Opinion {
  rating: number
  text: string
}
interface OwnBook extends Pick<Shop.Book, 'id' | 'title' | 'year' | 'price' | 'inStock'> {
  author: { href: string }
}
declare const opinion: Opinion
declare const ownBook: OwnBook
const reviews = book.follow('reviews')
typeOf((await reviews.submit(opinion)).data).is<unknown>()
await reviews.submit(new URLSearchParams())
await book.put({ ...book.data, price: 1, extra: true })
await book.put(ownBook)
await book.patch({ price: 1 })
await ref.put(graph.data)
await ref.delete()
// @ts-expect-error: no body
await reviews.submit()
// @ts-expect-error: the wrong type
await reviews.submit({ rating: '5', text: '' })
// @ts-expect-error: a property too many
await reviews.submit({ rating: 5, text: '', stars: 5 })
// @ts-expect-error: the body of the self link
await client.go<Shop.ReviewListResource>('/books/7/reviews').submit({ rating: 5 })
// @ts-expect-error: not a whole book
await book.put({ price: 1 })
// @ts-expect-error: not a whole book
await ref.put({ price: 1 })
// @ts-expect-error: chosen for PUT, the link takes a book
await book.follow({ rel: 'self', method: 'PUT' }).submit({ price: 1 })

// Links that no schema knows
declare const anyRel: string
typeOf(await book.follow(book.link('payment'), { any: 1 }).get()).is<Resource>()
typeOf(await ref.follow(anyRel).get()).is<Resource>()
typeOf(await ref.follow({ rel: 'inner', deep: true }).get()).is<Resource>()
export const untypedRef: Ref = ref
export const typedRef: Ref<Shop.BookResource> = ref
export const untypedResource: Resource = book
// @ts-expect-error: a book is no author
export const author: Resource<Shop.AuthorResource> = book
const dataOf = <T>(resource: Resource<T>) => resource.data
typeOf(dataOf(book)).is<Shop.Book>()

// With no type argument
const plain = client.go('/').follow('any', { a: 1 }).at('/b').follow({ title: 'Any' })
typeOf(plain).is<Ref>()
typeOf((await plain.get()).data).is<unknown>()
typeOf(await plain.graph()).is<Resource>()
typeOf(await plain.submit()).is<Resource>()
typeOf(await plain.put(5)).is<Resource>()
typeOf(client.fromSchema({}).follow('any')).is<Ref>()
for await (const item of plain.items({ embedded: index > 0 })) typeOf(item).is<Resource>()
for await (const page of plain.pages()) typeOf(page).is<Resource>()
