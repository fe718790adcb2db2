import { valueAt } from '../../json/pointer.js'
import { asArray, isArray, isObject, member } from '../../json/value.js'
import { layoutOf } from '../../model/layout.js'
import type { Shape } from '../../model/shape.js'
import { branchFor } from '../data/branches.js'
import { loadedShape } from '../routes/mock-endpoints.js'
import { conflict, invalid } from '../routes/problem.js'
import type { MockStore } from '../state/mock-store.js'
import { recordsOf } from '../state/parents.js'
import type { TableView } from '../state/record-maker.js'
import type { StoredRecord } from '../state/table.js'
import { presentRecord, presentRecords } from './present.js'
import type { Reply } from './reply.js'
import { changesTo, contentOf, type WriteRequest } from './write-request.js'

/** How many ordinals are tried for a free key. A schema may allow so few keys that none is. */
const KEY_TRIES = 50

/** Adds the record in a body to a list, or each of the records in it. */
export function create(store: MockStore, write: WriteRequest, view: TableView): Reply {
  const { table, parents, itemRoute } = view
  const { answer, operation } = write.endpoint
  const bodyShape = loadedShape(operation.submissionSchema)
  const content = contentOf(write, itemRoute)
  const sent = bodyShape && layoutOf(bodyShape, write.target.route.listPath)
  // `{ items: [...] }` has several records, unless `items` is a property of the record, as it is of an order.
  const isWrappedList = sent?.list === 'array' && table.shape.at(sent.path) === undefined
  const several = isWrappedList ? valueAt(write.body, sent.path) : content
  if (isArray(several) && !table.shape.isArray) return createAll(store, write, view, several)
  const [record] = insertAll(store, write, view, [content])
  const above = parents.map(({ text }) => text).slice(0, (itemRoute?.variables.length ?? 1) - 1)
  const texts = [...above, record ? table.keyOf(record) : '']
  const hasUrl = itemRoute !== undefined && texts.length === itemRoute.variables.length
  const headers: Reply['headers'] = hasUrl ? { location: store.router.urlOf(itemRoute, texts) } : {}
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
  const body = presentRecords(store, view, records, schema, write.target.route.listPath)
  return { status: 201, body, schema }
}

/** Adds a record for each of the contents; or none, if one is invalid or in conflict. */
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
    const made = store.maker.value(branchFor(table.shape, content), table.nextOrdinal + index, parents)
    return changesTo(store, write, table.shape, made, content)
  })
  const keysSent = new Set(sent.flatMap((data) => table.keysIn(data)))
  const keysUsed = new Set<string>()
  const displaced: StoredRecord[] = []
  const isUpsert = write.endpoint.operation.method === 'PUT'
  let next = table.nextOrdinal
  const records = sent.map((content): StoredRecord => {
    const own = table.keysIn(content)
    const isTaken = (key: string): boolean => keysUsed.has(key) || keysSent.has(key) || table.has(key)
    for (let attempt = 1; ; attempt++) {
      const ordinal = next++
      const data = store.maker.record(view, ordinal, parents, content)
      const keys = table.keysOf({ data, ordinal })
      const assigned = keys.filter((key) => !own.includes(key))
      if (assigned.some(isTaken) && attempt < KEY_TRIES + contents.length) continue
      for (const key of keys.filter((each) => own.includes(each))) {
        if (keysUsed.has(key)) throw conflict(key)
        displaced.push(...(isUpsert ? asArray(table.find(key)) : table.displacedBy(key)))
      }
      for (const key of keys) keysUsed.add(key)
      return { data, ordinal, state: 'listed', parents: recordsOf(parents), tables: new Map() }
    }
  })
  for (const record of displaced) table.remove(record)
  table.isWritten = true
  return records.map((record) => table.add(record))
}

/** Without a schema of its own, a new record may leave properties out, but those it has must be valid. */
function checkPartial(shape: Shape, content: unknown): void {
  const errors = content === undefined ? [] : shape.errorsIn(content, () => true)
  if (errors.length > 0) throw invalid('The body', errors)
}
