import { once } from 'node:events'
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { buffer } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'

export interface Received {
  method: string
  /** With the query. */
  path: string
  headers: IncomingHttpHeaders
  bytes: Buffer
  text: string
}

export interface Reply {
  status?: number
  headers?: Record<string, string | string[]>
  /** Sent as application/json, unless `headers` gives another type. */
  json?: unknown
  body?: string | Uint8Array
}

/** Returns a reply, or nothing if it sees to `response` itself (or means to stall). */
export type Handler = (
  request: Received,
  response: ServerResponse,
) => Reply | undefined | Promise<Reply | undefined>

/** Keys are "/path" or "METHOD /path", with or without a query. Anything else is a 404. */
export type Routes = Record<string, Reply | Handler>

/** Starts a loopback server that is closed when the current test ends. */
export async function serve(routes: Routes | Handler) {
  const server = await startServer(routes)
  onTestFinished(server.close)
  return server
}

/** Starts a loopback server that the caller must close. */
export async function startServer(routes: Routes | Handler) {
  const requests: Received[] = []
  const server = createServer(async (incoming, response) => {
    const bytes = await buffer(incoming).catch(() => undefined)
    if (bytes === undefined) return
    const { method = 'GET', url: path = '/', headers } = incoming
    const request = { method, path, headers, bytes, text: bytes.toString() }
    requests.push(request)
    const route = typeof routes === 'function' ? routes : findRoute(routes, request)
    const reply = typeof route === 'function' ? await route(request, response) : route
    if (reply !== undefined) write(reply, response)
  })
  // Neither side drops an idle connection during a test, so a request cannot race with that, and a leak stays in sight.
  server.keepAliveTimeout = 600_000
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address() as AddressInfo
  const origin = `http://127.0.0.1:${port}`
  return {
    origin,
    port,
    requests,
    url: (path = '/') => `${origin}${path}`,
    /** "METHOD /path" of each request so far. */
    log: () => requests.map(({ method, path }) => `${method} ${path}`),
    connections: () => new Promise<number>((resolve) => server.getConnections((_, count) => resolve(count))),
    async close() {
      const closed = once(server.close(), 'close')
      server.closeAllConnections()
      await closed
    },
  }
}

/** A handler that gives each of these in turn, and then keeps to the last. */
export function inTurn(...replies: (Reply | Handler)[]): Handler {
  let turn = 0
  return (request, response) => {
    const reply = replies[Math.min(turn++, replies.length - 1)]
    return typeof reply === 'function' ? reply(request, response) : reply
  }
}

/** Client options for each way of sending, for `describe.each(transports)('over $name', ...)`. */
export const transports = [
  { name: 'undici', options: {} },
  { name: 'fetch', options: { fetch: (url: string, init: RequestInit) => fetch(url, init) } },
]

/** A `lookup` option that knows only these hosts, so that a test asks no real name server. */
export function resolver(hosts: Record<string, string[]> = {}) {
  return (hostname: string) => hosts[hostname] ?? []
}

function findRoute(routes: Routes, { method, path }: Received): Reply | Handler {
  const bare = path.replace(/\?.*/, '')
  return (
    routes[`${method} ${path}`] ??
    routes[path] ??
    routes[`${method} ${bare}`] ??
    routes[bare] ?? { status: 404 }
  )
}

function write({ status = 200, headers = {}, json, body }: Reply, response: ServerResponse) {
  response.statusCode = status
  if (json !== undefined) response.setHeader('content-type', 'application/json')
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value)
  response.end(json === undefined ? body : JSON.stringify(json))
}
