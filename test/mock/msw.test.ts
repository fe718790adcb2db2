import { once } from 'node:events'
import https from 'node:https'
import { text } from 'node:stream/consumers'
import { HttpResponse, http } from 'msw'
import { expect, it } from 'vitest'
import { startBookshop } from './harness.js'

it('answers node:https, with and without bodies', async () => {
  const { baseUrl } = await startBookshop()
  async function ask(method, body) {
    // msw replaces the module's property, which a named import would not see.
    const [response] = await once(https.request(`${baseUrl}/books/1`, { method }).end(body), 'response')
    return [response.statusCode, await text(response)]
  }
  expect(await ask('PATCH', '{"title":"Emma"}')).toEqual([200, expect.stringContaining('"title":"Emma"')])
  expect(await ask('HEAD')).toEqual([200, ''])
  expect(await ask('OPTIONS')).toEqual([204, ''])
  expect(await ask('DELETE')).toEqual([204, ''])
})

it('takes `baseUrl` as text, and leaves the URLs beside it to later handlers', async () => {
  const { api, server, get, baseUrl } = await startBookshop({ baseUrl: 'https://api.test:8443/:a/(b)*' })
  server.resetHandlers(
    ...api.handlers,
    http.all('*', () => new HttpResponse(null, { status: 418 })),
  )
  expect(await get('/books/4')).toMatchObject({ id: 4 })
  for (const url of [`${baseUrl}c/books/4`, 'https://api.test:8443/x/b/books/4'])
    expect((await fetch(url)).status).toBe(418)
})

it("gives way to a handler of the user's, which it does not record, until that is reset", async () => {
  const { api, server, send, baseUrl } = await startBookshop()
  server.use(http.get(`${baseUrl}/books/999`, () => new HttpResponse(null, { status: 404 })))
  expect((await send('GET', '/books/999')).status).toBe(404)
  server.resetHandlers()
  expect((await send('GET', '/books/999')).status).toBe(200)
  expect(api.requests.map(({ status }) => status)).toEqual([200])
})
