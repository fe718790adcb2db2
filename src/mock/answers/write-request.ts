import { valueAt } from '../../json/pointer.js'
import { isObject } from '../../json/value.js'
import { layoutOf } from '../../model/layout.js'
import type { Shape } from '../../model/shape.js'
import type { MockEndpoint } from '../routes/mock-endpoints.js'
import { spellingIn } from '../routes/named-keys.js'
import type { Route } from '../routes/route.js'
import type { RoutedUrl } from '../routes/router.js'
import type { MockStore } from '../state/mock-store.js'
import { SentData } from '../state/sent-data.js'

/** A request that is not a read, with a body that its link's schema accepts. */
export interface WriteRequest {
  readonly target: RoutedUrl
  readonly endpoint: MockEndpoint
  readonly body: unknown
  readonly url: string
  /** The request is on condition that nothing is at the URL yet. */
  readonly isNew: boolean
}

/** The record in a body, which is in the same envelope as when it is read. */
export function contentOf({ body, endpoint, target }: WriteRequest, route: Route | undefined): unknown {
  const { answer } = endpoint
  const path = route?.layout?.path ?? (answer && layoutOf(answer, '{}').path) ?? []
  const content = valueAt(body, path) ?? body
  if (!target.route.hasContract || !isObject(content)) return content
  const names = [route?.recordShape, answer].flatMap((shape) => [...(shape?.properties.keys() ?? [])])
  return Object.fromEntries(Object.entries(content).map(([name, value]) => [spellingIn(names, name), value]))
}

/** What `content` may change in `data`: nothing read-only, unless the link has a schema of its own that asks for it. */
export function changesTo(
  store: MockStore,
  write: WriteRequest,
  shape: Shape,
  data: unknown,
  content: unknown,
): unknown {
  const { body } = write.endpoint
  const record = body && layoutOf(body, write.target.route.listPath).record
  const setsReadOnly = record !== undefined && !record.conjuncts.some((each) => each === shape.origin)
  return new SentData(store, { setsReadOnly }).changes(shape, content, data)
}
