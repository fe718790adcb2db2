import { resolveLinks } from 'hypernav/links'
import { mockApi } from 'hypernav/mock'
import { SchemaRegistry } from 'hypernav/validator'
import { getResponse } from 'msw'
import { describe, expect, it } from 'vitest'

describe('a URL object does for a URL, as it does in the client', () => {
  const root = new URL('https://shop.example/v1')
  const document = { links: [{ rel: 'books', href: '/books' }] }

  it('in resolveLinks', async () => {
    const schema = await new SchemaRegistry().compile(document)
    expect(resolveLinks(schema, {}, root, { apiRoot: root })).toMatchObject([
      { contextUri: 'https://shop.example/v1', href: 'https://shop.example/v1/books' },
    ])
  })

  it('in mockApi', async () => {
    const { handlers } = await mockApi(document, { baseUrl: root })
    expect((await getResponse(handlers, new Request('https://shop.example/v1/books'))).status).toBe(200)
  })
})
