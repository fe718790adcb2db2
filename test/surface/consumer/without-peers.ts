// A user who has no optional peer, and no types but TypeScript's own.
import { createClient, HypernavError, type Ref, type Resource, type Typing } from 'hypernav'
import { BullMqFrontier } from 'hypernav/bullmq'
import { crawl } from 'hypernav/crawl'
import { resolveLinks } from 'hypernav/links'
import { SchemaRegistry } from 'hypernav/validator'
import type { ShopResource } from './shop.js'

declare const process: { argv: string[] }
const [, , baseUrl = ''] = process.argv

// A library that exports these has the compiler write their types, for which it must find names.
export const client = createClient({ baseUrl })
export const book = client.go<ShopResource>('/').follow('book', { id: 4 })
export const bare = client.fromSchema<ShopResource>('/_schemas/shop.json').follow('books')
export const joined = <T>(ref: Ref<T>): Promise<Resource<Typing.Joined<T>>> => ref.graph()
export const items = <T>(ref: Ref<T>) => ref.items()

const { data } = await book.get()
console.log(`typed: book ${data.id.toFixed()}`)

const schema = await new SchemaRegistry({ formats: true }).compile({
  links: [{ rel: 'self', href: '/{id}' }],
})
console.log(`link: ${resolveLinks(schema, data, new URL('https://shop.example/'))[0]?.href}`)

const frontier = new BullMqFrontier({ url: baseUrl.replace('http', 'redis'), name: 'none' })
try {
  await crawl(client, '/', { frontier }).next()
} catch (error) {
  if (error instanceof HypernavError) console.log(error.message)
}
