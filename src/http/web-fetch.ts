import { invalidOption } from '../errors.js'
import { joinHeaders, toHeaderMap } from './header-map.js'
import type { HttpRequest, HttpResponse } from './messages.js'
import { toResponse } from './transport/web-messages.js'
import { resolveUrl, withoutUserInfo } from './url.js'

/** The arguments of `fetch` as a request. */
export async function fromFetchArguments(
  input: string | URL | Request,
  init: RequestInit,
  baseUrl: string | undefined,
): Promise<HttpRequest> {
  const given = input instanceof Request ? input : undefined
  const url = absoluteUrl(given?.url ?? String(input), baseUrl)
  // The platform's Request settles the method, the body and its Content-Type. It is not given the
  // signal, on which it would leave a listener, nor the cache mode, which it ties to `mode`.
  const { signal = given?.signal, cache = given?.cache, headers, ...rest } = init
  const checked = headers === undefined ? {} : { headers: toHeaderMap(headers) }
  const request = new Request(given ?? withoutUserInfo(url), { ...rest, ...checked })
  const body = request.body === null ? undefined : new Uint8Array(await request.arrayBuffer())
  return {
    url,
    method: request.method,
    headers: joinHeaders(request.headers),
    body: body?.length === 0 ? undefined : body,
    signal: signal ?? undefined,
    cache,
    fetchOptions: { redirect: request.redirect, credentials: request.credentials },
  }
}

export function toFetchResponse(response: HttpResponse): Response {
  const { status, statusText, url, method, redirects, fromCache, generatedAt } = response
  const age = String(Math.max(0, Math.floor((Date.now() - generatedAt) / 1000)))
  const headers = fromCache ? { ...response.headers, age } : response.headers
  return toResponse(
    { status, statusText, headers, bytes: response.body.bytes },
    url,
    method,
    redirects.length > 0,
  )
}

export function absoluteUrl(reference: string, baseUrl: string | undefined): string {
  const url = resolveUrl(reference, baseUrl)
  if (url !== undefined) return url
  const advice = baseUrl === undefined ? 'Give an absolute URL, or set baseUrl.' : undefined
  throw invalidOption(`"${reference}" is not a URL`, advice)
}
