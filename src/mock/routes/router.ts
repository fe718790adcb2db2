import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { readingsOf } from '../data/edit.js'
import { type Outline, originOf } from '../schemas/outline.js'
import type { Operation } from './operation.js'
import { Route } from './route.js'
import { isAboutOwner, type Path, type Slot } from './variables.js'

/** A URL, taken apart. */
export interface Address {
  readonly route: Route
  /** The values of the route's slots. */
  readonly texts: readonly string[]
  readonly query: URLSearchParams
}

/** The routes of an API, and how they are related. */
export class Router {
  /** Those with a literal segment before those with a variable in its place. */
  readonly routes: readonly Route[]
  readonly #byPath: ReadonlyMap<string, Route>
  /** Those with fewer variables first. */
  readonly #items: readonly Route[]
  /** By the path up to a variable, the slots of all links that have one there. */
  readonly #slots = new Map<string, Slot[]>()

  constructor(
    operations: readonly Operation[],
    readonly baseUrl: string,
  ) {
    const paths = [...new Set(operations.map(({ path }) => path))]
    const all = paths.map(
      (path) =>
        new Route(
          path,
          operations.filter((each) => each.path === path),
        ),
    )
    const routes = all.filter((route) => !all.some((other) => isOneOf(route, other)))
    this.#byPath = new Map(routes.map((route) => [route.path, route]))
    this.routes = routes.toSorted((first, second) => vagueness(first).localeCompare(vagueness(second)))
    this.#items = routes
      .filter(({ isItem }) => isItem)
      .sort((first, second) => first.slots.length - second.slots.length)
    for (const { path, slots } of operations) {
      for (const [index, slot] of slots.entries()) {
        const prefix = upToSlot(path, index)
        this.#slots.set(prefix, [...(this.#slots.get(prefix) ?? []), slot])
      }
    }
  }

  match(url: string): Address | undefined {
    const { origin, pathname, searchParams: query } = new URL(url)
    if (!(origin + pathname).startsWith(this.baseUrl)) return undefined
    const path = (origin + pathname).slice(this.baseUrl.length).replace(/\/+$/, '')
    for (const route of this.routes) {
      const texts = route.match(path)
      if (texts !== undefined) return { route, texts, query }
    }
    return undefined
  }

  /** A line for each route, such as "/books/{id}  GET PUT". */
  describe(): string[] {
    return this.routes
      .toSorted((first, second) => first.path.localeCompare(second.path))
      .map(({ path, slots, operations }) => {
        const template = slots.reduce((text, { name }) => text.replace('{}', () => `{${name}}`), path || '/')
        return `${template}  ${[...new Set(operations.map(({ method }) => method))].join(' ')}`
      })
  }

  /** The route of the record that a slot names: `/books/{}` for the first of `/books/{}/reviews/{}`. */
  parentOf(route: Route, slotIndex: number): Route | undefined {
    const parent = this.#byPath.get(upToSlot(route.path, slotIndex))
    return parent?.isItem && parent !== route ? parent : undefined
  }

  /** What each link calls a slot: the `{id}` of `/authors/{id}/books` is a book's `{authorId}`. */
  synonymsOf(route: Route, slotIndex: number): readonly Slot[] {
    return this.#slots.get(upToSlot(route.path, slotIndex)) ?? []
  }

  /** The route whose URLs are directly below this one's. */
  childOf(route: Route): Route | undefined {
    const stem = route.path.replace(/\.\w+$/, '')
    return this.#items.find(({ path }) => path.replace(/\.\w+$/, '') === `${stem}/{}`)
  }

  /** The route that a record is at, by its own links or by its schema. */
  homeOf(record: Outline): Route | undefined {
    const byLink = record.links
      .filter(isAboutOwner)
      .map((link) => this.#items.find(({ operations }) => operations.some((each) => each.link === link)))
    const targets = record.links.filter(isAboutOwner).map((link) => link.targetSchema?.compiled?.node)
    const bySchema = [record.origin, ...targets].map((node) => node && this.#itemsOf(originOf(node))[0])
    const [own] = bySchema
    return own ?? [...byLink, ...bySchema].find((route) => route !== undefined)
  }

  /** The route of the single records that a route has, lists or creates. */
  itemRouteOf(route: Route): Route | undefined {
    return route.isItem ? route : (this.childOf(route) ?? this.homeOf(route.record))
  }

  /** The shortest route to the same records: `/addons/{}` for `/apps/{}/addons/{}`. */
  shortestTo(item: Route): Route {
    const { origin } = item.record
    const isSame = (other: Route): boolean =>
      other.noun === item.noun && other.slots.length < item.slots.length
    return (origin && this.#itemsOf(origin).find(isSame)) ?? item
  }

  /** The keys that any route to the same records goes by. */
  keyPathsOf(home: Route | undefined): Path[] {
    const routes = home?.record.origin ? this.#itemsOf(home.record.origin) : []
    return routes.filter((route) => this.shortestTo(route) === home).flatMap(({ keyPaths }) => keyPaths)
  }

  /** The route whose representation a schema describes. */
  describedBy(node: SchemaNode): Route | undefined {
    const routes = this.routes.filter(
      ({ schema }) => schema !== undefined && originOf(schema) === originOf(node),
    )
    return routes.sort((first, second) => first.slots.length - second.slots.length)[0]
  }

  #itemsOf(node: SchemaNode): Route[] {
    return this.#items.filter(({ record }) => record.origin === node)
  }
}

/** A link to `/books/4` leads to one of the records of `/books/{id}`, not to something that hides it. */
function isOneOf(route: Route, items: Route): boolean {
  const isPlain =
    route.slots.length === 0 && route.path !== '' && route.operations.every(({ method }) => method === 'GET')
  const key = isPlain && items.isItem ? items.match(route.path)?.at(-1) : undefined
  if (key === undefined || (route.schema === undefined ? !/^\d+$/.test(key) : route.schema !== items.schema))
    return false
  return items.keyPaths.some((path) => readingsOf(key).some((value) => items.record.at(path)?.accepts(value)))
}

function upToSlot(path: string, slotIndex: number): string {
  return `${path.split('{}', slotIndex + 1).join('{}')}{}`
}

function vagueness({ path }: Route): string {
  const rank = (segment: string): number => (segment === '{}' ? 2 : Number(segment.includes('{}')))
  // Of two that start alike the longer comes first, since a variable can span segments.
  return `${path.split('/').map(rank).join('')}9`
}
