import { once } from 'node:events'
import { createServer } from 'node:http'
import { createClient } from 'hypernav'
import { crawl } from 'hypernav/crawl'
import { onTestFinished } from 'vitest'

/** Serves on loopback until the current test ends, and resolves with the origin. */
export async function listen(listener) {
  const server = createServer(listener)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}

/** What the server has at a URL, asked without hypernav. */
export async function read(url, headers = {}) {
  const response = await fetch(url, { headers, redirect: 'error' })
  const isJson = response.headers.get('content-type')?.includes('json')
  const text = await response.text()
  return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : undefined }
}

/** The targets in every `_links` and `links` object, at any depth. */
function targetsInBody(value) {
  if (typeof value !== 'object' || value === null) return []
  const links = Object.values({ ...value._links, ...value.links }).flat()
  const targets = links.filter((link) => link && !link.templated).map((link) => link.href ?? link)
  return [...targets, ...Object.values(value).flatMap(targetsInBody)]
}

/** The targets of a Link header, less those that it declares to be web pages, which a crawl leaves alone. */
function targetsInHeader(header) {
  return [...(header ?? '').matchAll(/<([^>]*)>([^<]*)/g)]
    .filter(([, , parameters]) => !parameters.includes('text/html'))
    .map(([, target]) => target)
}

/** Follows the links on the start's origin without hypernav, and says of each URL whether it works. */
export async function walk(start) {
  const outcomes = {}
  const urls = new Set([start])
  for (const url of urls) {
    const { status, headers, body } = await read(url)
    outcomes[url] = status < 400 ? 'works' : status
    if (status >= 400) continue
    for (const target of [...targetsInHeader(headers.get('link')), ...targetsInBody(body)]) {
      const { href, origin } = new URL(target, url)
      if (origin === new URL(start).origin) urls.add(href)
    }
  }
  return outcomes
}

/** The same as `walk`, by hypernav with no options. */
export async function crawled(start) {
  const outcomes = {}
  for await (const { url, error } of crawl(createClient(), start)) {
    outcomes[url] = error ? (error.status ?? error.message) : 'works'
  }
  return outcomes
}

export async function itemsOf(ref, options) {
  const items = []
  for await (const item of ref.items(options)) items.push(item)
  return items
}

export const oneTo = (last) => Array.from({ length: last }, (_, index) => index + 1)
