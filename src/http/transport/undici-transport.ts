import type { Dispatcher as Undici } from 'undici'
import { invalidOption, LimitError, messageOf } from '../../errors.js'
import { originOf, pathIndex } from '../../json/uri.js'
import { member } from '../../json/value.js'
import type { Cancellation } from '../cancellation.js'
import { type HeaderMap, joinHeaders } from '../header-map.js'
import type { Dispatcher } from '../options.js'
import { BodyCollector } from './body-collector.js'
import { ACCEPTED_CODINGS, decompress } from './decompress.js'
import { networkError, privateAddressError } from './failures.js'
import { type HostResolver, PrivateAddressRefusal } from './host-resolver.js'
import type { WireRequest, WireResponse } from './transport.js'

type RawHeaders = Readonly<Record<string, string | string[] | undefined>>

/** The codes with which undici refuses a request. Trying again would not help. */
const UNSENDABLE: ReadonlySet<unknown> = new Set([
  'UND_ERR_INVALID_ARG',
  'UND_ERR_NOT_SUPPORTED',
  'UND_ERR_REQ_CONTENT_LENGTH_MISMATCH',
])

/**
 * Sends a request through undici's lowest interface, which makes no streams.
 * `addresses` is given if the dispatcher resolves names through it.
 */
export function dispatch(
  dispatcher: Dispatcher,
  request: WireRequest,
  maxBodyBytes: number,
  cancellation: Cancellation,
  addresses?: HostResolver,
): Promise<WireResponse> {
  return new Promise((resolve, reject) => {
    cancellation.throwIfCancelled()
    const { url, method, body } = request
    const origin = originOf(url) ?? url
    const collector = new BodyCollector(request, maxBodyBytes)
    const fail = (error: unknown): void => reject(translate(error, request))
    let status = 0
    let statusText = ''
    let headers: HeaderMap = {}
    let isComplete = false

    const handler: Undici.DispatchHandler = {
      onRequestStart(controller) {
        cancellation.onCancel(() => isComplete || controller.abort(new Error('cancelled')))
      },
      onResponseStart(controller, statusCode, rawHeaders, statusMessage = '') {
        if (statusCode < 200) return
        status = statusCode
        statusText = statusMessage
        headers = flatten(rawHeaders)
        try {
          collector.expect(status, headers)
        } catch (error) {
          controller.abort(networkError(request, error))
        }
      },
      onResponseData(controller, chunk) {
        try {
          collector.add(chunk)
        } catch (error) {
          controller.abort(networkError(request, error))
        }
      },
      onResponseEnd() {
        isComplete = true
        const isPrivate = addresses?.isConnectedPrivately(origin)
        const finish = (bytes: Uint8Array): void => resolve({ status, statusText, headers, bytes, isPrivate })
        const received = collector.bytes()
        const encoding = headers['content-encoding']
        if (encoding === undefined || received.length === 0) finish(received)
        else decompress(received, encoding, url, maxBodyBytes).then(finish, fail)
      },
      onResponseError(_, error) {
        isComplete = true
        // These have no body, but may give a length, which undici takes for a body cut off.
        if (status !== 204 && status !== 304) fail(error)
        else resolve({ status, statusText, headers, bytes: new Uint8Array() })
      },
    }

    cancellation.onCancel(reject)
    const path = url.slice(pathIndex(url))
    const options: Undici.DispatchOptions = { origin, path, method, headers: headerList(request), body }
    try {
      dispatcher.dispatch(options, handler)
    } catch (error) {
      fail(error)
    }
  })
}

/** Names and values in turn, which is the form that undici reads fastest. */
function headerList({ headers, cacheHeaders }: WireRequest): string[] {
  // Node 20 is slow at a spread that adds properties.
  const all = cacheHeaders === undefined ? headers : Object.assign({}, cacheHeaders, headers)
  const list: string[] = []
  for (const name in all) list.push(name, all[name] ?? '')
  if (all['user-agent'] === undefined) list.push('user-agent', 'hypernav')
  // A part of a compressed body could not be decompressed.
  if (all['accept-encoding'] === undefined && !all.range?.startsWith('bytes')) {
    list.push('accept-encoding', ACCEPTED_CODINGS)
  }
  return list
}

function flatten(raw: RawHeaders): HeaderMap {
  if (isFlat(raw)) return raw
  return joinHeaders(
    Object.entries(raw).flatMap(([name, values = []]) =>
      [values].flat().map((value) => [name, value.trim()] as const),
    ),
  )
}

/** Whether no header is repeated or has the white space at its end that undici leaves there. */
function isFlat(raw: RawHeaders): raw is HeaderMap {
  for (const name in raw) {
    const value = raw[name]
    if (typeof value !== 'string' || value.charCodeAt(value.length - 1) <= 0x20) return false
  }
  return true
}

function translate(error: unknown, request: WireRequest): Error {
  if (error instanceof PrivateAddressRefusal) {
    return privateAddressError(request.url, request.publicOnlyFor ?? '')
  }
  const code = member(error, 'code')
  if (UNSENDABLE.has(code)) return invalidOption(`The request cannot be sent: ${messageOf(error)}`)
  if (code === 'UND_ERR_HEADERS_OVERFLOW') {
    const { url } = request
    return new LimitError('--max-http-header-size', `The headers of ${url} are larger than Node allows`, {
      url,
    })
  }
  return networkError(request, error)
}
