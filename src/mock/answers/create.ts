import { valueAt } from '../../json/pointer.js'
import { isArray, isObject } from '../../json/value.js'
import { layoutOf } from '../../model/layout.js'
import type { Shape } from '../../model/shape.js'
import type { MockEndpoint } from '../routes/mock-endpoints.js'
import { invalid, Problem } from '../routes/problem.js'
import type { Route } from '../routes/route.js'
import type { RoutedUrl } from '../routes/router.js'
import type { MockStore, TableView } from '../state/mock-store.js'
import type { StoredRecord } from '../state/table.js'
import { presentRecord, presentRecords } from './present.js'
import type { Reply } from './reply.js'

/** A request that is not a read, with a body that its link's schema accepts. */
export interface WriteRequest {
  readonly target: RoutedUrl
  readonly endpoint: MockEndpoint
  readonly body: unknown
  readonly url: string
  /** The request is on condition that nothing is at the URL yet. */
  readonly isNew: boolean
}

/** Adds the record in a body to a list, or each of the records in it. */
export function create(store: MockStore, write: WriteRequest, view: TableView): Reply {
  const { table, parents, itemRoute } = view
  const { answer, body: bodyShape } = write.endpoint
  const content = contentOf(write, itemRoute)
  const listed = bodyShape && layoutOf(bodyShape, write.target.route.path)
  // An order has a list of items too, but it has that as a record as well.
  const isWrappedList = listed?.list === 'array' && table.shape.at(listed.path) === undefined
  const several = isWrappedList ? valueAt(write.body, listed.path) : content
  if (isArray(several) && !table.shape.isArray) {
    const records = insertAll(store, write, view, several)
    return { status: 201, body: presentRecords(store, view, records, answer), schema: answer }
  }
  const [record] = insertAll(store, write, view, [content])
  const above = parents.map(({ text }) => text).slice(0, (itemRoute?.variables.length ?? 1) - 1)
  const texts = [...above, (record && table.keysOf(record)[0]) ?? '']
  const hasUrl = itemRoute !== undefined && texts.length === itemRoute.variables.length
  const headers: Record<string, string> = hasUrl
    ? { location: store.router.baseUrl + itemRoute.expand(texts) }
    : {}
  const schema = answer ?? itemRoute?.schema ?? table.shape.origin
  return { status: 201, body: record && presentRecord(store, view, record, schema), schema, headers }
}

/** All of them or, if one is invalid or in conflict, none. */
function insertAll(
  store: MockStore,
  { endpoint }: WriteRequest,
  view: TableView,
  contents: readonly unknown[],
): StoredRecord[] {
  const { table, parents } = view
  store.fill(view)
  const taken = new Set<string>()
  const displaced: StoredRecord[] = []
  let ordinal = table.nextOrdinal
  const records = contents.map((content): StoredRecord => {
    if (endpoint.body === undefined) checkPartial(table.shape, content)
    while (table.find(String(ordinal)) !== undefined || taken.has(String(ordinal))) ordinal++
    const data = store.make(table.shape, ordinal, parents, withoutReadOnly(table.shape, endpoint, content))
    const record = {
      data,
      ordinal: ordinal++,
      state: 'listed',
      parents: parents.flatMap((each) => each.record ?? []),
      tables: new Map(),
    } as const
    const given = table.keyPaths.map((path) => String(valueAt(content, path)))
    for (const key of table.keysOf(record)) {
      const existing = given.includes(key) ? table.find(key) : undefined
      // A generated record that nobody has seen gives way to one that is created under its key.
      const isKnown =
        existing !== undefined &&
        existing.state !== 'deleted' &&
        (existing.isSeen || existing.isEdited || existing.parents)
      if ((isKnown && endpoint.operation.method === 'POST') || (given.includes(key) && taken.has(key))) {
        throw new Problem(409, 'Conflict', `There already is one with the key "${key}".`)
      }
      if (existing !== undefined) displaced.push(existing)
    }
    for (const key of table.keysOf(record)) taken.add(key)
    return record
  })
  for (const existing of displaced) table.remove(existing)
  table.revision++
  return records.map((record) => table.add(record))
}

/** The record in a body, which is in the same envelope as when it is read. */
export function contentOf({ body, endpoint: { answer } }: WriteRequest, route: Route | undefined): unknown {
  const path = route?.layout?.path ?? (answer && layoutOf(answer, '{}').path) ?? []
  return valueAt(body, path) ?? body
}

/** Without a schema of its own, a new record may leave properties out, but those it has must be valid. */
function checkPartial(shape: Shape, content: unknown): void {
  const errors = content === undefined ? [] : shape.errorsIn(content, () => true)
  if (errors.length > 0) throw invalid('The body', errors)
}

/** The server assigns what is read-only, unless the link has a schema of its own that asks for it. */
export function withoutReadOnly(shape: Shape, { body }: MockEndpoint, content: unknown): unknown {
  const isOfRecord =
    body === undefined || layoutOf(body, '').record.conjuncts.some((each) => each === shape.origin)
  if (!isObject(content) || !isOfRecord) return content
  return Object.fromEntries(Object.entries(content).filter(([name]) => !shape.marks(name, 'readOnly')))
}
