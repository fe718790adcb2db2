import { invalidOption, ParseError } from '../../errors.js'
import { httpError } from '../../http/http-error.js'
import { isJsonMediaType, parseMediaType } from '../../http/media-type.js'
import type { HttpRequest, HttpResponse, Source } from '../../http/messages.js'
import { hasScheme, resolveUri, withoutFragment } from '../../json/uri.js'
import { isArray, isContainer } from '../../json/value.js'
import { SchemaCompiler } from '../../validator/compile/schema-compiler.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { Relocated } from '../../validator/documents/catalog.js'
import type { Guard } from '../../validator/evaluate/guard.js'
import type { ClientOptions } from '../options.js'

/** What schemas need of HTTP. */
export interface SchemaTransport {
  readonly baseUrl: string | undefined
  send(request: HttpRequest): Promise<HttpResponse>
  invalidate(url: string): void
}

/** A schema document that was fetched. */
export interface Fetched {
  readonly request: HttpRequest
  readonly response: HttpResponse
  freshUntil: number
  checkedAt: number
}

const DEFAULT_TTL = 5 * 60 * 1000
const ACCEPT = 'application/schema+json, application/json;q=0.9, */*;q=0.1'

/**
 * A registry, with the documents that were fetched into it. Compiled schemas refer to each other, so none can
 * be replaced alone: when a document changes, or there are too many, the store starts a new generation.
 */
export class Generation {
  readonly compiler: SchemaCompiler
  /** By the URL that each came from. */
  readonly fetched = new Map<string, Fetched>()
  readonly byUri = new Map<string, SchemaNode>()
  readonly byDocument = new WeakMap<object, Promise<SchemaNode>>()
  bytes = 0
  readonly #http: SchemaTransport
  /** On whose say-so the document that a compile starts at is fetched. */
  readonly #namedBy = new Map<string, Source | undefined>()

  constructor(options: ClientOptions, http: SchemaTransport, guard?: Guard) {
    this.#http = http
    this.compiler = new SchemaCompiler(
      { ...options, load: (uri, referrer) => this.#load(uri, referrer) },
      guard,
    )
    const { schemas = [] } = options
    if (!isContainer(schemas))
      throw invalidOption('`schemas` must be a list of documents, or documents by URI')
    if (isArray(schemas)) for (const document of schemas) this.compiler.add(document)
    else
      for (const [uri, document] of Object.entries(schemas))
        this.compiler.add(document, resolveUri(uri, http.baseUrl) ?? uri)
  }

  async compileUri(uri: string, from: Source | undefined): Promise<SchemaNode> {
    const address = withoutFragment(uri)
    this.#namedBy.set(address, from)
    try {
      const node = (await this.compiler.compile(uri)).node.resolved
      this.byUri.set(uri, node)
      return node
    } finally {
      this.#namedBy.delete(address)
    }
  }

  compileDocument(document: object | boolean): Promise<SchemaNode> {
    const known = isContainer(document) ? this.byDocument.get(document) : undefined
    if (known !== undefined) return known
    const compiling = this.compiler.compile(document).then(({ node }) => node.resolved)
    if (isContainer(document)) {
      this.byDocument.set(document, compiling)
      compiling.catch(() => this.byDocument.delete(document))
    }
    return compiling
  }

  async #load(uri: string, referrer: string | undefined): Promise<Relocated> {
    const url = resolveUri(uri, this.#http.baseUrl)
    if (url === undefined)
      throw invalidOption(hasScheme(uri) ? 'It is not a URL' : 'It is relative, and there is no `baseUrl`')
    const from = referrer === undefined ? this.#namedBy.get(uri) : this.fetched.get(referrer)?.response.source
    const request = { url, method: 'GET', accept: ACCEPT, defaultTtl: DEFAULT_TTL, from }
    const response = await this.#http.send(request)
    const value = this.#read(response)
    this.fetched.set(response.url, {
      request,
      response,
      freshUntil: response.freshUntil,
      checkedAt: Date.now(),
    })
    this.bytes += response.body.bytes.length
    return new Relocated(value, response.url)
  }

  #read(response: HttpResponse): unknown {
    try {
      if (response.status >= 300) throw httpError(response, 'GET')
      return response.body.json()
    } catch (error) {
      const { essence } = parseMediaType(response.headers['content-type'])
      if (error instanceof ParseError && !isJsonMediaType(essence)) {
        throw new ParseError('not-json', `It is ${essence || 'something else'}, not JSON`, {
          url: response.url,
          cause: error,
        })
      }
      // The next attempt must reach the server.
      this.#http.invalidate(response.url)
      throw error
    }
  }
}
