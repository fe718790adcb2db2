import { hashText } from '../../json/equal.js'
import { isPointerVariable } from '../../links/pointer-variables.js'
import { notFound } from '../answers/problem.js'
import type { Addresses } from '../data/addresses.js'
import { absorb, suitedTo, withText } from '../data/edit.js'
import type { Generator } from '../data/generator.js'
import { POPULATION } from '../data/relations.js'
import type { Route } from '../routes/route.js'
import type { Address, Router } from '../routes/router.js'
import type { Path } from '../routes/variables.js'
import type { Outline } from '../schemas/outline.js'
import { isChildOf, type Parent, pin } from './parents.js'
import { type Entity, Table } from './table.js'

/** The records that a URL is about. */
export interface Shelf {
  readonly table: Table
  readonly parents: readonly Parent[]
  /** The table is for more than these parents. */
  readonly isShared: boolean
  /** The route of the single records. */
  readonly itemRoute: Route | undefined
}

/** How many records each parent has of a kind that exists only below it. */
const BROOD = 3
const POSITION_NAME = /page|offset|cursor/i

/** All records of a mock. They are generated when they are first needed. */
export class World {
  readonly #tables = new Map<string, Table>()

  constructor(
    readonly router: Router,
    readonly generator: Generator,
    readonly addresses: Addresses,
  ) {}

  parentsOf({ route, texts }: Address): Parent[] {
    return route.slots.slice(0, route.isItem ? -1 : undefined).flatMap((slot, index): Parent[] => {
      const text = texts[index] ?? ''
      const variable = { slot, text, synonyms: this.router.synonymsOf(route, index) }
      const above = this.router.parentOf(route, index)
      if (above === undefined)
        return POSITION_NAME.test(slot.name) ? [] : [{ ...variable, entity: undefined, keys: [text] }]
      const address = { route: above, texts: texts.slice(0, index + 1), query: new URLSearchParams() }
      const shelf = this.shelfOf(address)
      const entity = this.existing(address, shelf)
      return [{ ...variable, entity, keys: shelf.table.keysOf(entity), record: shelf.table.record }]
    })
  }

  /** `itemRoute` is for a route that creates or lists the records of another. */
  shelfOf(address: Address, itemRoute = this.#itemRouteOf(address.route)): Shelf {
    const { route } = address
    const all = this.parentsOf(address)
    const home = itemRoute && this.router.shortestTo(itemRoute)
    const depth = home === undefined ? all.length : home.slots.length - 1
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
        : count((above - 1) * BROOD, BROOD)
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
  find(address: Address, shelf: Shelf): Entity | undefined {
    const { table } = shelf
    const key = address.route.isItem ? address.texts.at(-1) : undefined
    if (key === undefined) return this.#findOnly(address, shelf)
    if (table.find(key) === undefined) this.fill(shelf)
    return table.find(key) ?? (table.isClosed ? undefined : this.makeUp(address, shelf, key))
  }

  /** The record at the URL of an item, if it has been met. Nothing is generated for it. */
  peek({ route, texts }: Address): Entity | undefined {
    const home = this.router.shortestTo(route)
    const name = JSON.stringify([home.path, ...texts.slice(0, home.slots.length - 1)])
    return route.isItem ? this.#tables.get(name)?.find(texts.at(-1) ?? '') : undefined
  }

  existing(address: Address, shelf: Shelf): Entity {
    const entity = this.find(address, shelf)
    if (entity === undefined || entity.state === 'deleted')
      throw notFound(`There is nothing at ${address.route.expand(address.texts)}.`)
    return entity
  }

  makeUp({ route, texts }: Address, { table, parents }: Shelf, key: string): Entity | undefined {
    const ordinal = ordinalFor(key)
    const generated = this.generator.generate(table.record, ordinal)
    const known = route.keyPaths.length > 0 ? route.keyPaths : table.keyPaths
    const isToken = route.isKeyGuessed && isPointerVariable(route.slots.at(-1)?.variable.name ?? '')
    const paths = isToken ? suitedTo(table.record, known, key) : known
    const keyed = paths.length === 0 ? generated : withText(table.record, generated, paths, key)
    if (keyed === undefined) return undefined
    const url = this.router.baseUrl + route.expand(texts)
    const data = this.addresses.fill(table.record, pin(table.record, keyed, parents), generated, ordinal, url)
    return table.add({ data, ordinal, state: 'unlisted', alias: paths.length === 0 ? key : undefined })
  }

  /** A new value of a schema that has what it can of `changes`, and agrees with its parents. */
  make(outline: Outline, ordinal: number, parents: readonly Parent[], changes?: unknown): unknown {
    const generated = this.generator.generate(outline, ordinal)
    const changed = changes === undefined ? generated : absorb(outline, generated, changes)
    return this.addresses.fill(outline, pin(outline, changed, parents), generated, ordinal)
  }

  /** Generates the records that a table starts with, but for those that fixtures stand in for. */
  fill({ table, parents, isShared }: Shelf): void {
    if (table.isFilled) return
    const made = table.ordinals.map((ordinal): Entity => {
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
  members(shelf: Shelf): Entity[] {
    this.fill(shelf)
    const { table, parents, isShared } = shelf
    return table.entities.filter(
      (entity) =>
        entity.state === 'listed' &&
        (!isShared || parents.every((parent) => isChildOf(parent, entity, table.record))),
    )
  }

  /** The record of a route that has only one. Until it is written to, it agrees with the query. */
  #findOnly(address: Address, shelf: Shelf): Entity | undefined {
    const { table } = shelf
    if (table.entities.length === 0) this.fill(shelf)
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
  #selectors({ route, query }: Address): [Path, string][] {
    const names = new Set(route.operationsFor('GET').flatMap((operation) => [...operation.query.keys()]))
    return [...query].flatMap(([name, text]) =>
      names.has(name) && route.record.at([name]) ? [[[name], text]] : [],
    )
  }
}

function ordinalFor(key: string): number {
  return /^[1-9]\d{0,8}$/.test(key) ? Number(key) : 1000 + (Math.abs(hashText(key)) % 1_000_000)
}

function count(after: number, length: number): number[] {
  return Array.from({ length }, (_, index) => after + index + 1)
}
