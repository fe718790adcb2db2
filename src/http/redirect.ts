import { LimitError, NetworkError, PolicyError } from '../errors.js'
import { fragmentOf, sameOrigin } from '../json/uri.js'
import { isSecretName } from '../redact.js'
import { omitHeaders } from './header-map.js'
import type { HttpRequest, HttpResponse } from './messages.js'
import { escapeHeaderBytes, resolveHeaderUrl } from './url.js'

const REDIRECT_STATUSES: ReadonlySet<number> = new Set([301, 302, 303, 307, 308])

/** Where a response redirects to, as it is written. */
export function redirectLocation({
  status,
  headers,
}: Pick<HttpResponse, 'status' | 'headers'>): string | undefined {
  return status >= 300 && REDIRECT_STATUSES.has(status) ? headers.location : undefined
}

/** The fragment that a `Location` gives its target. Without one, the target inherits the request's (RFC 9110, section 10.2.2). */
export function redirectFragment(location: string): string | undefined {
  return location.includes('#') ? fragmentOf(escapeHeaderBytes(location)) : undefined
}

/** The request that a redirect asks for, by the rules of WHATWG Fetch. */
export function redirectedRequest(
  request: HttpRequest,
  response: HttpResponse,
  location: string,
): HttpRequest {
  const url = resolveHeaderUrl(location, response.url)
  const { url: from } = response
  if (url === undefined) {
    throw new NetworkError('network', `${from} redirects to something that is not a URL`, { url: from })
  }
  if (request.fetchOptions?.redirect === 'error') {
    throw new NetworkError('network', `${from} redirects, and redirect is "error"`, { url: from })
  }
  if (request.staysOnOrigin && !sameOrigin(url, from)) {
    throw new PolicyError(
      'not-allowed',
      `${from} redirects to another origin, which is not requested when offline`,
      { url },
    )
  }
  const becomesGet =
    response.status === 303
      ? request.method !== 'GET' && request.method !== 'HEAD'
      : response.status < 303 && request.method === 'POST'
  // With `headersFor`, HeaderComposer decides at each hop which headers the origin may see.
  const leavesOrigin = request.headersFor === undefined && !sameOrigin(url, request.url)
  const isDropped = (name: string): boolean =>
    (becomesGet && /^(?:content|if)-/i.test(name)) ||
    (leavesOrigin && (isSecretName(name) || name === 'host'))
  return {
    ...request,
    ...(becomesGet && { method: 'GET', body: undefined }),
    url,
    headers: request.headers && omitHeaders(request.headers, isDropped),
    from: response.source,
  }
}

/** What is known of a write that a redirect has made a GET of. A 301 comes in place of the write, and a 303 after it. */
export function afterRedirectedWrite(method: string, status: number): string {
  if (status === 303) return `The ${method} itself succeeded.`
  const outcome =
    status === 301 ? 'was probably not carried out: write to the new URL' : 'may have been carried out'
  return `The ${method} was answered ${status}, which leads to a GET, and ${outcome}.`
}

export function tooManyRedirects(passed: readonly string[], limit: number): LimitError {
  const url = passed[0] ?? ''
  const isLoop = new Set(passed).size < passed.length
  return new LimitError('limits.maxRedirects', `${url} redirects more than ${limit} times`, {
    url,
    ...(isLoop && { advice: 'The redirects form a loop, so raising limits.maxRedirects will not help.' }),
  })
}
