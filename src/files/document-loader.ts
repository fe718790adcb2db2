import { pathToFileURL } from 'node:url'
import { HypernavError, PolicyError } from '../errors.js'
import { HttpClient } from '../http/http-client.js'
import { httpError } from '../http/http-error.js'
import { parseMediaType, SCHEMA_ACCEPT } from '../http/media-type.js'
import type { Source } from '../http/messages.js'
import type { HttpOptions } from '../http/options.js'
import { isServedAsYaml } from '../json/parse-document.js'
import { isHttp } from '../json/uri.js'
import { redactUrl } from '../redact.js'
import { Relocated } from '../validator/documents/catalog.js'
import { FileFinder, type SchemaFile } from './file-finder.js'
import { type JsonText, toJsonText } from './json-file.js'

export interface LoaderOptions extends HttpOptions {
  /** What paths are relative to. */
  readonly cwd: string
  /** Make no request: all that is not built in must be in a file. */
  readonly offline?: boolean | undefined
}

/** Gets schema documents from files and servers, and remembers where each came from. */
export class DocumentLoader {
  /** By each URI that they were asked for under. */
  readonly files = new Map<string, SchemaFile>()
  /** By the URL that they came from. */
  readonly fetched = new Map<string, JsonText & { readonly source: Source }>()
  readonly #finder: FileFinder
  readonly #http: HttpClient
  readonly #offline: boolean

  constructor({ cwd, offline = false, ...http }: LoaderOptions) {
    this.#finder = new FileFinder(cwd)
    this.#http = new HttpClient(http)
    this.#offline = offline
  }

  /** The text of the document that is known under a URI; undefined for one that is built in. */
  textOf(uri: string): JsonText | undefined {
    return this.fetched.get(uri) ?? this.files.get(uri)
  }

  /** Reads a file that the user named. */
  async read(path: string): Promise<Relocated> {
    return this.#keep(pathToFileURL(path).href, await this.#finder.read(path))
  }

  /** Gets what a document refers to. Only a file can lead to a file. */
  async load(uri: string, referrer = ''): Promise<Relocated> {
    const source = this.fetched.get(referrer)?.source
    const from = source === undefined ? this.files.get(referrer) : undefined
    const file = from && (await this.#finder.find(uri, from, referrer))
    if (file !== undefined) return this.#keep(uri, file)
    if (from !== undefined && !isHttp(uri)) throw new HypernavError('file', 'there is no such file')
    return this.fetch(uri, source)
  }

  async fetch(url: string, from?: Source): Promise<Relocated> {
    if (this.#offline) throw new PolicyError('not-allowed', `${url} is not requested when offline`, { url })
    const response = await this.#http.send({ url, method: 'GET', accept: SCHEMA_ACCEPT, from })
    if (response.status < 200 || response.status > 299) throw httpError(response, 'GET')
    const { essence, params } = parseMediaType(response.headers['content-type'])
    const isYaml = isServedAsYaml(essence, [...response.redirects, response.url])
    const json = await toJsonText(response.body.bytes, redactUrl(response.url), {
      isYaml,
      charset: params.charset,
    }).catch((error: unknown) => Promise.reject(response.body.explain(error)))
    this.fetched.set(response.url, { ...json, source: response.source })
    return new Relocated(json.value, response.url)
  }

  #keep(uri: string, file: SchemaFile): Relocated {
    this.files.set(uri, file)
    return new Relocated(file.value, uri)
  }
}

export function valuesOf(documents: ReadonlyMap<string, JsonText>): Record<string, unknown> {
  return Object.fromEntries([...documents].map(([uri, { value }]) => [uri, value]))
}
