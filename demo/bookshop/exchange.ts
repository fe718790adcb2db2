import { createHash } from 'node:crypto'
import { type IncomingMessage, STATUS_CODES } from 'node:http'
import { isObject, type JsonObject } from '../../src/json/value.js'

const MAX_BODY_BYTES = 64 * 1024

/** An answer, before it is written. */
export interface Reply {
  readonly status: number
  readonly headers?: Readonly<Record<string, string>>
  readonly body?: string
}

/** Thrown to answer with an RFC 9457 problem document. */
export class Problem extends Error {
  readonly reply: Reply

  constructor(status: number, detail: string, members: JsonObject = {}, headers: Reply['headers'] = {}) {
    super(detail)
    this.reply = {
      status,
      headers: { 'content-type': 'application/problem+json', 'cache-control': 'no-store', ...headers },
      body: JSON.stringify({ title: STATUS_CODES[status], status, detail, ...members }),
    }
  }
}

/** A 200 with a strong ETag. Without `maxAge`, a cache must ask before each reuse. */
export function cacheable(body: string, headers: Reply['headers'], maxAge?: number): Reply {
  const etag = `"${createHash('sha256').update(body).digest('base64url').slice(0, 12)}"`
  const freshness = maxAge === undefined ? 'no-cache' : `max-age=${maxAge}`
  return { status: 200, headers: { ...headers, etag, 'cache-control': freshness }, body }
}

/** `data`, with a Link header that names its schema. */
export function represent(schema: string, data: unknown, maxAge?: number): Reply {
  const link = `</schemas/${schema}.json>; rel="describedby"`
  return cacheable(JSON.stringify(data), { 'content-type': 'application/json', link }, maxAge)
}

/** Applies If-Match and If-None-Match (RFC 9110, 13.2.2): throws a 412, gives a 304, or lets the request go on. */
export function checkPreconditions({ method, headers }: IncomingMessage, current: Reply): Reply | undefined {
  const names = (list: string): boolean =>
    list.split(',').some((tag) => ['*', current.headers?.etag].includes(tag.trim()))
  if (headers['if-match'] !== undefined && !names(headers['if-match'])) {
    throw new Problem(412, 'The resource has changed since you read it.')
  }
  if (!names(headers['if-none-match']?.replaceAll('W/', '') ?? '')) return undefined
  if (method === 'GET' || method === 'HEAD') return { status: 304, headers: current.headers }
  throw new Problem(412, 'The resource already exists.')
}

export async function readBody(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = []
  let size = 0
  // Read to the end even when it is too much, or the client would not get to see the answer.
  for await (const chunk of request) {
    size += chunk.length
    if (size <= MAX_BODY_BYTES) chunks.push(chunk)
  }
  if (size > MAX_BODY_BYTES) throw new Problem(413, `A body may have ${MAX_BODY_BYTES} bytes at most.`)
  return Buffer.concat(chunks)
}

/** The JSON object in a request's body, which must be of the given media type. */
export function parseBody({ headers }: IncomingMessage, body: Buffer, mediaType: string): JsonObject {
  if (headers['content-type']?.split(';')[0]?.trim().toLowerCase() !== mediaType) {
    throw new Problem(415, `Send the body as ${mediaType}.`)
  }
  let data: unknown
  try {
    data = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body))
  } catch {
    throw new Problem(400, 'The body is not JSON in UTF-8.')
  }
  if (!isObject(data)) throw new Problem(422, 'The body must be an object.')
  return data
}
