import { LRUCache } from 'lru-cache'
import { percentDecode } from '../json/pointer.js'
import { isSecretName } from '../json/redact.js'
import { type HeaderMap, omitHeaders, toHeaderMap } from './header-map.js'
import type { HttpRequest } from './messages.js'
import type { HttpOptions } from './options.js'
import { hasUserInfo } from './url.js'

/** The headers of one request, with what the cache and the transport need to know of them. */
export interface RequestHeaders {
  readonly map: HeaderMap
  /** Equal for two requests exactly when all their headers are. */
  readonly signature: string
  /** The same for the headers that keep `fetch` requests apart even when Vary does not name them. */
  readonly identity: string
  /** Whether some must stay on this origin, but a browser would take them along a redirect. */
  readonly isConfined: boolean
}

const NONE: HeaderMap = Object.freeze({})
const ANY_TYPE = '*/*'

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
    if (request.headers !== undefined || hasUserInfo(request.url)) return combine(request, configured)
    const known = isTrusted ? this.#trusted : this.#untrusted
    const accept = request.accept ?? ANY_TYPE
    let headers = known.get(accept)
    if (headers === undefined) {
      headers = combine(request, configured)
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
    )
  }
}

function combine(request: HttpRequest, configured: HeaderMap): RequestHeaders {
  const map: HeaderMap = {
    ...toHeaderMap({ accept: request.accept ?? ANY_TYPE, authorization: basicCredentials(request.url) }),
    ...configured,
    ...toHeaderMap(request.headers),
  }
  const isPrivate = (name: string): boolean => Object.hasOwn(configured, name) || isSecretName(name)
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
