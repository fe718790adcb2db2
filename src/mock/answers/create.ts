import { valueAt } from '../../json/pointer.js'
import { isArray, isObject, member } from '../../json/value.js'
import { layoutOf } from '../../model/layout.js'
import type { Shape } from '../../model/shape.js'
import { branchFor } from '../data/branches.js'
import { loaded, type MockEndpoint } from '../routes/mock-endpoints.js'
import { spellingIn } from '../routes/named-keys.js'
import { conflict, invalid } from '../routes/problem.js'
import type { Route } from '../routes/route.js'
import type { RoutedUrl } from '../routes/router.js'
import type { MockStore, TableView } from '../state/mock-store.js'
import { SentData } from '../state/sent-data.js'
import type { StoredRecord } from '../state/table.js'
import { presentRecord, presentRecords } from './present.js'
import type { Reply } from './reply.js'

const KEY_TRIES = 50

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
  const { answer, operation } = write.endpoint
  const bodyShape = loaded(operation.submissionSchema)
  const content = contentOf(write, itemRoute)
  const listed = bodyShape && layoutOf(bodyShape, write.target.route.listPath)
  // `{ items: [...] }` is a bulk, unless `items` is a property of the record, as it is of an order.
  const isWrappedList = listed?.list === 'array' && table.shape.at(listed.path) === undefined
  const several = isWrappedList ? valueAt(write.body, listed.path) : content
  if (isArray(several) && !table.shape.isArray) return createAll(store, write, view, several)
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

/** Answers a POST such as that to `/books/bulk`. Undefined unless it has records for the list beside it. */
export function createBeside(store: MockStore, write: WriteRequest): Reply | undefined {
  const { target, body } = write
  const { path, listPath } = target.route
  const [list, item] = [store.router.at(listPath), store.router.childOf(listPath)]
  const kind = item ?? (list?.layout?.list && list)
  if (listPath === path || kind === undefined) return undefined
  const { properties, members } = kind.recordShape
  const isRecord = (each: unknown): boolean =>
    members.some(({ key }) => key && member(each, key) !== undefined)
  const wrapped = Object.entries(isObject(body) ? body : {}).filter(([name]) => !properties.has(name))
  const records = [body, ...wrapped.map(([, value]) => value)]
    .filter(isArray)
    .find((each) => each.some(isRecord))
  const view = (): TableView => store.viewAt(list ? { ...target, route: list } : target, item)
  return records && createAll(store, write, view(), records)
}

function createAll(
  store: MockStore,
  write: WriteRequest,
  view: TableView,
  contents: readonly unknown[],
): Reply {
  const { answer: schema } = write.endpoint
  const records = insertAll(store, write, view, contents)
  return {
    status: 201,
    body: presentRecords(store, view, records, schema, write.target.route.listPath),
    schema,
  }
}

/** All of them or, if one is invalid or in conflict, none. */
function insertAll(
  store: MockStore,
  write: WriteRequest,
  view: TableView,
  contents: readonly unknown[],
): StoredRecord[] {
  const { table, parents } = view
  store.fill(view)
  const sent = contents.map((content, index) => {
    if (write.endpoint.body === undefined && !write.target.route.hasContract)
      checkPartial(table.shape, content)
    const made = store.make(branchFor(table.shape, content), table.nextOrdinal + index, parents)
    return changesTo(store, write, table.shape, made, content)
  })
  const keysSent = new Set(sent.flatMap((data) => table.keysIn(data)))
  const keysUsed = new Set<string>()
  const displaced: StoredRecord[] = []
  let next = table.nextOrdinal
  const records = sent.map((content): StoredRecord => {
    const own = table.keysIn(content)
    const isTaken = (key: string): boolean => keysUsed.has(key) || keysSent.has(key) || table.has(key)
    for (let attempt = 1; ; attempt++) {
      const ordinal = next++
      const data = store.makeRecord(view, ordinal, parents, content)
      const keys = table.keysOf({ data, ordinal })
      const assigned = keys.filter((key) => !own.includes(key))
      // A key that the server assigns is a free one, as far as its schema has any.
      if (assigned.some(isTaken) && attempt < KEY_TRIES + contents.length) continue
      for (const key of keys.filter((each) => own.includes(each))) {
        if (keysUsed.has(key)) throw conflict(key)
        const isUpsert = write.endpoint.operation.method === 'PUT'
        displaced.push(...(isUpsert ? [table.find(key) ?? []].flat() : table.displacedBy(key)))
      }
      for (const key of keys) keysUsed.add(key)
      const above = parents.flatMap(({ record }) => record ?? [])
      return { data, ordinal, state: 'listed', parents: above, tables: new Map() }
    }
  })
  for (const record of displaced) table.remove(record)
  table.revision++
  return records.map((record) => table.add(record))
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

/** Without a schema of its own, a new record may leave properties out, but those it has must be valid. */
function checkPartial(shape: Shape, content: unknown): void {
  const errors = content === undefined ? [] : shape.errorsIn(content, () => true)
  if (errors.length > 0) throw invalid('The body', errors)
}

/** The server assigns what is read-only, unless the link has a schema of its own that asks for it. */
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
