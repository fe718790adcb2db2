import { invalidOption } from '../../errors.js'
import { omitHeaders, toHeaderMap } from '../../http/header-map.js'
import type { HeaderMap } from '../../http/messages.js'
import type { RequestOptions } from '../options.js'

/** The options of one call, checked. */
export interface Call {
  readonly signal?: AbortSignal | undefined
  readonly headers?: HeaderMap | undefined
  readonly cache?: RequestOptions['cache']
}

/** Headers that are about one particular request, and give nothing away. */
const ABOUT_THE_REQUEST = /^(?:accept|range|prefer|idempotency-key)$|^(?:if|content)-/
const HARMLESS = /^(?:accept-language|cache-control)$/

export function toCall(options: RequestOptions | undefined): Call {
  if (options === undefined) return {}
  const { signal, headers, cache } = options
  if (cache !== undefined && !['default', 'no-cache', 'no-store'].includes(cache)) {
    throw invalidOption(`"${cache}" is not a cache mode`, 'Choose from: default, no-cache, no-store.')
  }
  return { signal, cache, headers: headers === undefined ? undefined : toHeaderMap(headers) }
}

/** The call as it applies to the requests that only lead to the one it is about. */
export function onTheWay(call: Call): Call {
  return call.headers === undefined
    ? call
    : { ...call, headers: omitHeaders(call.headers, (name) => ABOUT_THE_REQUEST.test(name)) }
}

/** What may go to an origin that neither the caller named nor the client trusts. */
export function forStrangers(headers: HeaderMap): HeaderMap {
  return omitHeaders(headers, (name) => !ABOUT_THE_REQUEST.test(name) && !HARMLESS.test(name))
}
