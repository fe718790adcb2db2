import { HypernavError, isError, LimitError, messageOf, NetworkError, PolicyError } from '../../errors.js'
import { originOf } from '../../json/uri.js'
import { isString, member } from '../../json/value.js'
import { redactUrl } from '../../redact.js'
import type { WireRequest } from './transport.js'

type RequestLine = Pick<WireRequest, 'method' | 'url'>

/** The codes of a connection that failed or broke. Any other, as for a bad certificate, would come again. */
const PASSING_CODE =
  /^(?:E(?:CONN|NET|HOST)|ETIMEDOUT|EPIPE|EAI_AGAIN|EADDRNOTAVAIL|E[MN]FILE|Z_BUF_ERROR|ERR_STREAM_PREMATURE|UND_ERR_(?:SOCKET|RES_|\w+TIMEOUT))/

/** The codes with which an attempt to connect fails. */
const UNSENT_CODE = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EADDRNOTAVAIL|E[MN]FILE|UND_ERR_CONNECT_TIMEOUT)$/

const ADVICE_BY_CODE = new Map<string | undefined, string>([
  ['ECONNREFUSED', 'Nothing listens there. Check that the server is running, and its port.'],
  ['ENOTFOUND', 'There is no such host. Check its name.'],
])

/** Whether another attempt may do better. A browser gives no code, and so always gets one. */
export function isPassing(error: unknown): error is NetworkError {
  if (!(error instanceof NetworkError && error.code === 'network')) return false
  const code = codeOf(error.cause)
  return code === undefined || PASSING_CODE.test(code)
}

/** Whether a request is known not to have reached the server. */
export function wasNeverSent({ cause }: NetworkError): boolean {
  return UNSENT_CODE.test(codeOf(cause) ?? '')
}

/** Wraps whatever a transport raised, unless it is already one of ours. */
export function networkError({ method, url }: RequestLine, cause: unknown): HypernavError {
  if (cause instanceof HypernavError) return cause
  const reason = reasonOf(cause)
  return new NetworkError('network', `${method} ${url} failed: ${reason}`, {
    url,
    advice: adviceOnWrite(method) ?? ADVICE_BY_CODE.get(codeOf(cause)),
    // Some `fetch` functions quote the URL, and logging an error prints its cause.
    cause:
      redactUrl(url) !== url && [messageOf(cause), reason].some((text) => text.includes(url))
        ? undefined
        : cause,
  })
}

export function timeoutError({ method, url }: RequestLine, timeout: number): NetworkError {
  return new NetworkError('timeout', `${method} ${url} timed out after ${timeout} ms`, {
    url,
    advice: adviceOnWrite(method) ?? 'Raise the timeout option if the server needs longer.',
  })
}

export function bodyTooLarge(url: string, maxBodyBytes: number): LimitError {
  return new LimitError('limits.maxBodyBytes', `The body of ${url} is larger than ${maxBodyBytes} bytes`, {
    url,
  })
}

export function privateAddressError(url: string, from: string): PolicyError {
  const summary = `Refused to fetch ${url}: it is at a private address, and ${from}, which leads to it, is not`
  return new PolicyError('address', summary, {
    url,
    advice: `If this is meant, add ${originOf(url)} to trustedOrigins, or decide with the allow option.`,
  })
}

export function adviceOnWrite(method: string): string | undefined {
  if (method === 'GET' || method === 'HEAD') return undefined
  return 'The server may or may not have carried out the request.'
}

function reasonOf(error: unknown): string {
  return messageOf(innermost(error)) || messageOf(error)
}

function codeOf(error: unknown): string | undefined {
  return [innermost(error), error].map((each) => member(each, 'code')).find(isString)
}

/** `fetch` says only "fetch failed", and hides the reason in `cause`. */
function innermost(error: unknown): unknown {
  const inner = isError(error) && isError(error.cause) ? error.cause : error
  const attempts = isError(inner) && inner.name === 'AggregateError' && member(inner, 'errors')
  return Array.isArray(attempts) ? attempts[0] : inner
}
