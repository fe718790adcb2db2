import { HypernavError, LimitError, messageOf, NetworkError, PolicyError } from '../../errors.js'
import { originOf } from '../../json/uri.js'
import { redactUrl } from '../../redact.js'
import type { WireRequest } from './transport.js'

type RequestLine = Pick<WireRequest, 'method' | 'url'>

/** Wraps whatever a transport raised, unless it is already one of ours. */
export function networkError({ method, url }: RequestLine, cause: unknown): HypernavError {
  if (cause instanceof HypernavError) return cause
  const reason = reasonOf(cause)
  return new NetworkError('network', `${method} ${url} failed: ${reason}`, {
    url,
    advice: adviceOnWrite(method),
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

function adviceOnWrite(method: string): string | undefined {
  if (method === 'GET' || method === 'HEAD') return undefined
  return 'The server may or may not have carried out the request.'
}

/** `fetch` says only "fetch failed", and hides the reason in `cause`. */
function reasonOf(error: unknown): string {
  const inner = error instanceof Error && error.cause instanceof Error ? error.cause : error
  return messageOf(inner instanceof AggregateError ? inner.errors[0] : inner) || messageOf(error)
}
