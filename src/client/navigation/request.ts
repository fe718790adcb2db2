import { essenceOf, isJsonMediaType } from '../../http/media-type.js'
import type { HttpRequest } from '../../http/messages.js'
import { withoutFragment } from '../../json/uri.js'
import type { Call } from './call.js'
import type { Target } from './target.js'

/**
 * JSON:API servers refuse their type with any parameter, `q` included. At most 128 bytes, or a browser would send
 * a CORS preflight before each request to another origin.
 */
const ACCEPT = 'application/json, application/vnd.api+json, application/hal+json;q=0.9, */*;q=0.1'

/** The request that gets or writes a target. */
export function requestFor(target: Target, method: string, { signal, cache, headers }: Call): HttpRequest {
  const url = withoutFragment(target.url)
  return {
    url,
    method,
    signal,
    cache,
    accept: acceptFor(target.link?.mediaType),
    from: target.from,
    headersFor: target.trail.start,
    headers: target.headers ? { ...headers, ...target.headers } : headers,
  }
}

/** The Accept header for a link that is said to lead to this media type. */
export function acceptFor(mediaType: string | undefined): string {
  const isJson = mediaType !== undefined && isJsonMediaType(essenceOf(mediaType))
  return isJson ? `${mediaType}, */*;q=0.1` : ACCEPT
}
