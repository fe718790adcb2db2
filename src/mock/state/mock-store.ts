import { notFound } from '../routes/problem.js'
import { listPathOf, type Route } from '../routes/route.js'
import type { RoutedUrl, Router } from '../routes/router.js'
import { lookupFieldsOf, withLookupFields } from './lookup-fields.js'
import { firstOrdinals, ordinalFor } from './ordinals.js'
import { isChildOf, type Parent } from './parents.js'
import type { RecordMaker, TableView } from './record-maker.js'
import { type StoredRecord, Table } from './table.js'

/** A variable such as that of `/books/pages/{page}` names no parent. */
const POSITION_NAME = /page|offset|cursor/i

/** All records of a mock. They are generated when they are first needed. */
export class MockStore {
  readonly #tables = new Map<string, Table>()
  /** The ordinal of the next object that a request adds within a record. Those of generated objects are lower. */
  nextNestedOrdinal = 101

  constructor(
    readonly router: Router,
    readonly maker: RecordMaker,
  ) {}

  /** Whether a write or a fixture has changed any record. */
  get hasChanges(): boolean {
    return [...this.#tables.values()].some(({ hasChanges }) => hasChanges)
  }

  /** The records that the variables of a URL name, other than its own. One that is not there is a 404. */
  parentsOf({ route, texts }: RoutedUrl): Parent[] {
    return route.variables.slice(0, route.isItem ? -1 : undefined).flatMap((variable, index): Parent[] => {
      const text = texts[index] ?? ''
      const inUrl = {
        variable,
        text,
        listPath: listPathOf(route.path, index),
        synonyms: this.router.synonymsOf(route, index),
      }
      const above = this.router.parentOf(route, index)
      if (above === undefined)
        return POSITION_NAME.test(variable.name) ? [] : [{ ...inUrl, record: undefined, keys: [text] }]
      const target = { route: above, texts: texts.slice(0, index + 1), query: new URLSearchParams() }
      const view = this.viewAt(target)
      const record = this.existing(target, view)
      return [{ ...inUrl, record, keys: view.table.keysOf(record), shape: view.table.shape }]
    })
  }

  /** The table behind a URL. Give `itemRoute` for a route that creates or lists the records of another. */
  viewAt(target: RoutedUrl, itemRoute = this.#itemRouteOf(target.route)): TableView {
    const { route } = target
    const all = this.parentsOf(target)
    const canonical = itemRoute && this.router.canonicalRouteOf(itemRoute)
    const depth = canonical === undefined ? all.length : canonical.variables.length - 1
    const scope = all.slice(0, depth)
    const isSingleton = canonical === undefined && route.layout?.list === undefined
    const lookupFields = isSingleton ? lookupFieldsOf(target).map(([, text]) => text) : []
    const names = [...scope.map(({ keys }) => keys[0]), ...lookupFields]
    const home = canonical ?? route
    const name = tableNameOf(home, names)
    const owner = scope.at(-1)?.record
    const above = owner?.ordinal ?? ordinalFor(names.at(-1) ?? '1')
    const ordinals = isSingleton ? [above] : firstOrdinals(scope.length === 0 ? undefined : above)
    // A record that was created has nothing below it yet, not even what an earlier one with its key had.
    const tables = owner?.tables ?? this.#tables
    let table = tables.get(name)
    if (table === undefined) {
      table = new Table(home.recordShape, this.router.keyPathsOf(canonical), ordinals, route.hasContract)
      table.isFilled = owner?.tables !== undefined && !isSingleton
    }
    tables.set(name, table)
    this.#tables.set(name, table)
    return { table, parents: all, scope, isShared: all.length > depth, itemRoute }
  }

  /** The record at a URL, deleted or not. If there never was one, it is made up, provided that its key is valid. */
  find(target: RoutedUrl, view: TableView): StoredRecord | undefined {
    const { table } = view
    const key = target.route.isItem ? target.texts.at(-1) : undefined
    if (key === undefined) return this.#findSingleton(target, view)
    const { keyPaths } = target.route
    if (table.find(key, keyPaths) === undefined) this.fill(view)
    return table.find(key, keyPaths) ?? (table.isClosed ? undefined : this.makeUp(target, view, key))
  }

  /** The record at the URL of an item, if it has been met. Nothing is generated for it. */
  peek({ route, texts }: RoutedUrl): StoredRecord | undefined {
    const canonical = this.router.canonicalRouteOf(route)
    const name = tableNameOf(canonical, texts.slice(0, canonical.variables.length - 1))
    return route.isItem ? this.#tables.get(name)?.find(texts.at(-1) ?? '') : undefined
  }

  /** Whether there is a record at a URL. One that was only made up counts once an answer has shown it or it is written. */
  has(target: RoutedUrl): boolean {
    const { route, texts } = target
    if (!route.isItem && (route.layout?.list || lookupFieldsOf(target).length === 0)) return true
    const view = this.viewAt(target)
    this.fill(view)
    const { table } = view
    const record = route.isItem ? table.find(texts.at(-1) ?? '', route.keyPaths) : table.records.at(-1)
    if (record === undefined || record.state === 'deleted') return false
    return (route.isItem && record.state === 'listed') || record.isSeen === true || record.isEdited === true
  }

  /** The same as `find`, but a 404 if the record is not there. */
  existing(target: RoutedUrl, view: TableView): StoredRecord {
    const record = this.find(target, view)
    if (record === undefined || record.state === 'deleted')
      throw notFound(`There is nothing at ${target.route.expand(target.texts)}.`)
    return record
  }

  /** Adds an unlisted record for a URL. Undefined if its key breaks the schema. */
  makeUp(target: RoutedUrl, view: TableView, key: string): StoredRecord | undefined {
    const record = this.maker.recordAt(target, view, key)
    return record && view.table.add(record)
  }

  /** Generates the records that a table starts with, but for those that fixtures stand in for. */
  fill(view: TableView): void {
    const { table, scope } = view
    if (table.isFilled) return
    const made = table.ordinals.map((ordinal): StoredRecord => {
      return { data: this.maker.record(view, ordinal, scope), ordinal, state: 'listed' }
    })
    const fromFixtures = table.records.splice(0)
    for (const record of made) {
      const keys = table.keysOf(record)
      const standIn = fromFixtures.find((each) => table.keysOf(each).some((key) => keys.includes(key)))
      if (!table.has(table.keyOf(record))) table.add(standIn ?? record)
    }
    for (const record of fromFixtures) if (!table.records.includes(record)) table.add(record)
    table.isFilled = true
  }

  /** The records in a list. */
  listed(view: TableView): StoredRecord[] {
    this.fill(view)
    const { table, parents, isShared } = view
    return table.records.filter(
      (record) =>
        record.state === 'listed' &&
        (!isShared || parents.every((parent) => isChildOf(parent, record, table.shape))),
    )
  }

  /** The record of a route that has only one. Until it is written to, it agrees with the query. */
  #findSingleton(target: RoutedUrl, view: TableView): StoredRecord | undefined {
    const { table } = view
    if (table.records.length === 0) this.fill(view)
    const record = table.records.at(-1)
    if (record?.state !== 'listed' || table.isWritten) return record
    record.data = withLookupFields(table.shape, record.data, lookupFieldsOf(target))
    return record
  }

  #itemRouteOf(route: Route): Route | undefined {
    return route.isItem || route.layout?.list !== undefined ? this.router.itemRouteOf(route) : undefined
  }
}

/** There is a table for each kind of record below each parent. */
function tableNameOf({ kind }: Route, parentKeys: readonly (string | undefined)[]): string {
  return JSON.stringify([kind, ...parentKeys])
}
