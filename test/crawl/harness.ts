import { createClient } from 'hypernav'
import { crawl } from 'hypernav/crawl'
import { onTestFinished } from 'vitest'
import { startBookshop } from '../../demo/bookshop/server.js'

export const HYPER_SCHEMA = 'https://json-schema.org/draft/2019-09/hyper-schema'

/** A reply whose Link header leads to each of these, with the rel `item`. */
export const linking = (...targets) => ({
  json: {},
  headers:
    targets.length === 0 ? {} : { link: targets.map((target) => `<${target}>; rel="item"`).join(', ') },
})

export const redirect = (location) => ({ status: 302, headers: { location } })

/** Routes for `size` resources, `/0` and up, each of which links to three more and back to `/0`. */
export function tree(size) {
  const children = (id) => [1, 2, 3].map((step) => 3 * id + step).filter((child) => child < size)
  return Object.fromEntries(
    Array.from({ length: size }, (_, id) => [
      `/${id}`,
      linking(...[...children(id), 0].map((each) => `/${each}`)),
    ]),
  )
}

export async function visitsOf(start, options = {}, client = createClient({ retry: false })) {
  const visits = []
  for await (const visit of crawl(client, start, options)) visits.push(visit)
  return visits
}

export const pathOf = ({ url }) => url.replace(/^\w+:\/\/[^/]+/, '')
export const pathsOf = (visits) => visits.map(pathOf).sort()

/** The complete lines of a crawl's output. */
export const linesIn = (text) =>
  text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line))

export async function openBookshop() {
  const shop = await startBookshop()
  onTestFinished(() => shop.close())
  return shop
}
