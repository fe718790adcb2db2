import { valueAt } from '../../json/pointer.js'
import { isContainer, isObject, member } from '../../json/value.js'
import { type Layout, layoutOf } from '../../model/layout.js'
import type { Shape } from '../../model/shape.js'
import { withChanges, withoutOptional, withValidValue, withValue } from '../data/edit.js'
import { spellingIn } from '../routes/named-keys.js'
import type { RoutedUrl } from '../routes/router.js'
import type { MockStore } from '../state/mock-store.js'
import { withParentKeys } from '../state/parents.js'
import type { TableView } from '../state/record-maker.js'
import type { StoredRecord } from '../state/table.js'
import { withFreshCopies } from './embedded-copies.js'
import { passesFilter } from './filters.js'
import { Page } from './page.js'
import { withPageMembers } from './page-members.js'

/** A record as the body that a schema describes. */
export function presentRecord(
  store: MockStore,
  view: TableView,
  record: StoredRecord,
  schema: Shape | undefined,
): unknown {
  record.isSeen = true
  if (schema === undefined) return record.data
  const layout = layoutOf(schema, '{}')
  if (layout.body.origin === view.table.shape.origin) return asItem(store, view, record, layout.body)
  const item = asItem(store, view, record, layout.record)
  const content = layout.list === undefined ? item : [item]
  if (layout.path.length === 0) return content
  return withValue(store.maker.value(layout.body, record.ordinal, view.parents), layout.path, content)
}

/** Several records as the answer to the write that made them. */
export function presentRecords(
  store: MockStore,
  view: TableView,
  records: readonly StoredRecord[],
  schema: Shape | undefined,
  listPath: string,
): unknown {
  const layout = schema && layoutOf(schema, listPath)
  const items = records.map((record) => presentRecord(store, view, record, layout?.list && layout.record))
  if (layout === undefined || (layout.list !== undefined && layout.path.length === 0)) return items
  const envelope = store.maker.value(layout.body, 1, view.parents)
  return layout.list ? withValidValue(layout.body, envelope, layout.path, [items]) : envelope
}

/** The page of a list that a URL asks for. */
export function presentList(
  store: MockStore,
  view: TableView,
  target: RoutedUrl,
  layout: Layout,
  url: string,
): unknown {
  const { table, parents } = view
  const listed = store.listed(view)
  const keys = listed.map((record) => table.keyOf(record))
  const page = new Page(layout, target, url, keys)
  const spellings = target.route.hasContract ? [...table.shape.properties.keys()] : []
  const filters = [...new Set(target.query.keys())]
    .filter((name) => !page.uses(name))
    .map((name) => [spellingIn(spellings, name), target.query.getAll(name).filter(Boolean)] as const)
    .filter(([, texts]) => texts.length > 0)
  const all = listed.filter(({ data }) => filters.every(([name, texts]) => passesFilter(data, name, texts)))
  const shown = all.slice(page.start, page.start + page.size)
  const items = shown.map((record) => asItem(store, view, record, layout.record))
  for (const record of shown) record.isSeen = true
  const keyed = shown.map((record, index) => [table.keyOf(record), items[index]])
  const content = layout.list === 'map' ? Object.fromEntries(keyed) : items
  if (layout.path.length === 0 && layout.body.accepts(content)) return content
  const envelope = store.maker.valueBelow(layout.body, parents)
  // A schema may ask more of the list than its records give, such as a length.
  return withPageMembers(page, withValidValue(layout.body, envelope, layout.path, [content]), all.length)
}

/** A record as `shape` describes it, which may be its own schema, that of a summary, or that of its key alone. */
function asItem(
  store: MockStore,
  { table, parents, isShared }: TableView,
  record: StoredRecord,
  shape: Shape,
): unknown {
  const { ordinal } = record
  const data = withFreshCopies(store, table.shape, record.data)
  const isSame = shape.conjuncts.some((each) => each === table.shape.origin) || shape.nodes.length === 0
  if (isSame && shape.accepts(data)) return isShared ? withParentKeys(shape, data, parents) : data
  const key = valueAt(data, table.keyPaths[0] ?? [])
  if (!shape.isObject && shape.links.length > 0 && !isContainer(key) && shape.accepts(key)) return key
  const made = store.maker.value(shape, ordinal, parents, data)
  const unset = [...shape.properties.keys()].filter(
    (name) => table.shape.at([name]) && member(data, name) === undefined,
  )
  const kept = withoutOptional(shape, made, unset)
  return isObject(kept) ? kept : withChanges(shape, kept, data)
}
