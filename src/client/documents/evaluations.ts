import type { HeaderMap, HttpResponse } from '../../http/messages.js'
import type { Description } from './described-value.js'
import type { Document } from './document.js'

/** What is kept with a body in the cache: its evaluations, newest first. */
export type Evaluations = Evaluation[]

/** A schema of a whole body, and what it is there for. */
export type Role = Omit<Description, 'place'>

/** A document, with all that decided how it was evaluated. */
export interface Evaluation {
  readonly headers: HeaderMap
  /** The schemas that the response names. */
  readonly named: readonly Role[]
  /** The schema that was expected of it, unless that is one of those. */
  readonly expected: Role | undefined
  readonly document: Document
}

const MOST_EVALUATIONS = 4

export function remember({ body }: HttpResponse<Evaluations>, evaluation: Evaluation): void {
  body.memo = body.memo ? [evaluation, ...body.memo.slice(0, MOST_EVALUATIONS - 1)] : [evaluation]
}

export function isSameRole(role: Role | undefined, other: Role | undefined): boolean {
  return (
    role?.node === other?.node &&
    role?.validates === other?.validates &&
    role?.givesLinks === other?.givesLinks
  )
}
