import { LRUCache } from 'lru-cache'
import { percentDecode } from '../json/pointer.js'
import { sameOrigin } from '../json/uri.js'
import { isSecretName } from '../redact.js'
import { type HeaderMap, omitHeaders, toHeaderMap } from './header-map.js'
import type { HttpRequest } from './messages.js'
import type { HttpOptions } from './options.js'
import { hasUserInfo } from './url.js'

/** The headers of one request, with what the cache and the transport need to know of them. */
export interface RequestHeaders {
  readonly map: HeaderMap
  /** Equal for two requests exactly when all their headers are. */
  readonly signature: string
  /** A signature of the credentials, Accept and Range alone, which keep `fetch` requests apart whatever Vary says. */
  readonly identity: string
  /** Whether any header is secret to this origin, and a browser would still send it along a redirect to another. */
  readonly isConfined: boolean
}

const NONE: HeaderMap = Object.freeze({})
const ANY_TYPE = '*/*'

/** Whether a header is about one particular request, as opposed to who is asking. */
export function isAboutTheRequest(name: string): boolean {
  return /^(?:accept|range|prefer|idempotency-key)$|^(?:if|content)-/.test(name)
}

/** Whether a header gives nothing away, so that any origin may see it. */
function isForAnyOrigin(name: string): boolean {
  return isAboutTheRequest(name) || name === 'accept-language' || name === 'cache-control'
}

/** Puts the client's headers and a request's own together. The client's go to trusted origins only. */
export class HeaderComposer {
  readonly #configured: HeaderMap | Extract<HttpOptions['headers'], CallableFunction>
  /** Most requests have no headers of their own, and differ only in Accept. */
  readonly #trusted = new LRUCache<string, RequestHeaders>({ max: 32 })
  readonly #untrusted = new LRUCache<string, RequestHeaders>({ max: 32 })

  constructor(configured: HttpOptions['headers']) {
    this.#configured = typeof configured === 'function' ? configured : toHeaderMap(configured)
  }

  /** The headers, or undefined if the client's function must be asked through `compose`. */
  composeNow(request: HttpRequest, isTrusted: boolean): RequestHeaders | undefined {
    const configured = isTrusted ? this.#configured : NONE
    if (typeof configured === 'function') return undefined
    if (request.headers !== undefined || hasUserInfo(request.url)) {
      return combine(request, configured, isTrusted)
    }
    const known = isTrusted ? this.#trusted : this.#untrusted
    const accept = request.accept ?? ANY_TYPE
    let headers = known.get(accept)
    if (headers === undefined) {
      headers = combine(request, configured, isTrusted)
      known.set(accept, headers)
    }
    return headers
  }

  /** The headers for a trusted origin. */
  async compose(request: HttpRequest): Promise<RequestHeaders> {
    const configured = this.#configured
    return combine(
      request,
      typeof configured === 'function' ? toHeaderMap(await configured(request.url)) : configured,
      true,
    )
  }
}

function combine(request: HttpRequest, configured: HeaderMap, isTrusted: boolean): RequestHeaders {
  const { url, headersFor } = request
  const own = toHeaderMap(request.headers)
  const isForOneOrigin = (name: string): boolean =>
    headersFor !== undefined && Object.hasOwn(own, name) && !isForAnyOrigin(name)
  const maySeeAll = headersFor === undefined || isTrusted || sameOrigin(url, headersFor)
  const map: HeaderMap = {
    ...toHeaderMap({ accept: request.accept ?? ANY_TYPE, authorization: basicCredentials(url) }),
    ...configured,
    ...(maySeeAll ? own : omitHeaders(own, isForOneOrigin)),
  }
  const isPrivate = (name: string): boolean =>
    Object.hasOwn(configured, name) || isSecretName(name) || isForOneOrigin(name)
  return {
    map,
    signature: serialise(map),
    identity: serialise(omitHeaders(map, (name) => !isPrivate(name) && !/^(?:accept|range)/.test(name))),
    // Browsers drop Authorization themselves at a redirect to another origin.
    isConfined: Object.keys(map).some((name) => isPrivate(name) && name !== 'authorization'),
  }
}

function serialise(map: HeaderMap): string {
  return Object.entries(map)
    .map(([name, value]) => `${name}:${value}`)
    .sort()
    .join('\n')
}

/** `fetch` refuses a URL with user info and undici ignores it, so it is turned into a header. */
function basicCredentials(url: string): string | undefined {
  if (!hasUserInfo(url)) return undefined
  const { username, password } = new URL(url)
  const bytes = new TextEncoder().encode(`${percentDecode(username)}:${percentDecode(password)}`)
  return `Basic ${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))}`
}
