import { HttpError } from '../errors.js'
import { deepFreeze, isObject, isString } from '../json/value.js'
import { explanationIn } from './explanation.js'
import { omitHeaders, toHeaders } from './header-map.js'
import { essenceOf } from './media-type.js'
import type { Body, HttpResponse } from './messages.js'
import { SecretWords } from './secret-words.js'
import { adviceOnWrite } from './transport/failures.js'
import { leavesDoubt } from './write-attempts.js'

/** The error for a response whose status is not a success. */
export function httpError(response: HttpResponse, method: string): HttpError {
  const { status, statusText, headers } = response
  const url = response.url
  const body = deepFreeze(readLeniently(response.body))
  const essence = essenceOf(headers['content-type'])
  const isProblem = essence === 'application/problem+json'
  const isMarkup = isString(body) && (/html|xml/.test(essence) || body.trimStart().startsWith('<'))
  const secrets = new SecretWords(
    [url, ...response.redirects],
    response.requestHeaders,
    response.sentHeaders ?? {},
  )
  const explanation = isMarkup ? undefined : explanationIn(body, secrets)
  const doubt = leavesDoubt(response) ? adviceOnWrite(method) : undefined
  const advice = [explanation && `The server says: ${explanation}`, doubt ?? adviceFor(response)]
    .filter(isString)
    .join('\n')
  return new HttpError(`${method} ${url} answered ${`${status} ${statusText}`.trim()}`, {
    url,
    advice: advice || undefined,
    status,
    // Errors end up in logs, where a session cookie does not belong.
    headers: toHeaders(omitHeaders(headers, (name) => name === 'set-cookie')),
    body,
    problem: isProblem && isObject(body) ? body : undefined,
  })
}

function readLeniently(body: Body): unknown {
  try {
    return body.json()
  } catch {
    return body.text()
  }
}

function adviceFor({ status, headers }: HttpResponse): string | undefined {
  switch (status) {
    case 401:
      return 'Check the credentials. The headers option goes only to baseUrl, apiRoot and trustedOrigins.'
    case 403:
      return 'The credentials, if there were any, do not allow this.'
    case 404:
    case 410:
      return 'Check the URL, or the input that it was made from. The resource may have been deleted.'
    case 405:
      return headers.allow ? `It allows: ${headers.allow}.` : undefined
    case 406:
      return 'Give an Accept header that the server supports.'
    case 412:
      return 'The resource has changed since it was read. Get it again and repeat the change on the new copy.'
    case 415: {
      const accepted = headers['accept-patch'] ?? headers['accept-post'] ?? headers.accept
      return `The server does not take a body of this media type.${accepted ? ` It takes: ${accepted}.` : ''}`
    }
    case 428:
      return 'The server wants If-Match. Get the resource first, and write from it.'
    case 429:
    case 503:
      return headers['retry-after']
        ? `Try again later (Retry-After: ${headers['retry-after']}).`
        : 'Try again later.'
    default:
      return undefined
  }
}
