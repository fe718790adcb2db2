import { valueAt } from '../../json/pointer.js'
import { isContainer, isObject, member } from '../../json/value.js'
import { type Layout, layoutOf } from '../../model/layout.js'
import type { Shape } from '../../model/shape.js'
import { absorb, withFitting, withValue } from '../data/edit.js'
import type { RoutedUrl } from '../routes/router.js'
import type { MockStore, ScopedTable } from '../state/mock-store.js'
import { withParentKeys } from '../state/parents.js'
import type { StoredRecord } from '../state/table.js'
import { withFreshCopies } from './copies.js'
import { matches } from './filters.js'
import { Page } from './paging.js'

/** A record as the body that a schema describes. */
export function presentRecord(
  store: MockStore,
  scoped: ScopedTable,
  entity: StoredRecord,
  schema: Shape | undefined,
): unknown {
  entity.isSeen = true
  if (schema === undefined) return entity.data
  const layout = layoutOf(schema, '{}')
  if (layout.body.origin === scoped.table.record.origin) return asItem(store, scoped, entity, layout.body)
  const item = asItem(store, scoped, entity, layout.record)
  const content = layout.list === undefined ? item : [item]
  if (layout.path.length === 0) return content
  return withValue(store.make(layout.body, entity.ordinal, scoped.parents), layout.path, content)
}

/** Several records as the answer to the write that made them. */
export function presentRecords(
  store: MockStore,
  scoped: ScopedTable,
  records: readonly StoredRecord[],
  schema: Shape | undefined,
): unknown {
  const layout = schema && layoutOf(schema, '')
  const items = records.map((record) => presentRecord(store, scoped, record, layout?.list && layout.record))
  if (layout === undefined || (layout.list !== undefined && layout.path.length === 0)) return items
  const frame = store.make(layout.body, 1, scoped.parents)
  return (layout.list && withFitting(layout.body, frame, layout.path, [items])) ?? frame
}

/** The page of a list that a URL asks for. */
export function presentList(
  store: MockStore,
  scoped: ScopedTable,
  address: RoutedUrl,
  layout: Layout,
  url: string,
): unknown {
  const page = new Page(layout, address, url)
  const { table, parents } = scoped
  const filters = [...address.query].filter(([name, text]) => !page.uses(name) && text !== '')
  const all = store
    .members(scoped)
    .filter(({ data }) => filters.every(([name, text]) => matches(data, name, text)))
  const shown = all.slice(page.start, page.start + page.size)
  const items = shown.map((entity) => asItem(store, scoped, entity, layout.record))
  for (const entity of shown) entity.isSeen = true
  const keyed = shown.map((entity, index) => [table.keysOf(entity)[0], items[index]])
  const content = layout.list === 'map' ? Object.fromEntries(keyed) : items
  if (layout.path.length === 0 && layout.body.accepts(content)) return content
  const frame = store.make(layout.body, parents.at(-1)?.entity?.ordinal ?? 1, parents)
  // A schema may ask more of the list than its records give, such as a length.
  return page.describe(withFitting(layout.body, frame, layout.path, [content]) ?? frame, all.length)
}

/** A record under another schema than its own, such as that of a summary. */
function asItem(
  store: MockStore,
  { table, parents, isShared }: ScopedTable,
  entity: StoredRecord,
  shape: Shape,
): unknown {
  const { ordinal } = entity
  const data = withFreshCopies(store, table.record, entity.data)
  const isSame = shape.conjuncts.some((each) => each === table.record.origin) || shape.nodes.length === 0
  if (isSame && shape.accepts(data)) return isShared ? withParentKeys(shape, data, parents) : data
  const key = valueAt(data, table.keyPaths[0] ?? [])
  if (!shape.isObject && shape.links.length > 0 && !isContainer(key) && shape.accepts(key)) return key
  const made = store.make(shape, ordinal, parents, data)
  const unset = [...shape.properties.keys()].filter(
    (name) => table.record.at([name]) && member(data, name) === undefined,
  )
  const kept = unset.reduce((result, name) => withFitting(shape, result, [name], [undefined]) ?? result, made)
  return isObject(kept) ? kept : absorb(shape, kept, data)
}
