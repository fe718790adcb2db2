import dns from 'node:dns'
import { Socket } from 'node:net'
import { Pool } from 'undici'
import { vi } from 'vitest'
import { startBookshop } from '../../demo/bookshop/server.js'

const ORIGIN = 'https://shop.example'

/**
 * Makes a fresh bookshop the whole of the network, as https://shop.example. Any other request, connection
 * or name lookup fails, and `close` gives the list of them, in case the failure was caught.
 */
export async function openShopExample() {
  const shop = await startBookshop()
  const { hostname, port } = new URL(shop.url)
  const connections = new Pool(shop.url)
  const { connect } = Socket.prototype
  const refused = []

  function refuse(attempt) {
    refused.push(attempt)
    throw new Error(`An example may reach only ${ORIGIN}, not ${attempt}`)
  }

  async function fetchFromShop(input, init) {
    const request = new Request(input, init)
    const { origin, pathname, search } = new URL(request.url)
    if (origin !== ORIGIN) refuse(request.url)
    const answer = await connections.request({
      method: request.method,
      path: pathname + search,
      headers: Object.fromEntries(request.headers),
      body: Buffer.from(await request.arrayBuffer()),
    })
    const body = await answer.body.text()
    const response = new Response(body || null, { status: answer.statusCode, headers: answer.headers })
    return Object.defineProperty(response, 'url', { value: request.url })
  }

  function connectToShop(...args) {
    const [target] = args.flat()
    if (target.host !== hostname || String(target.port) !== port)
      refuse(`a socket to ${target.host ?? target}`)
    return connect.apply(this, args)
  }

  // Not through msw, since examples start an msw server of their own, and two would both answer.
  const spies = [
    vi.spyOn(globalThis, 'fetch').mockImplementation(fetchFromShop),
    vi.spyOn(Socket.prototype, 'connect').mockImplementation(connectToShop),
    vi.spyOn(dns.promises, 'lookup').mockImplementation(async (name) => refuse(`a lookup of ${name}`)),
  ]
  return {
    async close() {
      await connections.destroy()
      for (const spy of spies) spy.mockRestore()
      await shop.close()
      return refused
    },
  }
}
