import type { ServedApi } from '../client/api/served-api.js'
import type { Endpoint } from '../model/endpoint.js'

/** The GET operations of the API that is crawled, one for each path. */
export class ApiOperations {
  readonly all: readonly Endpoint[]
  readonly #byPath = new Map<string, Endpoint>()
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
    for (const read of reads) if (!this.#byPath.has(read.path)) this.#byPath.set(read.path, read)
    this.all = [...this.#byPath.values()]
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
