import { invalidOption } from '../../errors.js'
import type { HttpClient } from '../../http/http-client.js'
import { essenceOf, isJsonMediaType } from '../../http/media-type.js'
import type { HeaderMap, HttpResponse } from '../../http/messages.js'
import { isBinary } from '../../json/query.js'
import { sameOrigin } from '../../json/uri.js'
import { isArray, isObject, isString } from '../../json/value.js'
import { JSON_API, jsonApi } from '../../links/formats/json-api.js'
import { defaultBodyType, JSON_PATCH, MERGE_PATCH, Operation, typeOfForm } from '../../model/operation.js'
import { type Call, onTheWay } from '../navigation/call.js'
import { requestFor } from '../navigation/request.js'
import type { ClientSettings } from '../settings.js'
import { currentHeaders, type Destination } from './destination.js'

interface BodyType {
  readonly mediaType: string
  /** Nobody named it, and the body would mean the same in another JSON type. A JSON Patch would not. */
  readonly isGuess: boolean
}

/** The media type in which a body is first sent. `given` is the caller's. */
export function bodyTypeFor(
  destination: Destination,
  body: unknown,
  given: string | undefined,
  { patchType, validation }: ClientSettings,
): BodyType {
  const { target, method, resource, isItself } = destination
  const isDocument = isObject(body) && !isBinary(body)
  const isJsonApi =
    (isItself || target.link?.source === jsonApi.name) &&
    resource &&
    sameOrigin(resource.url, target.url) &&
    typeIn(resource.response.headers) === JSON_API
  const operation = target.link && new Operation(target.link.description, method)
  const named = given ?? (operation ? operation.bodyTypeFor(body) : typeOfForm(body))
  if (named !== undefined) return { mediaType: named, isGuess: false }
  const usual = operation?.defaultBodyType(body) ?? defaultBodyType(method, body)
  const preferred = isJsonApi && isDocument ? JSON_API : method === 'PATCH' ? patchType : undefined
  const header = acceptHeaderFor(method)
  const accepted = typesIn([...(operation?.hintFor(header) ?? []), currentHeaders(destination)?.[header]])
  const wanted = method === 'PATCH' ? usual : (preferred ?? usual)
  const listed = accepted.includes(wanted) ? wanted : typeThatCarries(body, accepted)
  const isUnrestricted =
    accepted.length === 0 || accepted.some((type) => /^(?:\*|application)\/\*$/.test(type))
  if (listed === undefined && !isUnrestricted && body !== undefined && validation !== 'off') {
    throw invalidOption(
      `${method} ${target.url} takes ${accepted.join(' or ')}, which this body cannot be sent as`,
      `Nothing was sent. Give ${accepted.includes(JSON_PATCH) ? 'an array of operations' : 'a body of that type'}, or name a type in mediaType.`,
    )
  }
  const chosen = listed ?? preferred
  return { mediaType: chosen ?? usual, isGuess: chosen === undefined && isDocument }
}

/** `Accept-Patch` (RFC 5789), or `Accept-Post` or `Accept-Put` (Linked Data Platform, Solid). */
const acceptHeaderFor = (method: string): string => `accept-${method.toLowerCase()}`

function typesIn(lists: readonly (string | undefined)[]): string[] {
  const unquoted = lists.join().replace(/"[^"]*"/g, '')
  return unquoted
    .split(',')
    .map((type) => essenceOf(type))
    .filter((type) => type.includes('/'))
}

/** The first type in which the body means what the caller meant. An array sent as a merge patch would replace the resource. */
function typeThatCarries(body: unknown, accepted: readonly string[]): string | undefined {
  const types = accepted.filter(
    (type) => !type.includes('*') && type !== (isArray(body) ? MERGE_PATCH : JSON_PATCH),
  )
  if (isString(body) || isBinary(body)) return types.find((type) => !isJsonMediaType(type)) ?? types[0]
  const isForm = (type: string): boolean =>
    /^(?:application\/x-www-form-urlencoded|multipart\/form-data)$/.test(type)
  return types.find(isJsonMediaType) ?? (isObject(body) ? types.find(isForm) : undefined)
}

/**
 * The type to try when a guess has got 415: one that the refusal lists, or JSON:API if the refusal is in that, or else
 * for a PATCH the type of the resource itself, which is read if the caller has not read it.
 */
export async function typeAfterRefusal(
  http: Pick<HttpClient, 'send'>,
  destination: Destination,
  body: unknown,
  refusal: HttpResponse,
  call: Call,
): Promise<string | undefined> {
  const { headers } = refusal
  const accepted = typesIn([headers[acceptHeaderFor(destination.method)] ?? headers.accept])
  if (accepted.length > 0) return typeThatCarries(body, accepted)
  if (typeIn(headers) === JSON_API) return JSON_API
  if (destination.method !== 'PATCH') return undefined
  const read = async (): Promise<HeaderMap> => {
    const { status, headers } = await http.send(requestFor(destination.target, 'GET', onTheWay(call)))
    return status < 300 ? headers : {}
  }
  const own = typeIn(currentHeaders(destination) ?? (await read()))
  return isJsonMediaType(own) ? own : undefined
}

const typeIn = (headers: HeaderMap): string => essenceOf(headers['content-type'])
