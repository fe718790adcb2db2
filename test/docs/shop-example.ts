import dns from 'node:dns'
import { Socket } from 'node:net'
import { Agent, request as send } from 'undici'
import { expect, vi } from 'vitest'
import { startBookshop } from '../../demo/bookshop/server.js'

const ORIGIN = 'https://shop.example'

/**
 * Makes a fresh bookshop the whole of the network, as https://shop.example. `servers` maps each further origin that the
 * manual shows to the one where it really listens. Any other request, connection or name lookup fails, and `close` gives
 * the list of them, in case the failure was caught.
 */
async function openShopExample(servers) {
  const shop = await startBookshop()
  const realOrigin = (shown) => (shown === ORIGIN ? shop.url : servers.get(shown))
  const dispatcher = new Agent()
  const { connect } = Socket.prototype
  const refused = []

  function refuse(attempt) {
    refused.push(attempt)
    throw new Error(`An example may reach only ${ORIGIN}, not ${attempt}`)
  }

  async function fetchFromShop(input, init) {
    const request = new Request(input, init)
    const { origin, pathname, search } = new URL(request.url)
    const real = realOrigin(origin) ?? refuse(request.url)
    const answer = await send(real + pathname + search, {
      dispatcher,
      method: request.method,
      headers: Object.fromEntries(request.headers),
      body: Buffer.from(await request.arrayBuffer()),
    })
    const asShown = (text) => text.replaceAll(real, origin)
    const body = asShown(await answer.body.text())
    const headers = JSON.parse(asShown(JSON.stringify(answer.headers)))
    const response = new Response(body || null, { status: answer.statusCode, headers })
    return Object.defineProperty(response, 'url', { value: request.url })
  }

  function connectToShop(...args) {
    const [target] = args.flat()
    if (![shop.url, ...servers.values()].includes(`http://${target.host}:${target.port}`))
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
      await dispatcher.destroy()
      for (const spy of spies) spy.mockRestore()
      await shop.close()
      return refused
    },
  }
}

/** Runs `action` at a fresh bookshop, and fails if it tried to reach anything but that and `servers`. */
export async function atShopExample(action, servers = new Map()) {
  const shop = await openShopExample(servers)
  try {
    return await action()
  } finally {
    expect(await shop.close(), 'what it tried to reach').toEqual([])
  }
}
