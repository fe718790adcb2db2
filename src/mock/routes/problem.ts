import type { Issue } from '../../errors.js'

const TITLES: Readonly<Record<number, string>> = {
  400: 'Bad Request',
  404: 'Not Found',
  405: 'Method Not Allowed',
  409: 'Conflict',
  412: 'Precondition Failed',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Content',
  500: 'Internal Server Error',
}

/** A refusal, which is answered with an RFC 9457 problem document. */
export class Problem extends Error {
  readonly title: string

  constructor(
    readonly status: number,
    detail: string,
    readonly errors?: readonly Issue[],
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(detail)
    this.title = TITLES[status] ?? ''
  }

  /** The statuses that other servers give for the same fault. */
  get otherStatuses(): number[] {
    return this.errors !== undefined || this.status === 400 ? [422, 400] : []
  }

  get body(): object {
    const { status, title, message: detail, errors } = this
    return { title, status, detail, ...(errors && { errors }) }
  }

  withStatus(status: number): Problem {
    return new Problem(status, this.message, this.errors, this.headers)
  }

  toResponse(): Response {
    const { status, title: statusText } = this
    const own = { 'content-type': 'application/problem+json', 'cache-control': 'no-store' }
    return new Response(JSON.stringify(this.body), {
      status,
      statusText,
      headers: { ...this.headers, ...own },
    })
  }
}

export function notFound(detail: string, errors?: readonly Issue[]): Problem {
  return new Problem(404, detail, errors)
}

export function notAllowed(method: string, methods: readonly string[]): Problem {
  const allow = methods.join(', ')
  return new Problem(405, `No link allows ${method} here, only ${allow}.`, undefined, { allow })
}

export function conflict(key: string): Problem {
  return new Problem(409, `There already is one with the key "${key}".`)
}

export function unprocessable(detail: string, errors?: readonly Issue[]): Problem {
  return new Problem(422, detail, errors)
}

/** `subject` is what breaks its schema, such as "The body". */
export function invalid(subject: string, errors: readonly Issue[]): Problem {
  const reasons = errors.slice(0, 5).map((issue) => `${issue.instanceLocation} ${issue.message}`.trim())
  return unprocessable(`${subject} is invalid: ${reasons.join('; ')}.`, errors)
}
