import { once } from 'node:events'
import { createServer, type IncomingHttpHeaders, type IncomingMessage } from 'node:http'
import { messageOf } from '../../src/errors.js'
import { type Catalogue, createCatalogue } from './catalogue.js'
import { checkPreconditions, Problem, parseBody, type Reply, readBody } from './exchange.js'
import { findResource } from './resources.js'

export { BROKEN_LINK, INVALID_BOOK } from './catalogue.js'

const HOST = '127.0.0.1'

/** CORS: a page of any origin may send what it likes, and read every header. `Link` is how it finds the schemas. */
const OPEN_TO_PAGES = {
  'access-control-allow-origin': '*',
  'access-control-allow-methods': '*',
  'access-control-allow-headers': '*, authorization',
  'access-control-expose-headers': '*',
}

export interface LoggedRequest {
  readonly method: string
  /** The path and the query. */
  readonly path: string
  readonly headers: IncomingHttpHeaders
  readonly status: number
}

export interface Bookshop {
  /** The origin, without a trailing slash. */
  readonly url: string
  /** Every request that has been answered, in order. */
  readonly requests: readonly LoggedRequest[]
  close(): Promise<void>
}

/** Opens a bookshop on the loopback interface; on a free port, unless one is given. */
export async function startBookshop({ port = 0 }: { port?: number } = {}): Promise<Bookshop> {
  const catalogue = createCatalogue()
  const requests: LoggedRequest[] = []
  const server = createServer(async (request, response) => {
    const { status, headers, body } = await answer(catalogue, request).catch(toReply)
    requests.push({ method: request.method ?? '', path: request.url ?? '', headers: request.headers, status })
    const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) }
    response.writeHead(status, { ...OPEN_TO_PAGES, ...headers, ...length }).end(body)
  })
  await once(server.listen(port, HOST), 'listening')
  const address = server.address()
  if (address === null || typeof address === 'string') throw new TypeError('The bookshop has no TCP address')
  return {
    url: `http://${HOST}:${address.port}`,
    requests,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve())
        server.closeAllConnections()
      }),
  }
}

async function answer(catalogue: Catalogue, request: IncomingMessage): Promise<Reply> {
  // Nothing is awaited after this, so no other write can come between If-Match and the write it guards.
  const body = await readBody(request)
  const { method = '', url = '' } = request
  if (method === 'OPTIONS' && 'access-control-request-method' in request.headers)
    return { status: 204, headers: {} }
  const resource = url.startsWith('/') ? findResource(catalogue, new URL(`http://${HOST}${url}`)) : undefined
  if (!resource) throw new Problem(404, `There is nothing at ${url}.`)

  const { current, writes = {} } = resource
  const allowed = ['GET', 'HEAD', ...Object.keys(writes)]
  if (!allowed.includes(method)) {
    throw new Problem(405, `${url} does not take ${method}.`, {}, { allow: allowed.join(', ') })
  }
  return (
    checkPreconditions(request, current) ??
    writes[method]?.((mediaType) => parseBody(request, body, mediaType)) ??
    current
  )
}

function toReply(error: unknown): Reply {
  return (error instanceof Problem ? error : new Problem(500, messageOf(error))).reply
}
