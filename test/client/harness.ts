import { createClient } from 'hypernav'
import { onTestFinished } from 'vitest'
import { describedBy } from '../support/api.js'
import { resolver, serve } from '../support/server.js'

export const DRAFT_03 = 'http://json-schema.org/draft-03/hyper-schema#'
export const DRAFT_04 = 'http://json-schema.org/draft-04/hyper-schema#'
export const FRESH = { 'cache-control': 'max-age=3600' }

/** A loopback server, and a client that trusts it, does not retry and asks no name server. */
export async function open(routes, options = {}) {
  const server = await serve(routes)
  return { server, client: clientWith({ baseUrl: server.origin, ...options }) }
}

export function clientWith(options) {
  const client = createClient({ retry: false, lookup: resolver(), ...options })
  onTestFinished(() => client.close())
  return client
}

/** Routes for a document at "/" and its schema at "/schema". */
export const rootWith = (schema, json = {}, headers = {}) => ({
  '/': describedBy('/schema', json, headers),
  '/schema': { json: schema },
})

export const timesAsked = (server, path) => server.requests.filter((request) => request.path === path).length

export async function dataOf(resources) {
  const all = []
  for await (const { data } of resources) all.push(data)
  return all
}
