import type { HeaderMap, HttpResponse } from '../../http/messages.js'
import type { ApiDocument } from '../../model/api-document.js'
import type { SchemaStore } from '../schemas/schema-store.js'
import type { Document } from './document.js'
import { isSameRootSchema, type RootSchema } from './root-schemas.js'

/** What is kept with a body in the cache: its evaluations, newest first. */
export type Evaluations = Evaluation[]

/** A document, with the headers and schemas that it was evaluated by. */
interface Evaluation {
  readonly headers: HeaderMap
  /** The schemas that the response names. */
  readonly named: readonly RootSchema[]
  /** The schema that was expected of it, unless that is one of those. */
  readonly expected: RootSchema | undefined
  readonly api: ApiDocument | undefined
  readonly document: Document
}

const MOST_EVALUATIONS = 4

export function remember({ body }: HttpResponse<Evaluations>, evaluation: Evaluation): void {
  body.memo = body.memo ? [evaluation, ...body.memo.slice(0, MOST_EVALUATIONS - 1)] : [evaluation]
}

/** An earlier evaluation of the body by the same schemas, as after a 304. */
export function recall(
  { body, headers }: HttpResponse<Evaluations>,
  url: string,
  { named, expected, api }: Pick<Evaluation, 'named' | 'expected' | 'api'>,
  store: SchemaStore,
): Document | undefined {
  const rootCount = named.length + (expected ? 1 : 0)
  return body.memo?.find(
    (known) =>
      known.document.url === url &&
      known.api === api &&
      known.headers.link === headers.link &&
      known.named.length === named.length &&
      named.every((schema, index) => isSameRootSchema(schema, known.named[index])) &&
      isSameRootSchema(expected, known.expected) &&
      known.document.value.descriptions.slice(rootCount).every(({ node }) => store.isFresh(node)),
  )?.document
}
