import type { Issue } from '../../errors.js'

/** A request that is answered with an RFC 9457 problem document. */
export class Problem extends Error {
  constructor(
    readonly status: number,
    readonly title: string,
    detail: string,
    readonly errors?: readonly Issue[],
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(detail)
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
    if (status === this.status) return this
    return new Problem(
      status,
      status === 400 ? 'Bad Request' : 'Unprocessable Content',
      this.message,
      this.errors,
    )
  }

  toResponse(): Response {
    const { status, title } = this
    const headers = {
      ...this.headers,
      'content-type': 'application/problem+json',
      'cache-control': 'no-store',
    }
    return new Response(JSON.stringify(this.body), {
      status,
      statusText: title,
      headers,
    })
  }
}

export function notFound(detail: string, errors?: readonly Issue[]): Problem {
  return new Problem(404, 'Not Found', detail, errors)
}

export function notAllowed(method: string, methods: readonly string[]): Problem {
  const allow = methods.join(', ')
  return new Problem(405, 'Method Not Allowed', `No link allows ${method} here, only ${allow}.`, undefined, {
    allow,
  })
}

export function conflict(key: string): Problem {
  return new Problem(409, 'Conflict', `There already is one with the key "${key}".`)
}

export function unprocessable(detail: string, errors?: readonly Issue[]): Problem {
  return new Problem(422, 'Unprocessable Content', detail, errors)
}

/** `subject` is what breaks its schema, such as "The body". */
export function invalid(subject: string, errors: readonly Issue[]): Problem {
  const reasons = errors.slice(0, 5).map((issue) => `${issue.instanceLocation} ${issue.message}`.trim())
  return unprocessable(`${subject} is invalid: ${reasons.join('; ')}.`, errors)
}
