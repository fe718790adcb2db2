import { applyOperation, PatchFailure } from '../../json/json-patch.js'
import { mergePatch } from '../../json/merge-patch.js'
import { valueAt } from '../../json/pointer.js'
import { isArray, isObject } from '../../json/value.js'
import { absorb, withValue } from '../data/edit.js'
import { layoutOf } from '../routes/layout.js'
import type { Operation } from '../routes/operation.js'
import type { Route } from '../routes/route.js'
import type { Address } from '../routes/router.js'
import { pin } from '../state/parents.js'
import type { Entity } from '../state/table.js'
import type { Shelf, World } from '../state/world.js'
import { errorsOf } from './input.js'
import { presentList, presentRecord } from './present.js'
import { invalid, notFound, Problem, unprocessable } from './problem.js'
import type { Reply } from './reply.js'

/** A request that is not a read, with a body that its link's schema accepts. */
export interface Write {
  readonly address: Address
  readonly operation: Operation
  readonly body: unknown
  readonly url: string
}

export function performWrite(world: World, write: Write): Reply {
  const { address, operation } = write
  const { route } = address
  const { method, answer, link } = operation
  const { router } = world
  const answered = answer && layoutOf(answer, route.path)
  const home = answered && answered.list === undefined ? router.homeOf(answered.record) : undefined
  const isList = route.layout?.list !== undefined
  const isOne = route.isItem || (route.schema !== undefined && !isList)
  const itemRoute = isList ? router.itemRouteOf(route) : router.childOf(route)
  const adds = method === 'POST' && (isList || itemRoute !== undefined || link?.relKey === 'create')
  if (!route.isItem && (adds || (method === 'PUT' && isList && answered !== undefined && !answered.list))) {
    const target = itemRoute ?? home
    if (isList || target !== undefined) return create(world, write, world.shelfOf(address, target))
  }
  if (isOne && method === 'DELETE') return remove(world, write)
  if (isOne && (method !== 'POST' || answered?.record.origin === route.record.origin))
    return update(world, write)
  return act(world, write, home)
}

function create(world: World, write: Write, shelf: Shelf): Reply {
  const { table, parents, itemRoute } = shelf
  const changes = contentOf(write, itemRoute)
  if (write.operation.body === undefined) checkPartial(shelf, changes)
  world.fill(shelf)
  let ordinal = table.nextOrdinal
  while (table.find(String(ordinal)) !== undefined) ordinal++
  const data = world.make(table.record, ordinal, parents, withoutReadOnly(shelf, write, changes))
  const keys = table.keysOf({ data, ordinal })
  const given = table.keyPaths.map((path) => String(valueAt(changes, path)))
  for (const key of keys.filter((each) => given.includes(each))) {
    const rival = table.find(key)
    if (rival?.state !== 'listed') continue
    if (rival.parents !== undefined && write.operation.method === 'POST')
      throw new Problem(409, 'Conflict', `There already is one with the key "${key}".`)
    // A generated record gives way to one that is created under its key.
    table.remove(rival)
  }
  const entity = table.add({
    data,
    ordinal,
    state: 'listed',
    parents: parents.flatMap((each) => each.entity ?? []),
    tables: new Map(),
  })
  table.revision++
  const texts = [
    ...parents.map(({ text }) => text).slice(0, (itemRoute?.slots.length ?? 1) - 1),
    keys[0] ?? '',
  ]
  const hasUrl = itemRoute !== undefined && texts.length === itemRoute.slots.length
  const headers: Record<string, string> = hasUrl
    ? { location: world.router.baseUrl + itemRoute.expand(texts) }
    : {}
  const schema = write.operation.answer ?? itemRoute?.schema ?? table.record.origin
  return { status: 201, body: presentRecord(world, shelf, entity, schema), schema, headers }
}

function update(world: World, write: Write): Reply {
  const { address, operation } = write
  const shelf = world.shelfOf(address)
  const { table, parents } = shelf
  const mayCreate = operation.method !== 'PATCH'
  const key = address.texts.at(-1) ?? ''
  const entity = mayCreate
    ? (world.find(address, shelf) ?? world.makeUp(address, shelf, key))
    : world.existing(address, shelf)
  if (entity === undefined) throw notFound(`"${key}" cannot be the key of anything here.`)
  const isNew = entity.state === 'deleted' || (table.isClosed && entity.state === 'unlisted')
  const changes = contentOf(write, address.route)
  const data =
    operation.body === undefined
      ? rewritten(shelf, entity, write)
      : absorb(table.record, entity.data, changes ?? {})
  table.update(entity, pin(table.record, data, parents))
  const schema = operation.answer ?? address.route.schema
  return { status: isNew ? 201 : 200, body: presentRecord(world, shelf, entity, schema), schema }
}

/** Where a link has no schema for its body, PUT replaces the record and PATCH patches it. It must stay valid. */
function rewritten({ table }: Shelf, { data }: Entity, { address, operation, body }: Write): unknown {
  if (body === undefined && operation.link?.method !== undefined) return data
  const { record, keyPaths } = table
  const path = address.route.layout?.path ?? []
  const before = withValue({}, path, data)
  const patched = (): unknown => (isArray(body) ? applyPatch(before, body) : mergePatch(before, body))
  const after = valueAt(operation.method === 'PUT' ? body : patched(), path)
  const owned = [...record.properties.keys()].filter((name) => record.marks(name, 'readOnly'))
  const kept = [...keyPaths.slice(0, 1), ...owned.map((name) => [name])]
  const result = isObject(after)
    ? kept.reduce<unknown>((each, at) => withValue(each, at, valueAt(data, at)), after)
    : after
  const errors = record.roots.flatMap((root) => errorsOf(root, result ?? null))
  if (errors.length === 0) return result ?? null
  if (body === undefined) throw unprocessable(`${operation.method} needs a body here.`)
  throw invalid(operation.method === 'PUT' ? 'The body' : 'The result of the patch', errors)
}

function applyPatch(data: unknown, operations: readonly unknown[]): unknown {
  try {
    return operations.reduce(applyOperation, data)
  } catch (error) {
    if (!(error instanceof PatchFailure)) throw error
    throw unprocessable(`The patch cannot be applied: ${error.message}.`)
  }
}

function remove(world: World, { address, operation: { answer } }: Write): Reply {
  const shelf = world.shelfOf(address)
  const entity = world.existing(address, shelf)
  const body = answer && presentRecord(world, shelf, entity, answer)
  shelf.table.remove(entity)
  return { body, schema: answer }
}

/** Something that is done, such as a restart. If it answers with the record that it is done to, that takes the body. */
function act(world: World, write: Write, home: Route | undefined): Reply {
  const { address, operation, url } = write
  const { route, texts, query } = address
  const { answer: schema } = operation
  const parents = world.parentsOf(address)
  if (route.isItem) world.existing(address, world.shelfOf(address))
  if (schema === undefined) return {}
  const layout = layoutOf(schema, route.path)
  if (layout.list !== undefined) {
    const shelf = world.shelfOf(address, route.layout?.list ? undefined : world.router.homeOf(layout.record))
    if (shelf.itemRoute ?? route.layout?.list)
      return { body: presentList(world, shelf, address, layout, url), schema }
  }
  const changes = contentOf(write, home)
  const above = world.router.parentOf(route, texts.length - 1)
  if (above === undefined || above.record.origin !== layout.record.origin) {
    const made = world.make(layout.body, parents.at(-1)?.entity?.ordinal ?? 1, parents)
    return { body: isObject(write.body) ? absorb(layout.body, made, write.body) : made, schema }
  }
  const shelf = world.shelfOf({ route: above, texts, query })
  const entity = world.existing({ route: above, texts, query }, shelf)
  if (isObject(changes)) shelf.table.update(entity, absorb(shelf.table.record, entity.data, changes))
  return { body: presentRecord(world, shelf, entity, schema), schema }
}

/** The record in a body, which is in the same envelope as when it is read. */
function contentOf({ body, operation: { answer } }: Write, route: Route | undefined): unknown {
  const path = route?.layout?.path ?? (answer && layoutOf(answer, '{}').path) ?? []
  return valueAt(body, path) ?? body
}

/** Without a schema of its own, a new record may leave properties out, but those it has must be valid. */
function checkPartial({ table }: Shelf, changes: unknown): void {
  const errors = table.record.roots
    .flatMap((root) => errorsOf(root, changes ?? {}))
    .filter(({ keyword }) => keyword !== 'required')
  if (errors.length > 0 && changes !== undefined) throw invalid('The body', errors)
}

/** The server assigns what is read-only, unless the link has a schema of its own that asks for it. */
function withoutReadOnly({ table: { record } }: Shelf, { operation }: Write, changes: unknown): unknown {
  if (!isObject(changes) || (operation.body !== undefined && operation.body !== record.origin)) return changes
  return Object.fromEntries(Object.entries(changes).filter(([name]) => !record.marks(name, 'readOnly')))
}
