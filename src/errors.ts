import { describeIssues, type Issue, withoutSecrets } from './issue.js'
import { printable, sanitised } from './printable.js'
import { redactUrl } from './redact.js'

export type { Issue }

/** What an error can say beside what happened. */
export interface ErrorDetails {
  /** The URL at which it happened. */
  readonly url?: string | undefined
  /** What to do about it; the rest of the message. */
  readonly advice?: string | undefined
  readonly cause?: unknown
}

/** The base of every error that hypernav raises. `code` is stable; the wording of `message` is not. */
export class HypernavError extends Error {
  override name = 'HypernavError'
  readonly code: string
  readonly url: string | undefined
  /** The rels that were followed to get here. */
  readonly rels: readonly string[] = []

  /** `summary` says what happened, on one line and without a full stop. */
  constructor(code: string, summary: string, { url, advice, cause }: ErrorDetails = {}) {
    const headline = `${sanitised(summary)}.`
    const lines = advice === undefined ? [] : advice.split('\n').map(sanitised)
    super([headline, ...lines].join('\n'), cause === undefined ? undefined : { cause })
    this.code = code
    this.url = url && redactUrl(url)
  }
}

/** The server answered with a status that is not a success. */
export class HttpError extends HypernavError {
  override name = 'HttpError'
  readonly status: number
  declare readonly headers: Headers
  /** The answer's body: parsed if it is JSON, else text. */
  readonly body: unknown
  /** The body, if it is an RFC 9457 problem document. */
  readonly problem: Readonly<Record<string, unknown>> | undefined

  constructor(
    summary: string,
    details: ErrorDetails & Pick<HttpError, 'status' | 'headers' | 'body' | 'problem'>,
  ) {
    super('http-status', summary, details)
    this.status = details.status
    // A header may hold a token: they are there to be read, but not printed.
    Object.defineProperty(this, 'headers', { value: details.headers })
    this.body = details.body
    this.problem = details.problem
  }
}

/** No complete answer arrived. Codes: `network`, `timeout`. */
export class NetworkError extends HypernavError {
  override name = 'NetworkError'
}

/**
 * The answer to a PUT or DELETE was lost, and its repetition failed, as it would if the first had been carried out.
 * Code: `unknown-outcome`.
 */
export class UnknownOutcomeError extends NetworkError {
  override name = 'UnknownOutcomeError'
}

/** A body or file cannot be parsed. Codes: `not-json`, `invalid-json`, `invalid-yaml`, `invalid-encoding`. */
export class ParseError extends HypernavError {
  override name = 'ParseError'
}

/** A schema cannot be used. Codes: `invalid-schema`, `unresolved-reference`, `schema-unavailable`. */
export class SchemaError extends HypernavError {
  override name = 'SchemaError'
  /** The URI of the place in the schema that is at fault. */
  readonly schemaLocation: string

  constructor(code: string, summary: string, details: ErrorDetails & { schemaLocation: string }) {
    super(code, summary, details)
    this.schemaLocation = redactUrl(details.schemaLocation)
  }
}

/** Data breaks its schema. Codes: `invalid-response`, `invalid-request`. */
export class ValidationError<Subject = unknown> extends HypernavError {
  override name = 'ValidationError'
  readonly errors: readonly Issue[]
  /** The Resource that was received; undefined if it is the request that was invalid. */
  declare readonly resource: Subject | undefined

  constructor(
    code: string,
    summary: string,
    details: ErrorDetails & { errors: readonly Issue[]; resource?: Subject },
  ) {
    const errors = withoutSecrets(details.errors)
    const advice = [describeIssues(errors), details.advice].filter(Boolean).join('\n')
    super(code, summary, { ...details, advice })
    this.errors = errors
    // Not enumerable, so that logging the error does not print a whole response.
    Object.defineProperty(this, 'resource', { value: details.resource })
  }
}

/**
 * A link cannot be found or used.
 * Codes: `link-not-found`, `link-ambiguous`, `link-input`, `link-unusable`, `pointer-not-found`.
 */
export class LinkError extends HypernavError {
  override name = 'LinkError'
}

/** A limit was reached. */
export class LimitError extends HypernavError {
  override name = 'LimitError'
  /** The option that sets the limit, such as `limits.maxRedirects`. */
  readonly option: string

  constructor(option: string, summary: string, details: ErrorDetails = {}) {
    super('limit', summary, { advice: `Raise ${option} if this is expected.`, ...details })
    this.option = option
  }
}

/** A request was refused before it was sent, for safety. Codes: `scheme`, `address`, `not-allowed`. */
export class PolicyError extends HypernavError {
  override name = 'PolicyError'
}

/** The last line of an error that the command `hypernav check` would explain. */
export const CHECK_ADVICE = 'Run `hypernav check` on the schema to see all its faults, with their lines.'

/** An error's message on one line, for a finding or an issue. */
export function oneLine({ message }: Error): string {
  return message.replace(`\n${CHECK_ADVICE}`, '').replaceAll('\n', ' ')
}

/** The caller gave an option or argument that cannot work. */
export function invalidOption(summary: string, advice?: string): HypernavError {
  return new HypernavError('invalid-option', summary, { advice })
}

/** A copy of `error` that names the rels that led to it. Callers that shared a request all have the original. */
export function withRels<Thrown>(error: Thrown, rels: readonly string[]): Thrown {
  if (!(error instanceof HypernavError) || error.rels.length > 0 || rels.length === 0) return error
  const trail = ` (reached by: ${printable(rels.join(' > '))})`
  const message = error.message.replace(/\.$/m, () => `${trail}.`)
  return reworded(error, message, rels)
}

/** A copy of `error` with one more line of advice. Errors that are not hypernav's own stay as they are. */
export function withAdvice<Thrown>(error: Thrown, advice: string): Thrown {
  return error instanceof HypernavError
    ? reworded(error, `${error.message}\n${sanitised(advice)}`, error.rels)
    : error
}

function reworded<Thrown extends Error>(error: Thrown, message: string, rels: readonly string[]): Thrown {
  const stack = error.stack?.replace(error.message, () => message)
  return Object.defineProperties(Object.setPrototypeOf(new Error(), Object.getPrototypeOf(error)), {
    ...Object.getOwnPropertyDescriptors(error),
    message: { value: message, writable: true, configurable: true },
    stack: { value: stack, writable: true, configurable: true },
    rels: { value: rels, enumerable: true },
  })
}

/** Under Jest, Node's own errors are of another realm, and so are no instances of our `Error`. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]'
}

export function messageOf(error: unknown): string {
  return isError(error) ? error.message : String(error)
}
