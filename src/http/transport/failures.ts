import { HypernavError, LimitError, messageOf, NetworkError, PolicyError } from '../../errors.js'
import { redactUrl } from '../redact.js'
import { originOf } from '../url.js'

interface Target {
  readonly method: string
  readonly url: string
}

/** Wraps whatever a transport raised, unless it is already one of ours. */
export function networkError({ method, url }: Target, cause: unknown): HypernavError {
  if (cause instanceof HypernavError) return cause
  const shown = redactUrl(url)
  const reason = reasonOf(cause)
  return new NetworkError('network', `${method} ${shown} failed: ${redactUrl(reason)}`, {
    url: shown,
    advice: adviceOnWrite(method),
    // Some `fetch` functions quote the URL, and logging an error prints its cause.
    cause: shown !== url && [messageOf(cause), reason].some((text) => text.includes(url)) ? undefined : cause,
  })
}

export function timeoutError({ method, url }: Target, timeout: number): NetworkError {
  const shown = redactUrl(url)
  return new NetworkError('timeout', `${method} ${shown} timed out after ${timeout} ms`, {
    url: shown,
    advice: adviceOnWrite(method) ?? 'Raise the timeout option if the server needs longer.',
  })
}

export function bodyTooLarge(url: string, maxBodyBytes: number): LimitError {
  const shown = redactUrl(url)
  return new LimitError('limits.maxBodyBytes', `The body of ${shown} is larger than ${maxBodyBytes} bytes`, {
    url: shown,
  })
}

export function privateAddressError(url: string, from: string): PolicyError {
  const shown = redactUrl(url)
  const summary = `Refused to fetch ${shown}: it is at a private address, and ${redactUrl(from)}, which leads to it, is not`
  return new PolicyError('address', summary, {
    url: shown,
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
