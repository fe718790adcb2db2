import { isBelow, isHttp, originOf } from '../../json/uri.js'
import type { ApiServer } from '../../links/answers.js'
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
  readonly #servers: readonly Pick<ApiServer, 'url'>[]
  readonly #patterns: readonly RegExp[]
  /** The origins that a server which is only a path is on. */
  readonly #origins: readonly string[]

  constructor({ api, namedRoot, entry }: ApiDocument, { apiRoot, baseUrl }: ApiPlace) {
    const servers = [
      ...new Set(api.endpoints.flatMap(({ operation }) => operation.link.contract?.servers ?? [])),
    ]
    const [first] = entry.links.flatMap(({ contract }) => contract?.servers ?? [])
    this.#apiRoot = apiRoot?.replace(/\/+$/, '')
    this.#baseUrl = baseUrl?.replace(/\/*(?:[?#].*)?$/s, '')
    this.#servers = first ? [first, ...servers] : [{ url: namedRoot ?? '' }]
    this.#patterns = servers.map(({ pattern }) => pattern)
    this.#origins = [baseUrl, entry.location?.document.uri].flatMap((url) =>
      url && isHttp(url) ? (originOf(url) ?? []) : [],
    )
  }

  get isReplaced(): boolean {
    return this.#apiRoot !== undefined
  }

  /** The root that a path is taken to be below, if there is one. */
  get main(): string | undefined {
    const { url = '' } = this.#servers[0] ?? {}
    return this.#apiRoot ?? (isHttp(url) ? url : this.#origins[0]?.concat(url))
  }

  /** The roots that a URL is below. `givenAt` is a URL that the caller has said is one of the API's. */
  of(url: string, givenAt: string | undefined): string[] {
    if (this.#apiRoot !== undefined) return isBelow(url, this.#apiRoot) ? [this.#apiRoot] : []
    const origin = originOf(url) ?? ''
    const isCallers = origin === originOf(this.#baseUrl ?? '') || origin === originOf(givenAt ?? '')
    const hasPathsAt = isCallers || this.#origins.includes(origin) || this.#origins.length === 0
    const path = url.slice(origin.length)
    const roots = [
      ...this.#patterns.flatMap(
        (pattern) =>
          pattern.exec(url)?.[0] ??
          (hasPathsAt ? pattern.exec(path)?.map((start) => origin + start) : undefined) ??
          [],
      ),
      ...this.#servers.flatMap((server) =>
        isHttp(server.url) ? server.url : hasPathsAt ? origin + server.url : [],
      ),
      // A copy of the API for tests has the server's paths, or only the operations', on the caller's origin.
      ...(isCallers
        ? [
            ...this.#servers.map((server) => origin + server.url.replace(/^https?:\/\/[^/]*/, '')),
            this.#baseUrl ?? origin,
          ]
        : []),
    ]
    return [...new Set(roots)]
      .filter((root) => isBelow(url, root))
      .sort((first, second) => second.length - first.length)
  }
}
