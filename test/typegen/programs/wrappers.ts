import { type Client, createClient, type Ref } from 'hypernav'
import { typeOf } from './same.js'
import type { BookResource } from './shop.js'

// Stand-ins for a client know nothing of its overloads
const client = createClient()
export const spy: Pick<Client, 'go' | 'fromSchema'> = {
  go: (url, options) => client.go(url, options),
  fromSchema: <T>(schema: string | URL | object) => client.fromSchema<T>(schema),
}
export const generic: Pick<Client, 'go'> = { go: <T>(url: string | URL): Ref<T> => client.go<T>(url) }

// A description that has been extended is still one
interface Marked extends BookResource {
  readonly mark: 1
}
typeOf((await client.go<Marked>('/').get()).data.title).is<string>()
