import { createClient } from 'hypernav'
import { resolveLinks } from 'hypernav/links'
import { SchemaRegistry } from 'hypernav/validator'

const nameOfFailure = (promise) =>
  promise.then(
    () => 'no failure',
    (error) => error.name,
  )

function isEvalRefused() {
  try {
    Reflect.construct(Function, ['return 1'])
    return false
  } catch {
    return true
  }
}

async function run() {
  const client = createClient({ baseUrl: location.origin, headers: { 'x-api-key': 'secret' } })
  const book = client.go('/').follow('book', { id: 1 })
  const titles = []
  for await (const { data } of client.go('/').follow('books').items({ embedded: true }))
    titles.push(data.title)
  const graph = await book.graph()
  const schema = await new SchemaRegistry({ formats: true }).compile({
    properties: { mail: { format: 'email' }, code: { pattern: '^(a+)+$' } },
    links: [{ rel: 'self', href: '/{code}' }],
  })
  return {
    evalRefused: isEvalRefused(),
    author: (await book.follow('author').get()).data.name,
    cached: (await book.get()).fromCache,
    books: titles.length,
    cycle: graph.data.author.books[0] === graph.data,
    invalid: await nameOfFailure(client.go('/books/10').get()),
    price: (await (await book.get()).patch({ price: 3 })).data.price,
    verdicts: [{ mail: 'a@b.example' }, { mail: 'a' }, { code: `${'a'.repeat(99)}!` }].map((each) =>
      schema.test(each),
    ),
    href: resolveLinks(schema, { code: 'aa' }, 'https://shop.example/')[0].href,
    redirect: await nameOfFailure(client.go('/elsewhere').get()),
  }
}

globalThis.outcome = run()
globalThis.createClient = createClient
