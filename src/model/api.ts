import { withoutFragment } from '../json/uri.js'
import type { Endpoint } from './endpoint.js'
import { Match } from './match.js'
import { PathIndex } from './path-index.js'

/** The operations of an API, each at its URL pattern. */
export class Api<Each extends Endpoint = Endpoint> {
  /** Those with a literal segment before those with a variable in its place. */
  readonly endpoints: readonly Each[]
  readonly #order: ReadonlyMap<Each, number>
  readonly #index = new PathIndex<Each>()

  /** `root` is the URL that the endpoints are below, without a slash at its end. */
  constructor(
    endpoints: readonly Each[],
    readonly root: string,
  ) {
    const ranked = endpoints.map((endpoint) => ({ endpoint, rank: vagueness(endpoint) }))
    this.endpoints = ranked
      .sort((first, second) => first.rank.localeCompare(second.rank))
      .map(({ endpoint }) => endpoint)
    this.#order = new Map(this.endpoints.map((endpoint, index) => [endpoint, index]))
    for (const endpoint of this.endpoints) this.#index.add(endpoint)
  }

  /**
   * The inverse of expanding a link: the operations with this method, or any, at the one path that fits the URL best.
   * Of several, those whose constant parameters, such as `?version=2`, the URL has are preferred.
   */
  matchAll(method: string | undefined, url: string): Match<Each>[] {
    const all = this.#matching(method, withoutFragment(url))
    if (all.length < 2) return all
    const [first] = all
    const isContested = all.some(({ endpoint }) => endpoint.path !== first?.endpoint.path)
    // `/books/new` is not the book whose id, an integer, is "new".
    const best = (isContested && all.find(({ pathErrors }) => pathErrors.length === 0)) || first
    const atPath = all.filter(({ endpoint }) => endpoint.path === best?.endpoint.path)
    if (atPath.length < 2) return atPath
    const fitting = atPath.filter(({ hasConstants }) => hasConstants)
    const constantsOf = ({ endpoint }: Match<Each>): number => endpoint.query.constants.length
    return fitting.length > 0 ? fitting.sort((one, other) => constantsOf(other) - constantsOf(one)) : atPath
  }

  /** A variable may be empty, but an endpoint that has a value for each comes first. */
  #matching(method: string | undefined, url: string): Match<Each>[] {
    const candidates = this.#candidates(url).filter(
      ({ operation }) => method === undefined || operation.method === method,
    )
    const exact = candidates.filter((endpoint) => endpoint.fits(url, false))
    const fitting = exact.length > 0 ? exact : candidates.filter((endpoint) => endpoint.fits(url, true))
    return fitting.map((endpoint) => new Match(endpoint, url))
  }

  #candidates(url: string): readonly Each[] {
    const query = url.indexOf('?')
    const path = query < 0 ? url : url.slice(0, query)
    // A query may start with "&", a path may end in several slashes, and a variable may stand for another root.
    if (path.includes('&') || path.endsWith('//') || !path.startsWith(this.root)) return this.endpoints
    const found: Each[] = []
    this.#index.collect(path, this.root.length, found)
    return found.length < 2
      ? found
      : found.sort((first, second) => (this.#order.get(first) ?? 0) - (this.#order.get(second) ?? 0))
  }
}

/** A sort key with a digit for each segment: 0 for a literal, 1 for `{id}.json`, 2 for `{id}`. */
function vagueness({ path, pathParts }: Endpoint): string {
  const rank = (segment: string): number => (segment === '{}' ? 2 : Number(segment.includes('{}')))
  // The closing 9 puts the longer of two paths that start alike first, since a variable can span segments.
  return `${typeof pathParts[0] === 'string' ? 0 : 1}${path.split('/').map(rank).join('')}9`
}
