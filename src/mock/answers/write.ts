import { applyOperation, PatchFailure } from '../../json/json-patch.js'
import { mergePatch } from '../../json/merge-patch.js'
import { valueAt } from '../../json/pointer.js'
import { isArray, isObject } from '../../json/value.js'
import { layoutOf } from '../../model/layout.js'
import { branchFor, changesBranch } from '../data/branches.js'
import { withChanges, withValue } from '../data/edit.js'
import { invalid, notFound, unprocessable } from '../routes/problem.js'
import type { Route } from '../routes/route.js'
import type { MockStore, TableView } from '../state/mock-store.js'
import { withParentKeys } from '../state/parents.js'
import { SentData } from '../state/sent-data.js'
import type { StoredRecord } from '../state/table.js'
import { changesTo, contentOf, create, createBeside, type WriteRequest } from './create.js'
import { presentList, presentRecord } from './present.js'
import type { Reply } from './reply.js'

export function performWrite(store: MockStore, write: WriteRequest): Reply {
  const { target, endpoint } = write
  const { route } = target
  const { answer } = endpoint
  const { method, link } = endpoint.operation
  if (method === 'OPTIONS') return performAction(store, write, undefined)
  const created = method === 'POST' ? createBeside(store, write) : undefined
  if (created !== undefined) return created
  const { router } = store
  const answered = answer && layoutOf(answer, route.path)
  const answerRoute =
    answered && answered.list === undefined ? router.itemRouteFor(answered.record) : undefined
  const isList = route.layout?.list !== undefined
  const isSingle = route.isItem || (route.schema !== undefined && !isList)
  const itemRoute = isList ? router.itemRouteOf(route) : router.childOf(route.path)
  const adds = method === 'POST' && (isList || itemRoute !== undefined || link.relKey === 'create')
  const putsOne = isList
    ? answered !== undefined && !answered.list
    : route.hasContract && !isSingle && itemRoute !== undefined
  if (!route.isItem && (adds || (method === 'PUT' && putsOne))) {
    const createdAt = itemRoute ?? answerRoute
    if (isList || createdAt !== undefined) return create(store, write, store.viewAt(target, createdAt))
  }
  if (isSingle && method === 'DELETE') return remove(store, write)
  const postsChanges =
    answered?.record.origin === route.recordShape.origin || (route.hasContract && route.isItem)
  if (isSingle && (method !== 'POST' || postsChanges)) return update(store, write)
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
  const data = (target.route.hasContract ? isJsonPatch : endpoint.body === undefined)
    ? rewritten(store, view, record, write)
    : merged(
        store,
        view,
        record,
        changesTo(store, write, table.shape, record.data, contentOf(write, target.route) ?? {}),
      )
  // No write changes the `id` in its URL, and a PUT changes no key in it.
  const keyPath = table.keyPaths.find((path) => String(valueAt(record.data, path)) === key)
  const keepsKey = keyPath !== undefined && (method === 'PUT' || keyPath.at(-1) === 'id')
  const inPlace = keepsKey ? withValue(data, keyPath, valueAt(record.data, keyPath)) : data
  table.update(record, withParentKeys(table.shape, inPlace, parents))
  const schema = endpoint.answer ?? target.route.schema
  return { status: isNew ? 201 : 200, body: presentRecord(store, view, record, schema), schema }
}

/** A record that becomes another branch of its union keeps only what that branch has too. */
function merged(
  store: MockStore,
  { table: { shape }, parents }: TableView,
  { data, ordinal }: StoredRecord,
  changes: unknown,
): unknown {
  if (!isObject(data) || !isObject(changes) || !changesBranch(shape, data, changes))
    return withChanges(shape, data, changes)
  return store.make(branchFor(shape, changes), ordinal, parents, { ...data, ...changes })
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
    const view = store.viewAt(
      target,
      route.layout?.list ? undefined : store.router.itemRouteFor(layout.record),
    )
    if (view.itemRoute ?? route.layout?.list)
      return { body: presentList(store, view, target, layout, url), schema }
  }
  const changes = contentOf(write, answerRoute)
  const above = store.router.parentOf(route, texts.length - 1)
  if (above === undefined || above.recordShape.origin !== layout.record.origin) {
    const made = store.make(layout.body, parents.at(-1)?.record?.ordinal ?? 1, parents)
    return {
      body: isObject(write.body)
        ? withChanges(
            layout.body,
            made,
            changesTo(store, write, layout.body, made, route.hasContract ? changes : write.body),
          )
        : made,
      schema,
    }
  }
  const view = store.viewAt({ route: above, texts, query })
  const record = store.existing({ route: above, texts, query }, view)
  const { table } = view
  // An action is how a client changes what is read-only, such as a status.
  const sent = new SentData(store, { setsReadOnly: true }).changes(table.shape, changes, record.data)
  if (isObject(sent)) table.update(record, withChanges(table.shape, record.data, sent))
  return { body: presentRecord(store, view, record, schema), schema }
}
