import type { HttpClient } from '../../http/http-client.js'
import { essenceOf, isJsonMediaType } from '../../http/media-type.js'
import type { HeaderMap, HttpResponse } from '../../http/messages.js'
import { isBinary } from '../../json/query.js'
import { sameOrigin } from '../../json/uri.js'
import { isObject } from '../../json/value.js'
import { JSON_API, jsonApi } from '../../links/formats/json-api.js'
import { bodyTypeWithoutLink, defaultBodyType, Operation } from '../../model/operation.js'
import { type Call, onTheWay } from '../navigation/call.js'
import { requestFor } from '../navigation/request.js'
import { currentHeaders, type Destination } from './destination.js'

export interface BodyType {
  readonly mediaType: string
  /** Nobody named it, and the body would mean the same in another JSON type. A JSON Patch would not. */
  readonly isGuess: boolean
}

/** The media type in which a body is first sent. `given` is the caller's. */
export function bodyTypeFor(
  destination: Destination,
  body: unknown,
  given: string | undefined,
  patchType: string | undefined,
): BodyType {
  const { target, method, resource, isItself } = destination
  const isDocument = isObject(body) && !isBinary(body)
  const isJsonApi =
    (isItself || target.link?.source === jsonApi.name) &&
    resource &&
    sameOrigin(resource.url, target.url) &&
    typeIn(resource.response.headers) === JSON_API
  const operation = target.link && new Operation(target.link.description, method)
  const acceptPatch = currentHeaders(destination)?.['accept-patch']
  const named =
    given ??
    (operation ? operation.bodyTypeFor(body, acceptPatch) : bodyTypeWithoutLink(method, body, acceptPatch)) ??
    (isJsonApi && isDocument ? JSON_API : undefined) ??
    (method === 'PATCH' ? patchType : undefined)
  return {
    mediaType: named ?? operation?.defaultBodyType(body) ?? defaultBodyType(method, body),
    isGuess: !named && isDocument,
  }
}

/**
 * The type to try when a guess has got 415: JSON:API if the refusal is in that, or else for a PATCH the type of the
 * resource itself, which is read if the caller has not read it.
 */
export async function typeAfterRefusal(
  http: Pick<HttpClient, 'send'>,
  destination: Destination,
  refusal: HttpResponse,
  call: Call,
): Promise<string | undefined> {
  if (typeIn(refusal.headers) === JSON_API) return JSON_API
  if (destination.method !== 'PATCH') return undefined
  const read = async (): Promise<HeaderMap> => {
    const { status, headers } = await http.send(requestFor(destination.target, 'GET', onTheWay(call)))
    return status < 300 ? headers : {}
  }
  const own = typeIn(currentHeaders(destination) ?? (await read()))
  return isJsonMediaType(own) ? own : undefined
}

const typeIn = (headers: HeaderMap): string => essenceOf(headers['content-type'])
