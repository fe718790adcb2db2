import { ValidationError } from '../../errors.js'
import type { HttpClient } from '../../http/http-client.js'
import type { HttpRequest } from '../../http/messages.js'
import type { AttachedLink } from '../../links/attached-link.js'
import { shapeOf } from '../../model/shape.js'
import { valueOfText } from '../../model/text-values.js'
import { abortable } from '../abortable.js'
import type { SchemaStore } from '../schemas/schema-store.js'

/** The headers that the client or the platform supplies wherever they are needed. */
const SUPPLIED = /^(?:accept(?:-encoding)?|content-(?:type|length)|user-agent|host|connection)$/

/**
 * Checks the caller's headers against the link's `headerSchema`. As the specification asks, headers that it does not
 * name are allowed, and what it says of one that the request has no use for is ignored. `automatic` names those of the
 * request's own headers that the caller did not give.
 */
export async function checkHeaders(
  link: AttachedLink,
  request: HttpRequest,
  { http, schemas }: { readonly http: Pick<HttpClient, 'headersOf'>; readonly schemas: SchemaStore },
  automatic: readonly string[] = [],
): Promise<void> {
  const { headerSchema } = link.description
  if (headerSchema === undefined) return
  const { url, method, signal } = request
  const shape = shapeOf(await schemas.loadAll(await schemas.ofLink(headerSchema, signal), signal))
  const sent = await abortable(http.headersOf(request), signal)
  const isAutomatic = (name: string): boolean =>
    name === 'accept' ? sent.accept === request.accept : automatic.includes(name) && !!request.headers?.[name]
  const isIgnored = (name: string): boolean => isAutomatic(name) || !hasUseFor(name, request, link)
  const given = [...new Set([...shape.properties.keys(), ...shape.required])].flatMap((name) => {
    const text = isIgnored(name.toLowerCase()) ? undefined : sent[name.toLowerCase()]
    return text === undefined ? [] : [[name, text]]
  })
  const mayLack = (name: string): boolean => method === 'GET' || SUPPLIED.test(name) || isIgnored(name)
  const errors = shape.errorsIn(valueOfText(shape, Object.fromEntries(given)), (_, name) =>
    mayLack(name.toLowerCase()),
  )
  if (errors.length === 0) return
  const summary = `The headers for ${method} ${url} break the link's headerSchema`
  throw new ValidationError('invalid-request', summary, { url, errors, advice: 'Nothing was sent.' })
}

/** A link that names no method has one `headerSchema` for all that it is used with. */
function hasUseFor(name: string, { method, body }: HttpRequest, { description }: AttachedLink): boolean {
  if (name.startsWith('content-')) return body !== undefined
  if (description.method === method) return true
  if (/^(?:(?:if-)?range|if-modified-since)$/.test(name)) return method === 'GET'
  if (name === 'if-none-match') return method === 'GET' || method === 'PUT'
  return !name.startsWith('if-') || method !== 'POST'
}
