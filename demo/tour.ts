import { createClient, HttpError, LinkError, type Middleware, type Resource, ValidationError } from 'hypernav'

const heading = (text: string) => console.log(`\n${text}`)
const say = (label: string, text: unknown) =>
  console.log(`  ${label.padEnd(9)}${String(text).replaceAll('\n', `\n${' '.repeat(11)}`)}`)

const logRequests: Middleware = async (request, next) => {
  const response = await next(request)
  const { pathname, search } = new URL(request.url)
  say('request', `${request.method} ${pathname}${search} -> ${response.status}`)
  return response
}

function show({ url, schemas, fromCache, data }: Resource) {
  say('schema', schemas.join(', '))
  say(fromCache ? 'cached' : 'got', `${url} ${JSON.stringify(data)}`)
}

/** Runs a step that is meant to fail, and shows how. */
async function expectError(kind: new (...parts: never[]) => Error, step: Promise<unknown>) {
  const error = await step.then(
    () => new Error('The step did not fail'),
    (thrown) => thrown,
  )
  if (!(error instanceof kind)) throw error
  say('caught', `${error.name}: ${error.message}`)
}

/** Walks the bookshop at `baseUrl`, and prints each step. */
export async function tour(baseUrl: string) {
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
