import { invalidOption } from '../../errors.js'
import { omitHeaders, toHeaderMap } from '../../http/header-map.js'
import type { HeaderMap } from '../../http/messages.js'
import { isAboutTheRequest } from '../../http/request-headers.js'
import type { RequestOptions } from '../options.js'

/** The options of one call, checked. */
export interface Call {
  readonly signal?: AbortSignal | undefined
  readonly headers?: HeaderMap | undefined
  readonly cache?: RequestOptions['cache']
}

export function toCall(options: RequestOptions | undefined): Call {
  if (options === undefined) return {}
  const { signal, headers, cache } = options
  if (cache !== undefined && !['default', 'no-cache', 'no-store'].includes(cache)) {
    throw invalidOption(`"${cache}" is not a cache mode`, 'Choose from: default, no-cache, no-store.')
  }
  if (signal && typeof signal.addEventListener !== 'function') {
    throw invalidOption('signal must be an AbortSignal')
  }
  signal?.throwIfAborted()
  return {
    signal: signal ?? undefined,
    cache,
    headers: headers === undefined ? undefined : toHeaderMap(headers),
  }
}

/** The call as it applies to the requests that only lead to the one it is about. */
export function onTheWay(call: Call): Call {
  return call.headers === undefined
    ? call
    : { ...call, headers: omitHeaders(call.headers, isAboutTheRequest) }
}
