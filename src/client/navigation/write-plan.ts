import { parseMediaType } from '../../http/media-type.js'
import type { HttpResponse } from '../../http/messages.js'
import { resolveHeaderUrl } from '../../http/url.js'
import { asArray, isArray, isString, member } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import type { LinkDescription } from '../../links/link-description.js'
import type { LinkSchema } from '../../links/link-schema.js'
import { type Expectation, expectedByLink } from '../documents/expectation.js'

// What a link description says about a write with a given method.

const JSON_PATCH = 'application/json-patch+json'
const MERGE_PATCH = 'application/merge-patch+json'

/** The method of `submit`: the one that the link was chosen by, or its own; POST if those are reads. */
export function submitMethod(link: AttachedLink | undefined, chosen: string | undefined): string {
  return (
    [chosen?.toUpperCase(), link?.method].find((method) => method !== undefined && method !== 'GET') ?? 'POST'
  )
}

/** Whether the description's body schema and media type are about this method. */
function describes(link: AttachedLink, method: string): boolean {
  return link.method === method || (link.description.method === undefined && method === 'POST')
}

export function bodySchemaOf(link: AttachedLink, method: string): LinkSchema | undefined {
  const { bodySchema, targetSchema, dialect } = link.description
  const isOwn = describes(link, method)
  if (isOwn && (bodySchema !== undefined || dialect.targetIsAnswer)) return bodySchema
  return method === 'PUT' ? targetSchema : undefined
}

/** The media type that the link, the body or the server names for a write; undefined if none does. */
export function namedBodyType(
  link: AttachedLink | undefined,
  method: string,
  body: unknown,
  acceptPatch?: string,
): string | undefined {
  if (link?.description.bodyType !== undefined && describes(link, method)) return link.description.bodyType
  if (body instanceof FormData) return 'multipart/form-data'
  if (body instanceof URLSearchParams) return 'application/x-www-form-urlencoded'
  if (method === 'PUT' && /^[^*,]+\/[^*,]+$/.test(link?.mediaType ?? '')) return link?.mediaType
  if (method !== 'PATCH' || link?.description.method === 'PATCH') return undefined
  const usual = defaultBodyType(link, method, body)
  const accepted = patchTypes(link?.description, acceptPatch)
  return accepted.includes(usual)
    ? usual
    : accepted.find((type) => type !== JSON_PATCH && type !== MERGE_PATCH)
}

/** A link that names PATCH as its method takes plain JSON, as it would for any other. */
export function defaultBodyType(link: AttachedLink | undefined, method: string, body: unknown): string {
  if (method !== 'PATCH' || link?.description.method === 'PATCH') return 'application/json'
  return isArray(body) ? JSON_PATCH : MERGE_PATCH
}

function patchTypes(description: LinkDescription | undefined, header: string | undefined): string[] {
  const hinted = asArray(member(description?.definition.targetHints, 'accept-patch')).filter(isString)
  return [...hinted, ...(header?.split(',') ?? [])].map((type) => parseMediaType(type).essence)
}

/**
 * Up to draft-04, `targetSchema` describes the answer to the link's own method. Later it describes the
 * target, which an answer is only if `Content-Location` says so. An answer that may be either, or that is
 * about progress (202) or from elsewhere (303), gets the schema if it fits and is not blamed if it does not.
 */
export function expectedAnswer(
  link: AttachedLink,
  method: string,
  url: string,
  response: HttpResponse,
): Expectation | undefined {
  const isDirect = response.method === method && response.status !== 202
  if (link.description.dialect.targetIsAnswer && describes(link, method)) {
    return expectedByLink(link, isDirect ? 'always' : 'if-valid')
  }
  const location = response.headers['content-location']
  const represents =
    response.method === 'GET' ? response.url : location && resolveHeaderUrl(location, response.url)
  if (represents === url) return expectedByLink(link)
  return isDirect && (method === 'PUT' || method === 'PATCH') ? expectedByLink(link, 'if-valid') : undefined
}
