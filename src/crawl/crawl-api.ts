import type { ServedApi } from '../client/api/served-api.js'
import { groupBy } from '../json/group-by.js'
import type { Endpoint } from '../model/endpoint.js'

/** The API that a crawl is of: its GET operations, one for each path. */
export class CrawlApi {
  readonly operations: readonly Endpoint[]
  readonly #byPath: ReadonlyMap<string, Endpoint | undefined>
  readonly #served: ServedApi
  readonly #startUrl: string | undefined

  /** `startUrl` is given if the caller has said that the API is there. */
  constructor(served: ServedApi, startUrl: string | undefined) {
    // The link by which Heroku's schema names its root says where the API is, and is no operation of it.
    const namesRoot = ({ path, operation: { link } }: Endpoint): boolean =>
      path === '' && link.apiRoot !== undefined && link.contract === undefined
    const reads = served.document.api.endpoints.filter(
      (each) => each.operation.method === 'GET' && !namesRoot(each),
    )
    this.#served = served
    this.#startUrl = startUrl
    this.#byPath = new Map([...groupBy(reads, ({ path }) => path)].map(([path, [first]]) => [path, first]))
    this.operations = [...this.#byPath.values()].flatMap((endpoint) => endpoint ?? [])
  }

  operationOf(url: string): Endpoint | undefined {
    const [found] = this.#served.find('GET', url, this.#startUrl)
    return found && this.#byPath.get(found.match.endpoint.path)
  }

  /** The roots of the API that a URL is below. */
  rootsOf(url: string): string[] {
    return this.#served.roots.of(url, this.#startUrl)
  }
}
