import { readdirSync, readFileSync } from 'node:fs'
import { createClient } from 'hypernav'
import { mockApi } from 'hypernav/mock'
import { setupServer } from 'msw/node'
import { onTestFinished } from 'vitest'

const folder = new URL('../../demo/bookshop/schemas/', import.meta.url)
export const bookshop = Object.fromEntries(
  readdirSync(folder).map((name) => [name, JSON.parse(readFileSync(new URL(name, folder), 'utf8'))]),
)

/** A mock behind msw until the test ends. A request that leaves it fails. */
export async function startMock(schema, { baseUrl = 'https://api.test', ...options } = {}) {
  return serveMock(await mockApi(schema, { baseUrl, ...options }), baseUrl)
}

/** The same for a mock that is made already, so that tests can share one that is slow to make. */
export function serveMock(api, baseUrl) {
  const server = setupServer(...api.handlers)
  server.listen({ onUnhandledRequest: 'error' })
  onTestFinished(() => server.close())
  async function send(method, path, body, headers = {}) {
    const response = await fetch(path.startsWith(baseUrl) ? path : baseUrl + path.replace(/^(?=\w)/, '/'), {
      method,
      headers: { 'content-type': 'application/json', ...headers },
      body: body === undefined ? undefined : JSON.stringify(body),
    })
    const text = await response.text()
    return { status: response.status, headers: response.headers, body: text ? JSON.parse(text) : undefined }
  }
  const get = async (path) => (await send('GET', path)).body
  const client = createClient({ formats: true })
  return { api, server, send, get, client, baseUrl, entry: client.go(baseUrl) }
}

export const startBookshop = (options) => startMock('shop.json', { schemas: bookshop, ...options })

/** Gets everything that links lead to without input. Returns the URLs, and what went wrong. */
export async function walk({ client, baseUrl }, most = Infinity) {
  const urls = new Set([baseUrl])
  const faults = []
  let count = 0
  for (const url of urls) {
    if (++count > most) break
    const resource = await client
      .go(url)
      .get()
      .catch((error) => void faults.push(error.message))
    for (const { method, href } of resource?.links({ deep: true }) ?? []) {
      if (method !== 'GET' || href === undefined) continue
      if (href.startsWith(baseUrl)) urls.add(href)
      else faults.push(`${url} leads to ${href}`)
    }
  }
  return { urls: [...urls], faults }
}
