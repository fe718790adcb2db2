import { groupBy } from '../../json/group-by.js'
import { isBelow } from '../../json/uri.js'
import { asArray, member } from '../../json/value.js'
import type { Api } from '../../model/api.js'
import { withoutJsonSuffix } from '../../model/inferred-links.js'
import { type LinkVariable, leadsToOwner, type Path } from '../../model/link-variable.js'
import type { Match } from '../../model/match.js'
import type { Shape } from '../../model/shape.js'
import { loadedShape, type MockEndpoint } from './mock-endpoints.js'
import { Route, upToVariable } from './route.js'
import { apiOf, withoutSingleItems } from './single-items.js'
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
  /** The path of the real server, such as `/v1`, if the URL has that before the route's path. */
  readonly serverPath: string
}

/** The routes of an API, and how they are related. */
export class Router {
  readonly routes: readonly Route[]
  readonly #api: Api<MockEndpoint>
  readonly #serverPaths: readonly string[]
  readonly #byPath: ReadonlyMap<string, Route>
  /** The routes of single records, those with fewer variables first. */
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
    this.routes = withoutSingleItems(all, this.#items, baseUrl)
    this.#byPath = new Map(this.routes.map((route) => [route.path, route]))
    this.#api = apiOf(this.routes, baseUrl)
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

  urlOf(route: Route, texts: readonly string[]): string {
    return this.baseUrl + route.expand(texts)
  }

  /** A URL of the mock, with the server's path if a request had that. Any other text stays as it is. */
  withServerPath({ serverPath: prefix }: MatchedUrl, url: string): string {
    const lacksPrefix = isBelow(url, this.baseUrl) && !isBelow(url, this.baseUrl + prefix)
    return lacksPrefix ? this.baseUrl + prefix + url.slice(this.baseUrl.length) : url
  }

  #matchBelowRoot(url: string, method: string, serverPath: string): MatchedUrl | undefined {
    const { origin, pathname, search, searchParams: query } = new URL(url)
    const matchesFor = (each?: string): Match<MockEndpoint>[] =>
      this.#api.matchAll(each, origin + pathname + search)
    const matches = matchesFor(method)
    const [first] = matches.length > 0 ? matches : matchesFor()
    const route = first && this.#byPath.get(first.endpoint.path)
    if (first === undefined || route === undefined) return undefined
    const hasVariants = route.endpointsFor('GET').length > 1
    const variant = hasVariants
      ? variantFor(route, method === 'GET' ? matches : matchesFor('GET'), query)
      : route
    const valid = matches.filter(({ errors }) => errors.length === 0)
    return { route: variant, texts: first.pathTexts, query: typedQuery(query, valid), matches, serverPath }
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

  /** The route that a record is at: by its schema, by its links to itself, or by the schemas that those expect. */
  itemRouteFor(record: Shape): Route | undefined {
    const links = record.links.filter(leadsToOwner)
    const byLink = links.flatMap((link) => this.#items.find((route) => route.isTargetOf(link)) ?? [])
    const byTarget = links.flatMap((link) => this.#itemsOf(loadedShape(link.targetSchema)))
    return this.#itemsOf(record.origin)[0] ?? byLink[0] ?? byTarget[0]
  }

  /** The route of the single records that a route has, lists or creates. */
  itemRouteOf(route: Route): Route | undefined {
    return route.isItem ? route : (this.childOf(route.path) ?? this.itemRouteFor(route.recordShape))
  }

  /** The shortest route to the same records: `/addons/{}` for `/apps/{}/addons/{}`. */
  canonicalRouteOf(route: Route): Route {
    const usual = this.at(route.kind)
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
  describedBy({ origin }: Shape): Route | undefined {
    const routes = this.routes.filter(({ schema }) => schema !== undefined && schema.origin === origin)
    return routes.sort((first, second) => first.variables.length - second.variables.length)[0]
  }

  #itemsOf(shape: Shape | undefined): Route[] {
    return this.#items.filter(({ recordShape }) => shape !== undefined && recordShape.origin === shape)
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
