import { groupBy } from '../../json/group-by.js'
import { isBelow } from '../../json/uri.js'
import { asArray, member } from '../../json/value.js'
import { Api } from '../../model/api.js'
import { withoutJsonSuffix } from '../../model/inferred-links.js'
import { type LinkVariable, leadsToOwner, type Path } from '../../model/link-variable.js'
import type { Match } from '../../model/match.js'
import type { Shape } from '../../model/shape.js'
import { valueOfText } from '../../model/text-values.js'
import { loaded, type MockEndpoint } from './mock-endpoints.js'
import { Route } from './route.js'
import { variantFor } from './variants.js'

/** A URL, taken apart. */
export interface RoutedUrl {
  readonly route: Route
  /** The values of the route's variables. */
  readonly texts: readonly string[]
  readonly query: URLSearchParams
}

/** The same for a request, with the endpoints that it may be for. */
export interface MatchedUrl extends RoutedUrl {
  readonly matches: readonly Match<MockEndpoint>[]
  /** The path of the real server, if the URL still has that before the route's. */
  readonly prefix: string
}

/** The routes of an API, and how they are related. */
export class Router {
  readonly routes: readonly Route[]
  readonly #api: Api<MockEndpoint>
  readonly #serverPaths: readonly string[]
  readonly #byPath: ReadonlyMap<string, Route>
  /** Those with fewer variables first. */
  readonly #items: readonly Route[]
  /** By the path up to a variable, the variables of all links that have one there. */
  readonly #variables = new Map<string, LinkVariable[]>()

  constructor(
    endpoints: readonly MockEndpoint[],
    readonly baseUrl: string,
  ) {
    const byStem = groupBy(endpoints, ({ path }) => withoutJsonSuffix(path))
    const all = [...groupBy(endpoints, ({ path }) => path)].map(
      ([path, here]) => new Route(path, here, byStem.get(path.replace(/\/[^/]*$/, ''))),
    )
    const servers = new Set(endpoints.flatMap(({ operation }) => operation.link.contract?.servers ?? []))
    this.#serverPaths = [...servers].map(({ url }) => url.replace(/^\w+:\/\/[^/]*/, '')).filter(Boolean)
    this.#items = all
      .filter(({ isItem }) => isItem)
      .sort((first, second) => first.variables.length - second.variables.length)
    const ofItems = new Api(
      this.#items.flatMap((route) => route.endpoints),
      baseUrl,
    )
    this.routes = all.filter((route) => route.hasContract || !this.#isOneOfTheItems(route, ofItems))
    this.#byPath = new Map(this.routes.map((route) => [route.path, route]))
    this.#api = new Api(
      this.routes.flatMap((route) => route.endpoints),
      baseUrl,
    )
    for (const { path, pathVariables } of endpoints) {
      for (const [index, variable] of pathVariables.entries()) {
        const prefix = upToVariable(path, index)
        this.#variables.set(prefix, [...(this.#variables.get(prefix) ?? []), variable])
      }
    }
  }

  get entryShape(): Shape | undefined {
    return this.#byPath.get('')?.recordShape
  }

  /** `matches` is empty if no link allows the method there. */
  match(url: string, method = 'GET'): MatchedUrl | undefined {
    const { baseUrl } = this
    const direct = this.#matchBelowRoot(url, method, '')
    const [prefixed] = this.#serverPaths
      .filter((prefix) => isBelow(url, baseUrl + prefix) && !direct?.route.path.startsWith(prefix))
      .flatMap(
        (prefix) =>
          this.#matchBelowRoot(baseUrl + url.slice((baseUrl + prefix).length), method, prefix) ?? [],
      )
    return prefixed ?? direct
  }

  /** A URL of the mock, with the server's path if a request had that. Any other text stays as it is. */
  asAskedIn({ prefix }: MatchedUrl, url: string): string {
    const lacksPrefix = isBelow(url, this.baseUrl) && !isBelow(url, this.baseUrl + prefix)
    return lacksPrefix ? this.baseUrl + prefix + url.slice(this.baseUrl.length) : url
  }

  #matchBelowRoot(url: string, method: string, prefix: string): MatchedUrl | undefined {
    const { origin, pathname, search, searchParams: query } = new URL(url)
    const matches = this.#api.matchAll(method, origin + pathname + search)
    const [first] = matches.length > 0 ? matches : this.#api.matchAll(undefined, origin + pathname + search)
    const route = first && this.#byPath.get(first.endpoint.path)
    if (first === undefined || route === undefined) return undefined
    const readsOf = (): Match<MockEndpoint>[] =>
      method === 'GET' ? matches : this.#api.matchAll('GET', origin + pathname + search)
    const variant = route.endpointsFor('GET').length > 1 ? variantFor(route, readsOf(), query) : route
    const valid = matches.filter(({ errors }) => errors.length === 0)
    return { route: variant, texts: first.pathTexts, query: typedQuery(query, valid), matches, prefix }
  }

  /** A line for each route, such as "/books/{id}  GET PUT". */
  describe(): string[] {
    return this.routes
      .toSorted((first, second) => first.path.localeCompare(second.path))
      .map(({ readEndpoint, endpoints }) => {
        const methods = new Set(endpoints.map(({ operation }) => operation.method))
        return `${(readEndpoint ?? endpoints[0])?.template}  ${[...methods].join(' ')}`
      })
  }

  /** The route of the record that a variable names: `/books/{}` for the first of `/books/{}/reviews/{}`. */
  parentOf(route: Route, variableIndex: number): Route | undefined {
    const path = upToVariable(route.path, variableIndex)
    const parent = this.#byPath.get(path) ?? this.#byPath.get(`${path}.json`)
    return parent?.isItem && parent !== route ? parent : undefined
  }

  /** What each link calls a variable: the `{id}` of `/authors/{id}/books` is a book's `{authorId}`. */
  synonymsOf(route: Route, variableIndex: number): readonly LinkVariable[] {
    return this.#variables.get(upToVariable(route.path, variableIndex)) ?? []
  }

  at(path: string): Route | undefined {
    return this.#byPath.get(path)
  }

  /** The route whose URLs are directly below a path. */
  childOf(listPath: string): Route | undefined {
    const stem = listPath.replace(/\.\w+$/, '')
    return this.#items.find(({ path }) => path.replace(/\.\w+$/, '') === `${stem}/{}`)
  }

  /** The route that a record is at, by its own links or by its schema. */
  itemRouteFor(record: Shape): Route | undefined {
    const byLink = record.links
      .filter(leadsToOwner)
      .map((link) =>
        this.#items.find(({ endpoints }) => endpoints.some(({ operation }) => operation.link === link)),
      )
    const targets = record.links.filter(leadsToOwner).map((link) => loaded(link.targetSchema))
    const bySchema = [record.origin, ...targets].map((shape) => this.#itemsOf(shape)[0])
    const [own] = bySchema
    return own ?? [...byLink, ...bySchema].find((route) => route !== undefined)
  }

  /** The route of the single records that a route has, lists or creates. */
  itemRouteOf(route: Route): Route | undefined {
    return route.isItem ? route : (this.childOf(route.path) ?? this.itemRouteFor(route.recordShape))
  }

  /** The shortest route to the same records: `/addons/{}` for `/apps/{}/addons/{}`. */
  canonicalRouteOf(route: Route): Route {
    const usual = this.at(route.name)
    const item = usual?.isItem ? usual : route
    const { origin } = item.recordShape
    const isSame = (other: Route): boolean =>
      other.noun === item.noun && other.variables.length < item.variables.length
    return (origin && this.#itemsOf(origin).find(isSame)) ?? item
  }

  /** The keys that any route to the same records goes by. */
  keyPathsOf(canonical: Route | undefined): Path[] {
    const routes = canonical?.recordShape.origin ? this.#itemsOf(canonical.recordShape.origin) : []
    return routes
      .filter((route) => this.canonicalRouteOf(route) === canonical)
      .flatMap(({ keyPaths }) => keyPaths)
  }

  /** The route whose representation a schema describes. */
  describedBy(node: Shape): Route | undefined {
    const routes = this.routes.filter(({ schema }) => schema !== undefined && schema.origin === node.origin)
    return routes.sort((first, second) => first.variables.length - second.variables.length)[0]
  }

  #itemsOf(shape: Shape | undefined): Route[] {
    return this.#items.filter(({ recordShape }) => shape !== undefined && recordShape.origin === shape)
  }

  /** A link to `/books/4` gets no route of its own, since it leads to one of the records of `/books/{id}`. */
  #isOneOfTheItems({ variables, path, endpoints, schema }: Route, ofItems: Api<MockEndpoint>): boolean {
    const isPlain =
      variables.length === 0 && path !== '' && endpoints.every(({ operation }) => operation.method === 'GET')
    const mayBeItem =
      schema === undefined ? /\d/.test(path) : this.#items.some((each) => each.schema === schema)
    const [match] = isPlain && mayBeItem ? ofItems.matchAll(undefined, this.baseUrl + path) : []
    const items = this.#items.find((route) => route.path === match?.endpoint.path)
    const key = match?.pathTexts.at(-1)
    if (!key || items === undefined || (schema === undefined ? !/^\d+$/.test(key) : schema !== items.schema))
      return false
    return items.keyPaths
      .flatMap((each) => items.recordShape.at(each) ?? [])
      .some((shape) => shape.accepts(valueOfText(shape, key)))
  }
}

/** The query with the numbers that its links take written plainly: `n=7` for `n=007`. */
function typedQuery(query: URLSearchParams, matches: readonly Match[]): URLSearchParams {
  const entries = [...new Set(query.keys())].flatMap((name) => {
    const numbers = matches
      .map(({ input }) => asArray(member(input, name)))
      .find((values) => values.length > 0 && values.every((value) => typeof value === 'number'))
    return (numbers ?? query.getAll(name)).map((value): [string, string] => [name, String(value)])
  })
  return new URLSearchParams(entries)
}

function upToVariable(path: string, variableIndex: number): string {
  return `${path.split('{}', variableIndex + 1).join('{}')}{}`
}
