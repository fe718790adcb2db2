import { createClient, HttpError, LinkError, ValidationError } from 'hypernav'
import { expectError, heading, logRequests, say, show } from './narration.js'

/** Walks the bookshop at `baseUrl`, and prints each step. */
export async function tour(baseUrl: string): Promise<void> {
  const client = createClient({ baseUrl, middleware: [logRequests] })

  heading('Get the entry point; its Link header names its schema')
  const shop = await client.go('/').get()
  show(shop)
  for (const link of shop.links())
    say('link', `${link.rel} -> ${link.href ?? `${link.definition.href} (needs input)`}`)

  heading('Follow a link with input, then another; nothing is sent before get()')
  const book = shop.follow('book', { id: 1 })
  say('expanded', shop.link('book').expand({ id: 1 }))
  show(await book.follow('author').get())

  heading('Ask for the book again')
  show(await book.get())

  heading('Catch a response that breaks its schema, and a misspelt rel')
  await expectError(ValidationError, shop.follow('book', { id: 10 }).get())
  await expectError(LinkError, book.follow('autor').get())

  heading('Page through the catalogue')
  for await (const { data } of shop.follow('books').items({ embedded: true }))
    say('item', JSON.stringify(data))

  heading('Follow the links in a body: the stock list is HAL, and has no schema')
  const stock = client.go('/stock')
  for (const link of (await stock.get()).links())
    say('link', `${link.rel} -> ${link.href ?? link.definition.href} (from ${link.source})`)
  const shelves = []
  for await (const shelf of stock.items()) shelves.push(shelf.at('/shelf').data)
  say('shelves', shelves.join(' '))
  show(await stock.follow('book', { id: 3 }).get())

  heading('Write: a review, one that is refused before it is sent, and a new price with If-Match')
  show(await book.follow('reviews').submit({ rating: 5, text: 'Still sharp.' }))
  await expectError(ValidationError, book.follow('reviews').submit({ rating: 9, text: 'Too good.' }))
  const before = await book.get()
  show(await before.patch({ price: 7.5 }))
  await expectError(HttpError, before.patch({ price: 1 }))

  heading('Join a book and its author, which refer to each other')
  const graph = await book.graph()
  say('author', graph.at('/author/name').data)
  say('cycle', `book.author.books[0] === book is ${graph.at('/author/books/0').data === graph.data}`)
}
