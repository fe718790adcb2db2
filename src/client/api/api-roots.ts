import { isBelow, isHttp, originOf, pathIndex } from '../../json/uri.js'
import type { ApiServer } from '../../links/answers.js'
import type { LinkDescription } from '../../links/link-description.js'
import type { ApiDocument } from '../../model/api-document.js'

/** Where a client has been told that its API is. */
export interface ApiPlace {
  readonly apiRoot: string | undefined
  readonly baseUrl: string | undefined
}

/** Says where an API is served: where its document says, or where the caller does. */
export class ApiRoots {
  readonly #apiRoot: string | undefined
  readonly #baseUrl: string | undefined
  readonly #servers: readonly ApiServer[]
  /** The origin that a server which is only a path is on, if that is known. */
  readonly #origin: string | undefined
  readonly #documentOrigin: string | undefined
  /** A URL that is below this has no other root. Most APIs have one. */
  readonly #soleRoot: string | undefined

  constructor({ servers, entry }: ApiDocument, { apiRoot, baseUrl }: ApiPlace) {
    const uri = entry.location?.document.uri ?? ''
    this.#apiRoot = apiRoot?.replace(/\/+$/, '')
    this.#baseUrl = baseUrl?.replace(/\/*(?:[?#].*)?$/s, '')
    this.#servers = servers
    this.#documentOrigin = isHttp(uri) ? originOf(uri) : undefined
    this.#origin = baseUrl === undefined ? this.#documentOrigin : originOf(baseUrl)
    const [{ url = '' } = {}, second] = servers
    const isSole = isHttp(url) && second === undefined && (this.#baseUrl ?? url) === url
    this.#soleRoot = this.#apiRoot ?? (isSole ? url : undefined)
  }

  /** The root that a path is taken to be below, if there is one. */
  get main(): string | undefined {
    const { url = '' } = this.#servers[0] ?? {}
    return this.#apiRoot ?? (isHttp(url) ? url : this.#origin?.concat(url))
  }

  /** The roots that a URL is below, longest first. `givenAt` is a URL that the caller has said is one of the API's. */
  of(url: string, givenAt: string | undefined): string[] {
    if (this.#soleRoot !== undefined && isBelow(url, this.#soleRoot)) return [this.#soleRoot]
    if (this.#apiRoot !== undefined) return []
    const origin = url.slice(0, pathIndex(url))
    const isOriginOfCaller = isBelow(this.#baseUrl ?? '', origin) || isBelow(givenAt ?? '', origin)
    const allowsRelativeServers =
      isOriginOfCaller || this.#origin === undefined || origin === this.#documentOrigin
    const roots: string[] = []
    const add = (root: string | undefined): void => {
      if (root !== undefined && !roots.includes(root) && isBelow(url, root)) roots.push(root)
    }
    for (const { url: named, pattern } of this.#servers) {
      const isPath = !isHttp(named)
      const start = pattern.exec(isPath ? url.slice(origin.length) : url)?.[0]
      if (start !== undefined && (allowsRelativeServers || !isPath)) add(isPath ? origin + start : start)
      else if (isOriginOfCaller) {
        // A copy of the API on the caller's origin may have the server's path, or only those of the operations.
        add(origin + named.slice(isPath ? 0 : pathIndex(named)))
        add(origin)
      }
    }
    add(this.#baseUrl)
    return roots.length < 2 ? roots : roots.sort((first, second) => second.length - first.length)
  }

  /**
   * The root of a link from an operation that answered below `root`. It stays there, unless that is one of the
   * document's servers and the link or its target has another.
   */
  after(from: LinkDescription, root: string, target: LinkDescription, named: string | undefined): string {
    const hasSameServers = named === undefined && target.contract?.servers === from.contract?.servers
    if (hasSameServers || this.#apiRoot !== undefined) return root
    const path = root.slice(pathIndex(root))
    const server = from.contract?.servers.find(({ url, pattern }) =>
      isHttp(url) ? pattern.test(root) : pattern.exec(path)?.[0] === path,
    )
    if (server === undefined) return root
    const other = named ?? (target.contract?.servers.includes(server) ? undefined : target.apiRoot)
    // A server that is only a path fits a copy of the API too, whose links must not lead to the real host.
    return other === undefined || (isHttp(other) && !isHttp(server.url)) ? root : other
  }
}
