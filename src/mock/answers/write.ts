import { applyOperation, PatchFailure } from '../../json/json-patch.js'
import { mergePatch } from '../../json/merge-patch.js'
import { valueAt } from '../../json/pointer.js'
import { isArray, isObject } from '../../json/value.js'
import { layoutOf } from '../../model/layout.js'
import { branchFor, changesBranch } from '../data/branches.js'
import { withChanges, withValue } from '../data/edit.js'
import { invalid, notFound, unprocessable } from '../routes/problem.js'
import type { Route } from '../routes/route.js'
import type { MockStore } from '../state/mock-store.js'
import { withParentKeys } from '../state/parents.js'
import type { TableView } from '../state/record-maker.js'
import { SentData } from '../state/sent-data.js'
import type { StoredRecord } from '../state/table.js'
import { create, createBeside } from './create.js'
import { presentList, presentRecord } from './present.js'
import type { Reply } from './reply.js'
import { changesTo, contentOf, type WriteRequest } from './write-request.js'

/** Decides from the route and the link whether a request creates, deletes, updates or only acts, and does that. */
export function performWrite(store: MockStore, write: WriteRequest): Reply {
  const { router } = store
  const { route } = write.target
  const { answer, operation } = write.endpoint
  const { method } = operation
  if (method === 'OPTIONS') return performAction(store, write, undefined)
  const created = method === 'POST' ? createBeside(store, write) : undefined
  if (created !== undefined) return created

  const answered = answer && layoutOf(answer, route.path)
  const answersOne = answered !== undefined && answered.list === undefined
  const answerRoute = answersOne ? router.itemRouteFor(answered.record) : undefined
  const isList = route.layout?.list !== undefined
  const isSingle = route.isItem || (route.schema !== undefined && !isList)
  const itemRoute = isList ? router.itemRouteOf(route) : router.childOf(route.path)
  const postAdds = isList || itemRoute !== undefined || operation.link.relKey === 'create'
  // Some APIs add or replace a record by a PUT to its list, such as `PUT /pets`.
  const putAdds = isList ? answersOne : route.hasContract && !isSingle && itemRoute !== undefined
  const adds = !route.isItem && ((method === 'POST' && postAdds) || (method === 'PUT' && putAdds))
  const createdAt = itemRoute ?? answerRoute
  if (adds && (isList || createdAt !== undefined))
    return create(store, write, store.viewAt(write.target, createdAt))

  if (isSingle && method === 'DELETE') return remove(store, write)
  const postUpdates =
    answered?.record.origin === route.recordShape.origin || (route.hasContract && route.isItem)
  if (isSingle && (method !== 'POST' || postUpdates)) return update(store, write)
  return performAction(store, write, answerRoute)
}

function update(store: MockStore, write: WriteRequest): Reply {
  const { target, endpoint } = write
  const view = store.viewAt(target)
  const { table, parents } = view
  const { method } = endpoint.operation
  const mayCreate = target.route.hasContract ? method === 'PUT' : method !== 'PATCH'
  const key = target.texts.at(-1) ?? ''
  const record = mayCreate
    ? (store.find(target, view) ?? store.makeUp(target, view, key))
    : store.existing(target, view)
  if (record === undefined) throw notFound(`"${key}" cannot be the key of anything here.`)
  const isNew = write.isNew || record.state === 'deleted' || (table.isClosed && record.state === 'unlisted')
  const isJsonPatch = method === 'PATCH' && isArray(write.body) && !table.shape.isArray
  const rewrites = target.route.hasContract ? isJsonPatch : endpoint.body === undefined
  const data = rewrites ? rewritten(store, view, record, write) : merged(store, view, record, write)
  // No write changes the `id` in its URL, and a PUT changes no key in it.
  const keyPath = table.keyPaths.find((path) => String(valueAt(record.data, path)) === key)
  const keepsKey = keyPath !== undefined && (method === 'PUT' || keyPath.at(-1) === 'id')
  const inPlace = keepsKey ? withValue(data, keyPath, valueAt(record.data, keyPath)) : data
  table.update(record, withParentKeys(table.shape, inPlace, parents))
  const schema = endpoint.answer ?? target.route.schema
  return { status: isNew ? 201 : 200, body: presentRecord(store, view, record, schema), schema }
}

/** The data with the changes in a body. If they make it another branch of its union, it keeps only what that has too. */
function merged(
  store: MockStore,
  { table: { shape }, parents }: TableView,
  { data, ordinal }: StoredRecord,
  write: WriteRequest,
): unknown {
  const changes = changesTo(store, write, shape, data, contentOf(write, write.target.route) ?? {})
  if (!isObject(data) || !isObject(changes) || !changesBranch(shape, data, changes))
    return withChanges(shape, data, changes)
  return store.maker.value(branchFor(shape, changes), ordinal, parents, { ...data, ...changes })
}

/** Where a link has no schema for its body, PUT replaces the record and PATCH patches it. It must stay valid. */
function rewritten(
  store: MockStore,
  { table }: TableView,
  { data }: StoredRecord,
  { target, endpoint, body }: WriteRequest,
): unknown {
  if (body === undefined && endpoint.operation.link.method !== undefined) return data
  const { shape, keyPaths } = table
  const path = target.route.layout?.path ?? []
  const before = withValue({}, path, data)
  const patched = (): unknown => (isArray(body) ? applyPatch(before, body) : mergePatch(before, body))
  const after = valueAt(endpoint.operation.method === 'PUT' ? body : patched(), path)
  const [keyPath] = keyPaths
  const keyed = keyPath && isObject(after) ? withValue(after, keyPath, valueAt(data, keyPath)) : after
  const result = new SentData(store, { isWhole: true }).complete(shape, keyed, data)
  const errors = shape.errorsIn(result ?? null)
  if (errors.length === 0) return result ?? null
  if (body === undefined) throw unprocessable(`${endpoint.operation.method} needs a body here.`)
  throw invalid(endpoint.operation.method === 'PUT' ? 'The body' : 'The result of the patch', errors)
}

function applyPatch(data: unknown, operations: readonly unknown[]): unknown {
  try {
    return operations.reduce(applyOperation, data)
  } catch (error) {
    if (!(error instanceof PatchFailure)) throw error
    throw unprocessable(`The patch cannot be applied: ${error.message}.`)
  }
}

function remove(store: MockStore, { target, endpoint: { answer } }: WriteRequest): Reply {
  const view = store.viewAt(target)
  const record = store.existing(target, view)
  const body = answer && presentRecord(store, view, record, answer)
  view.table.remove(record)
  return { body, schema: answer }
}

/** A write such as a restart, which neither creates nor replaces. If it answers with its parent, the body changes that. */
function performAction(store: MockStore, write: WriteRequest, answerRoute: Route | undefined): Reply {
  const { target, endpoint, url } = write
  const { route, texts, query } = target
  const { answer: schema } = endpoint
  const parents = store.parentsOf(target)
  if (route.isItem) store.existing(target, store.viewAt(target))
  if (schema === undefined) return {}
  const layout = layoutOf(schema, route.path)
  if (layout.list !== undefined) {
    const itemRoute = route.layout?.list ? undefined : store.router.itemRouteFor(layout.record)
    const view = store.viewAt(target, itemRoute)
    if (view.itemRoute ?? route.layout?.list)
      return { body: presentList(store, view, target, layout, url), schema }
  }
  const changes = contentOf(write, answerRoute)
  const above = store.router.parentOf(route, texts.length - 1)
  if (above === undefined || above.recordShape.origin !== layout.record.origin) {
    const made = store.maker.valueBelow(layout.body, parents)
    if (!isObject(write.body)) return { body: made, schema }
    const echoed = changesTo(store, write, layout.body, made, route.hasContract ? changes : write.body)
    return { body: withChanges(layout.body, made, echoed), schema }
  }
  const parentUrl = { route: above, texts, query }
  const view = store.viewAt(parentUrl)
  const record = store.existing(parentUrl, view)
  const { table } = view
  // An action is how a client changes what is read-only, such as a status.
  const sent = new SentData(store, { setsReadOnly: true }).changes(table.shape, changes, record.data)
  if (isObject(sent)) table.update(record, withChanges(table.shape, record.data, sent))
  return { body: presentRecord(store, view, record, schema), schema }
}
