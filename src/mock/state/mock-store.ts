import { hashText } from '../../json/equal.js'
import { valueAt } from '../../json/pointer.js'
import { isPointerVariable } from '../../links/pointer-variables.js'
import type { Path } from '../../model/link-variable.js'
import type { Shape } from '../../model/shape.js'
import { absorb, suitedTo, withText } from '../data/edit.js'
import type { Generator } from '../data/generator.js'
import { POPULATION } from '../data/relations.js'
import type { UrlFiller } from '../data/url-filler.js'
import { notFound } from '../routes/problem.js'
import type { Route } from '../routes/route.js'
import type { RoutedUrl, Router } from '../routes/router.js'
import { isChildOf, type Parent, withParentKeys } from './parents.js'
import { type StoredRecord, Table } from './table.js'

/** The records that a URL is about. */
export interface ScopedTable {
  readonly table: Table
  readonly parents: readonly Parent[]
  /** The table is for more than these parents. */
  readonly isShared: boolean
  /** The route of the single records. */
  readonly itemRoute: Route | undefined
}

/** How many records each parent has of a kind that exists only below it. */
const CHILDREN_PER_PARENT = 3
const POSITION_NAME = /page|offset|cursor/i

/** All records of a mock. They are generated when they are first needed. */
export class MockStore {
  readonly #tables = new Map<string, Table>()

  constructor(
    readonly router: Router,
    readonly generator: Generator,
    readonly addresses: UrlFiller,
  ) {}

  parentsOf({ route, texts }: RoutedUrl): Parent[] {
    return route.variables.slice(0, route.isItem ? -1 : undefined).flatMap((slot, index): Parent[] => {
      const text = texts[index] ?? ''
      const variable = { slot, text, synonyms: this.router.synonymsOf(route, index) }
      const above = this.router.parentOf(route, index)
      if (above === undefined)
        return POSITION_NAME.test(slot.name) ? [] : [{ ...variable, entity: undefined, keys: [text] }]
      const address = { route: above, texts: texts.slice(0, index + 1), query: new URLSearchParams() }
      const scoped = this.tableAt(address)
      const entity = this.existing(address, scoped)
      return [{ ...variable, entity, keys: scoped.table.keysOf(entity), record: scoped.table.record }]
    })
  }

  /** `itemRoute` is for a route that creates or lists the records of another. */
  tableAt(address: RoutedUrl, itemRoute = this.#itemRouteOf(address.route)): ScopedTable {
    const { route } = address
    const all = this.parentsOf(address)
    const home = itemRoute && this.router.shortestTo(itemRoute)
    const depth = home === undefined ? all.length : home.variables.length - 1
    const scope = all.slice(0, depth)
    const isOne = home === undefined && route.layout?.list === undefined
    const selectors = isOne ? this.#selectors(address).map(([, text]) => text) : []
    const names = [...scope.map(({ keys }) => keys[0]), ...selectors]
    const name = JSON.stringify([home?.path ?? route.path, ...names])
    const owner = scope.at(-1)?.entity
    const above = owner?.ordinal ?? ordinalFor(names.at(-1) ?? '1')
    const ordinals = isOne
      ? [above]
      : scope.length === 0
        ? count(0, POPULATION)
        : count((above - 1) * CHILDREN_PER_PARENT, CHILDREN_PER_PARENT)
    // A record that was created has nothing below it yet, not even what an earlier one with its key had.
    const tables = owner?.tables ?? this.#tables
    let table = tables.get(name)
    if (table === undefined) {
      table = new Table((home ?? route).record, this.router.keyPathsOf(home), ordinals)
      table.isFilled = owner?.tables !== undefined && !isOne
    }
    tables.set(name, table)
    this.#tables.set(name, table)
    return { table, parents: all, isShared: all.length > depth, itemRoute }
  }

  /** The record at a URL, deleted or not. One that nobody has heard of is made up, if its key is valid. */
  find(address: RoutedUrl, scoped: ScopedTable): StoredRecord | undefined {
    const { table } = scoped
    const key = address.route.isItem ? address.texts.at(-1) : undefined
    if (key === undefined) return this.#findOnly(address, scoped)
    if (table.find(key) === undefined) this.fill(scoped)
    return table.find(key) ?? (table.isClosed ? undefined : this.makeUp(address, scoped, key))
  }

  /** The record at the URL of an item, if it has been met. Nothing is generated for it. */
  peek({ route, texts }: RoutedUrl): StoredRecord | undefined {
    const home = this.router.shortestTo(route)
    const name = JSON.stringify([home.path, ...texts.slice(0, home.variables.length - 1)])
    return route.isItem ? this.#tables.get(name)?.find(texts.at(-1) ?? '') : undefined
  }

  /** Whether there is a record at an item's URL, other than one that would be made up for it. */
  has(address: RoutedUrl): boolean {
    const scoped = this.tableAt(address)
    this.fill(scoped)
    const state = scoped.table.find(address.texts.at(-1) ?? '')?.state
    return state !== undefined && state !== 'deleted'
  }

  /** The URL of the record that a lookup such as `/cows/find?name=daisy` asks for, if its kind has URLs. */
  lookUp(address: RoutedUrl): RoutedUrl | undefined {
    const { route } = address
    const selectors = route.isItem || route.layout?.list ? [] : this.#selectors(address)
    const home = selectors.length > 0 ? this.router.homeOf(route.record) : undefined
    if (home?.variables.length !== 1) return undefined
    const at = (key: string): RoutedUrl => ({ route: home, texts: [key], query: new URLSearchParams() })
    const scoped = this.tableAt(at(''))
    const found = this.members(scoped).find(({ data }) =>
      selectors.every(([path, text]) => String(valueAt(data, path)) === text),
    )
    const [[path, text] = []] = selectors
    const isKey = selectors.length === 1 && home.keyPaths.some((each) => each.join() === path?.join())
    const key = found ? scoped.table.keysOf(found)[0] : isKey ? text : undefined
    return key === undefined ? undefined : at(key)
  }

  existing(address: RoutedUrl, scoped: ScopedTable): StoredRecord {
    const entity = this.find(address, scoped)
    if (entity === undefined || entity.state === 'deleted')
      throw notFound(`There is nothing at ${address.route.expand(address.texts)}.`)
    return entity
  }

  makeUp(
    { route, texts }: RoutedUrl,
    { table, parents }: ScopedTable,
    key: string,
  ): StoredRecord | undefined {
    const ordinal = ordinalFor(key)
    const generated = this.generator.generate(table.record, ordinal)
    const known = route.keyPaths.length > 0 ? route.keyPaths : table.keyPaths
    const isToken = route.isKeyGuessed && isPointerVariable(route.variables.at(-1)?.variable.name ?? '')
    const paths = isToken ? suitedTo(table.record, known, key) : known
    // A URL such as that of `/books{/id}` may have no key.
    const keyed = paths.length === 0 || key === '' ? generated : withText(table.record, generated, paths, key)
    if (keyed === undefined) return undefined
    const url = this.router.baseUrl + route.expand(texts)
    const data = this.addresses.fill(
      table.record,
      withParentKeys(table.record, keyed, parents),
      generated,
      ordinal,
      url,
    )
    return table.add({ data, ordinal, state: 'unlisted', alias: paths.length === 0 ? key : undefined })
  }

  /** A new value of a schema that has what it can of `changes`, and agrees with its parents. */
  make(shape: Shape, ordinal: number, parents: readonly Parent[], changes?: unknown): unknown {
    const generated = this.generator.generate(shape, ordinal)
    const changed = changes === undefined ? generated : absorb(shape, generated, changes)
    return this.addresses.fill(shape, withParentKeys(shape, changed, parents), generated, ordinal)
  }

  /** Generates the records that a table starts with, but for those that fixtures stand in for. */
  fill({ table, parents, isShared }: ScopedTable): void {
    if (table.isFilled) return
    const made = table.ordinals.map((ordinal): StoredRecord => {
      return { data: this.make(table.record, ordinal, isShared ? [] : parents), ordinal, state: 'listed' }
    })
    const fixed = table.entities.splice(0)
    for (const entity of made) {
      const keys = table.keysOf(entity)
      const standIn = fixed.find((each) => table.keysOf(each).some((key) => keys.includes(key)))
      if (table.find(keys[0] ?? '') === undefined) table.add(standIn ?? entity)
    }
    for (const entity of fixed) if (!table.entities.includes(entity)) table.add(entity)
    table.isFilled = true
  }

  /** The records in a list. */
  members(scoped: ScopedTable): StoredRecord[] {
    this.fill(scoped)
    const { table, parents, isShared } = scoped
    return table.entities.filter(
      (entity) =>
        entity.state === 'listed' &&
        (!isShared || parents.every((parent) => isChildOf(parent, entity, table.record))),
    )
  }

  /** The record of a route that has only one. Until it is written to, it agrees with the query. */
  #findOnly(address: RoutedUrl, scoped: ScopedTable): StoredRecord | undefined {
    const { table } = scoped
    if (table.entities.length === 0) this.fill(scoped)
    const entity = table.entities.at(-1)
    if (entity?.state !== 'listed' || table.revision > 0) return entity
    for (const [path, text] of this.#selectors(address))
      entity.data = withText(table.record, entity.data, [path], text) ?? entity.data
    return entity
  }

  #itemRouteOf(route: Route): Route | undefined {
    return route.isItem || route.layout?.list !== undefined ? this.router.itemRouteOf(route) : undefined
  }

  /** The parameters that say which record is meant, as in `/post?id=7`, with the place for each. */
  #selectors({ route, query }: RoutedUrl): [Path, string][] {
    const isTaken = (name: string): boolean =>
      route
        .endpointsFor('GET')
        .some(({ query, input }) => query.variables.has(name) || input?.properties.has(name))
    return [...query].flatMap(([name, text]) => {
      const path = [[name], ...(/[_a-z](?:Id|_id)$/.test(name) ? [['id']] : [])].find((each) =>
        route.record.at(each),
      )
      return path && isTaken(name) ? [[path, text]] : []
    })
  }
}

function ordinalFor(key: string): number {
  return /^[1-9]\d{0,8}$/.test(key) ? Number(key) : 1000 + (Math.abs(hashText(key)) % 1_000_000)
}

function count(after: number, length: number): number[] {
  return Array.from({ length }, (_, index) => after + index + 1)
}
