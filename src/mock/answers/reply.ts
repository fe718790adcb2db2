import { describeIssues } from '../../issue.js'
import { hashText } from '../../json/fingerprint.js'
import { stringifyJson } from '../../json/stringify.js'
import type { Shape } from '../../model/shape.js'
import { cannotGenerate } from '../data/generator.js'
import { Problem } from '../routes/problem.js'
import { encode } from './encode.js'

/** An answer, before it is written. */
export interface Reply {
  /** Default: 200, or 204 without a body. */
  readonly status?: number
  readonly body?: unknown
  /** The answer names it in a `describedby` link. */
  readonly schema?: Shape | undefined
  /** Default: JSON. */
  readonly mediaType?: string
  readonly headers?: Readonly<Record<string, string>>
}

export function etagOf(body: unknown): string {
  const text = stringifyJson(body)
  return `"${(hashText(text) >>> 0).toString(36)}-${text.length.toString(36)}"`
}

/** RFC 9110, section 13.2.2. `etag` is undefined if nothing is there. Says whether a read is answered with 304. */
export function checkConditions({ headers, method }: Request, etag: string | undefined): boolean {
  const hasEtag = (header: string): boolean =>
    etag !== undefined && header.split(',').some((tag) => tag.trim() === '*' || tag.trim() === etag)
  const failed = (name: string): Problem =>
    new Problem(412, `${name} fails: ${etag ? `the ETag is ${etag}` : 'nothing is there'}.`)
  if (headers.has('if-match') && !hasEtag(headers.get('if-match') ?? '')) throw failed('If-Match')
  const isKnown = hasEtag(headers.get('if-none-match')?.replaceAll('W/', '') ?? '')
  if (isKnown && method !== 'GET' && method !== 'HEAD') throw failed('If-None-Match')
  return isKnown
}

export function toResponse({ status, body, schema, mediaType, headers: own }: Reply): Response {
  const headers = new Headers({ 'cache-control': 'no-cache', ...own })
  if (schema !== undefined) headers.set('link', `<${schema.location?.uri}>; rel="describedby"`)
  if (body === undefined) return new Response(null, { status: status ?? 204, headers })
  const [text, type] = encode(body, mediaType ?? 'application/json')
  headers.set('content-type', type)
  return new Response(text, { status: status ?? 200, headers })
}

/** No answer leaves the mock that breaks the schema it names. */
export function requireValid(reply: Reply): Reply {
  const { schema, body } = reply
  if (schema === undefined || schema.accepts(body)) return reply
  throw cannotGenerate(schema, `${describeIssues(schema.errorsIn(body))}\n`)
}

/** The reply to a read with its ETag, or a 304 if the request has that already. */
export function withEtag(request: Request, reply: Reply): Reply {
  const headers = { ...reply.headers, etag: etagOf(reply.body) }
  return checkConditions(request, headers.etag)
    ? { status: 304, schema: reply.schema, headers }
    : { ...reply, headers }
}
