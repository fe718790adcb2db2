import { createClient, type ExactResource, type Ref, type Resource } from 'hypernav'
import { typeOf } from './same.js'
import type * as Shop from './shop.js'

const client = createClient({ baseUrl: 'https://shop.example' })
const shop = client.go<Shop.ShopResource>('/')
const ref = shop.follow('book', { id: 7 })
const book = await ref.get()
typeOf(book).is<ExactResource<Shop.BookResource>>()

// Properties
typeOf(book.data.title).is<string>()
typeOf((await ref.graph()).data.author.books[0].price).is<number>()
await book.put({ ...book.data, price: 1 })
await ref.put({ title: 'Emma', year: 1815, price: 1, inStock: true, author: { href: '/authors/1' } })
// @ts-expect-error: misspelt, when it is read
book.data.titel
// @ts-expect-error: in a part
book.at('/author').data.nmae
// @ts-expect-error: in a graph
;(await ref.graph()).data.author.nmae
// @ts-expect-error: when it is sent
book.put({ ...book.data, prize: 1 })

// Patches
interface Sale {
  price: number
}
declare const sale: Sale
await book.patch(sale)
await ref.patch({ price: 1, href: null, author: { name: 'Kim' } })
await ref.patch([
  { op: 'test', path: '/price', value: 1 },
  { op: 'replace', path: '/author/name', value: 'Kim' },
  { op: 'remove', path: '/href' },
  { op: 'copy', from: '/year', path: '/price' },
])
// @ts-expect-error: a wrong value
book.patch({ price: 'cheap' })
// @ts-expect-error: through a link
ref.patch({ price: 'cheap' })
// @ts-expect-error: at a URL
client.go<Shop.BookResource>('/books/7').patch({ price: 'cheap' })
// @ts-expect-error: further down
book.patch({ author: { born: '1775' } })
// @ts-expect-error: a misspelt property
book.patch({ price: 1, prize: 1 })
// @ts-expect-error: it would remove what is required
book.patch({ title: null })
// @ts-expect-error: a wrong value in a JSON Patch
book.patch([{ op: 'replace', path: '/price', value: 'cheap' }])
// @ts-expect-error: a misspelt path
book.patch([{ op: 'remove', path: '/prize' }])

// Methods
const reviews = book.follow('reviews')
await reviews.submit({ rating: 5, text: '' })
await book.delete()
await book.follow({ rel: 'self', method: 'PUT' }).submit(book.data)
// Nothing says what the URL of an author allows.
await book.follow('author').delete()
// @ts-expect-error: the link allows GET and POST
reviews.delete()
// @ts-expect-error: the same
reviews.patch({ bookId: 1 })
// @ts-expect-error: the resource's own link says so
;(await reviews.get()).delete()
// @ts-expect-error: a book takes no POST
book.follow('self').submit({})
// @ts-expect-error: another link to the same URL says so
ref.submit({})
// @ts-expect-error: from the schema
client.fromSchema<Shop.BookResource>('book.json').follow('reviews', { id: 7 }).delete()

// It stays exact along the way
for await (const each of shop.follow('books').items()) {
  // @ts-expect-error: an item
  each.patch({ price: 'cheap' })
}
for await (const page of shop.follow('books').pages()) {
  // @ts-expect-error: a link of a page
  page.followAll('item')[0].patch({ price: 'cheap' })
}

// What is exact is also typed, and untyped
export const refs: [Ref<Shop.BookResource>, Ref] = [ref, ref]
export const resources: [Resource<Shop.BookResource>, Resource] = [book, book]
// @ts-expect-error: a book is no author
export const author: Resource<Shop.AuthorResource> = book
await book.follow(book.link('payment')).patch({ any: 1 })
await book.follow(book.link('payment')).delete()
export const goTo = <T>(url: string): Ref<T> => client.go<T>(url)
