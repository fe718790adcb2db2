import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { HypernavError, messageOf } from '../errors.js'
import { member } from '../json/value.js'
import type { MockOptions } from './options.js'
import { Problem } from './routes/problem.js'
import { MockService } from './service.js'

interface ServeOptions extends Omit<MockOptions, 'baseUrl'> {
  /** 0 takes a free one. */
  readonly port: number
  onAnswer(method: string, path: string, status: number): void
}

interface MockServer {
  readonly service: MockService
  close(): Promise<void>
}

const LOOPBACK = '127.0.0.1'

/** Serves a mock on a loopback port, to any origin. It needs no msw. */
export async function serveMock(
  schema: unknown,
  { port, onAnswer, ...options }: ServeOptions,
): Promise<MockServer> {
  const server = createServer().listen(port, LOOPBACK)
  await once(server, 'listening').catch((cause: unknown) => {
    const reason = member(cause, 'code') === 'EADDRINUSE' ? 'it is in use' : messageOf(cause)
    const advice = 'Choose another with --port; 0 takes a free one.'
    throw new HypernavError('port', `Cannot listen on port ${port}: ${reason}`, { advice, cause })
  })
  async function close(): Promise<void> {
    server.close().closeAllConnections()
    await once(server, 'close')
  }
  // The port is part of the schemas that are served, so the mock is made second.
  const baseUrl = `http://${LOOPBACK}:${member(server.address(), 'port')}`
  const creating = MockService.create(schema, { ...options, baseUrl })
  server.on('request', async (incoming, outgoing) => {
    const response = await creating
      .then((service) => answer(service, incoming))
      .catch((error: unknown) => new Problem(500, messageOf(error)).toResponse())
    onAnswer(incoming.method ?? '', incoming.url ?? '', response.status)
    await send(response, outgoing)
  })
  try {
    return { service: await creating, close }
  } catch (error) {
    await close()
    throw error
  }
}

async function answer(service: MockService, incoming: IncomingMessage): Promise<Response> {
  const { method = 'GET', url = '/' } = incoming
  const headers = new Headers()
  for (const [name, value] of Object.entries(incoming.headers)) headers.set(name, String(value))
  if (method === 'OPTIONS' && headers.has('access-control-request-method')) {
    // Every method is let through, so that a page can see a 404 or 405 rather than a network error.
    const allowed = {
      'access-control-allow-methods': headers.get('access-control-request-method') ?? '',
      'access-control-allow-headers': headers.get('access-control-request-headers') ?? '',
    }
    return new Response(null, { status: 204, headers: allowed })
  }
  if (!url.startsWith('/') || method === 'TRACE')
    return new Problem(400, 'The mock is not a proxy.').toResponse()
  const body = method === 'GET' || method === 'HEAD' ? null : new Uint8Array(await buffer(incoming))
  return service.answer(new Request(service.baseUrl + url, { method, headers, body }))
}

async function send(response: Response, outgoing: ServerResponse): Promise<void> {
  outgoing.statusCode = response.status
  outgoing.setHeaders(response.headers)
  outgoing.setHeader('access-control-allow-origin', outgoing.req.headers.origin ?? '*')
  outgoing.setHeader('access-control-allow-credentials', 'true')
  outgoing.setHeader('access-control-expose-headers', 'allow, content-location, etag, link, location')
  outgoing.setHeader('vary', 'origin')
  outgoing.end(new Uint8Array(await response.arrayBuffer()))
}
