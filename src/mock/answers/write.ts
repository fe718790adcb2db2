import { applyOperation, PatchFailure } from '../../json/json-patch.js'
import { mergePatch } from '../../json/merge-patch.js'
import { valueAt } from '../../json/pointer.js'
import { isArray, isObject } from '../../json/value.js'
import { layoutOf } from '../../model/layout.js'
import { absorb, withValue } from '../data/edit.js'
import { invalid, notFound, unprocessable } from '../routes/problem.js'
import type { Route } from '../routes/route.js'
import type { MockStore, ScopedTable } from '../state/mock-store.js'
import { withParentKeys } from '../state/parents.js'
import type { StoredRecord } from '../state/table.js'
import { contentOf, create, type WriteRequest, withoutReadOnly } from './create.js'
import { presentList, presentRecord } from './present.js'
import type { Reply } from './reply.js'

export function performWrite(store: MockStore, write: WriteRequest): Reply {
  const { address, endpoint } = write
  const { route } = address
  const { answer } = endpoint
  const { method, link } = endpoint.operation
  if (method === 'OPTIONS') return act(store, write, undefined)
  const { router } = store
  const answered = answer && layoutOf(answer, route.path)
  const home = answered && answered.list === undefined ? router.homeOf(answered.record) : undefined
  const isList = route.layout?.list !== undefined
  const isOne = route.isItem || (route.schema !== undefined && !isList)
  const itemRoute = isList ? router.itemRouteOf(route) : router.childOf(route)
  const adds = method === 'POST' && (isList || itemRoute !== undefined || link.relKey === 'create')
  if (!route.isItem && (adds || (method === 'PUT' && isList && answered !== undefined && !answered.list))) {
    const target = itemRoute ?? home
    if (isList || target !== undefined) return create(store, write, store.tableAt(address, target))
  }
  if (isOne && method === 'DELETE') return remove(store, write)
  if (isOne && (method !== 'POST' || answered?.record.origin === route.record.origin))
    return update(store, write)
  return act(store, write, home)
}

function update(store: MockStore, write: WriteRequest): Reply {
  const { address, endpoint } = write
  const scoped = store.tableAt(address)
  const { table, parents } = scoped
  const mayCreate = endpoint.operation.method !== 'PATCH'
  const key = address.texts.at(-1) ?? ''
  const entity = mayCreate
    ? (store.find(address, scoped) ?? store.makeUp(address, scoped, key))
    : store.existing(address, scoped)
  if (entity === undefined) throw notFound(`"${key}" cannot be the key of anything here.`)
  const isNew = write.isNew || entity.state === 'deleted' || (table.isClosed && entity.state === 'unlisted')
  const changes = withoutReadOnly(table.record, endpoint, contentOf(write, address.route))
  const data =
    endpoint.body === undefined
      ? rewritten(scoped, entity, write)
      : absorb(table.record, entity.data, changes ?? {})
  // A PUT replaces what is at its URL, and does not move it.
  const ownKey = table.keyPaths.find((path) => String(valueAt(entity.data, path)) === key)
  const inPlace =
    endpoint.operation.method === 'PUT' && ownKey?.at(-1) === 'id'
      ? withValue(data, ownKey, valueAt(entity.data, ownKey))
      : data
  table.update(entity, withParentKeys(table.record, inPlace, parents))
  const schema = endpoint.answer ?? address.route.schema
  return { status: isNew ? 201 : 200, body: presentRecord(store, scoped, entity, schema), schema }
}

/** Where a link has no schema for its body, PUT replaces the record and PATCH patches it. It must stay valid. */
function rewritten(
  { table }: ScopedTable,
  { data }: StoredRecord,
  { address, endpoint, body }: WriteRequest,
): unknown {
  if (body === undefined && endpoint.operation.link.method !== undefined) return data
  const { record, keyPaths } = table
  const path = address.route.layout?.path ?? []
  const before = withValue({}, path, data)
  const patched = (): unknown => (isArray(body) ? applyPatch(before, body) : mergePatch(before, body))
  const after = valueAt(endpoint.operation.method === 'PUT' ? body : patched(), path)
  const owned = [...record.properties.keys()].filter((name) => record.marks(name, 'readOnly'))
  const kept = [...keyPaths.slice(0, 1), ...owned.map((name) => [name])]
  const result = isObject(after)
    ? kept.reduce<unknown>((each, at) => withValue(each, at, valueAt(data, at)), after)
    : after
  const errors = record.errorsIn(result ?? null)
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

function remove(store: MockStore, { address, endpoint: { answer } }: WriteRequest): Reply {
  const scoped = store.tableAt(address)
  const entity = store.existing(address, scoped)
  const body = answer && presentRecord(store, scoped, entity, answer)
  scoped.table.remove(entity)
  return { body, schema: answer }
}

/** Something that is done, such as a restart. If it answers with the record that it is done to, that takes the body. */
function act(store: MockStore, write: WriteRequest, home: Route | undefined): Reply {
  const { address, endpoint, url } = write
  const { route, texts, query } = address
  const { answer: schema } = endpoint
  const parents = store.parentsOf(address)
  if (route.isItem) store.existing(address, store.tableAt(address))
  if (schema === undefined) return {}
  const layout = layoutOf(schema, route.path)
  if (layout.list !== undefined) {
    const scoped = store.tableAt(address, route.layout?.list ? undefined : store.router.homeOf(layout.record))
    if (scoped.itemRoute ?? route.layout?.list)
      return { body: presentList(store, scoped, address, layout, url), schema }
  }
  const changes = contentOf(write, home)
  const above = store.router.parentOf(route, texts.length - 1)
  if (above === undefined || above.record.origin !== layout.record.origin) {
    const made = store.make(layout.body, parents.at(-1)?.entity?.ordinal ?? 1, parents)
    return { body: isObject(write.body) ? absorb(layout.body, made, write.body) : made, schema }
  }
  const scoped = store.tableAt({ route: above, texts, query })
  const entity = store.existing({ route: above, texts, query }, scoped)
  if (isObject(changes)) scoped.table.update(entity, absorb(scoped.table.record, entity.data, changes))
  return { body: presentRecord(store, scoped, entity, schema), schema }
}
