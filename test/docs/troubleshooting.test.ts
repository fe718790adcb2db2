import { createClient } from 'hypernav'
import { expect, it } from 'vitest'
import { cli, folderWith } from '../support/cli.js'
import { quotedMessages } from './quoted-messages.js'
import { atShopExample } from './shop-example.js'

const baseUrl = 'https://shop.example'
const shop = (url, options) => createClient({ baseUrl }).go(url, options)
const withLinks = (...links) => shop('/stock', { schema: { links } })
const answering = (respond, options) =>
  createClient({ baseUrl, fetch: async () => respond(), ...options }).go('/')
const answeringJson = (data, options) => answering(() => Response.json(data), options)
const first = async (iterable) => (await iterable[Symbol.asyncIterator]().next()).value

const AUTHOR = { rel: 'author', href: '/authors/{id}' }

/** In the order of the page. Each throws, or gives a Resource with a warning, or the output of a command. */
const MISTAKES = [
  () => shop('/books/7').follow('autor').get(),
  () => answeringJson({}).follow('author').get(),
  () => withLinks(AUTHOR).follow('author', { id: 1 }).get(),
  () => shop('/').follow('book', { id: '7' }).get(),
  () => withLinks(AUTHOR).follow('author').get(),
  () => withLinks({ rel: 'a', href: '/a' }, { rel: 'a', href: '/b' }).follow('a').get(),
  () => first(answeringJson({ cats: [{}], dogs: [{}] }).items()),
  () => createClient().go('/books').get(),
  () => answering(() => new Response(null, { status: 401 })).get(),
  () => answering(() => new Response('<!doctype html>', { headers: { 'content-type': 'text/html' } })).get(),
  // The `fetch` answers everything itself, so no address is contacted.
  () =>
    answeringJson({ _links: { admin: { href: 'http://127.0.0.1/' } } }, { lookup: () => ['203.0.114.1'] })
      .follow('admin')
      .get(),
  async () => {
    const book = await shop('/books/2').get()
    await book.patch({ price: 1 })
    await book.patch({ price: 2 })
  },
  () => cli(['crawl', baseUrl, '--out', 'shop.jsonl'], { cwd: folderWith({ 'shop.jsonl': 'earlier' }) }),
  () => shop('/books/10').get(),
  () => shop('/books/7').follow('reviews').submit({ rating: 6 }),
  () => shop('/stock', { schema: { $ref: 'shelf.json' } }).get(),
  () => first(answeringJson({ items: [1], has_more: true }).pages()),
  () => answeringJson({ price: 3 }).patch({ price: 4 }),
  () => answeringJson({}, { api: { openapi: '3.1.0', paths: {} } }).get(),
  async () => Object.assign((await shop('/books/7').get()).data, { price: 1 }),
]

/** The first is provoked in browser-guide.test.ts. The others come from the compiler (see test/typegen) and Jest. */
const FROM_ELSEWHERE = /CORS|'unknown'|go<Book>|allowed.+here|Module|TextDecoder/

async function messageOf(mistake) {
  try {
    const { warnings, stderr } = await mistake()
    return stderr ?? warnings[0].message
  } catch (error) {
    return error.message
  }
}

const quoted = quotedMessages.filter(({ source }) => !FROM_ELSEWHERE.test(source))

it('has a mistake for each message that the page quotes', () => {
  expect(MISTAKES).toHaveLength(quoted.length)
})

it.each(quoted.map((pattern, index) => [pattern, MISTAKES[index]]))(
  'quotes a real message: %s',
  async (pattern, mistake) => {
    expect(await atShopExample(() => messageOf(mistake))).toMatch(pattern)
  },
)
