import { invalidOption, ParseError, PolicyError } from '../../errors.js'
import { httpError } from '../../http/http-error.js'
import { essenceOf, isJsonMediaType, SCHEMA_ACCEPT } from '../../http/media-type.js'
import type { HttpRequest, HttpResponse, Source } from '../../http/messages.js'
import { equal } from '../../json/equal.js'
import { isServedAsYaml } from '../../json/parse-document.js'
import { parsePointer } from '../../json/pointer.js'
import { hasScheme, resolveUri, sameOrigin, withoutFragment } from '../../json/uri.js'
import { isArray, isContainer, member } from '../../json/value.js'
import { openEntry } from '../../model/entry.js'
import { nonNegativeOption, objectOption } from '../../option-values.js'
import { PatchedLocation } from '../../validator/compile/patched-location.js'
import { SchemaCompiler } from '../../validator/compile/schema-compiler.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { Relocated } from '../../validator/documents/catalog.js'
import { displayUri, NO_BASE } from '../../validator/documents/schema-document.js'
import type { SchemaLocation } from '../../validator/documents/schema-location.js'
import type { EvaluationGuard } from '../../validator/evaluate/evaluation-guard.js'
import type { ClientOptions } from '../options.js'
import type { SchemaRequests } from './schema-requests.js'

/** A schema document that was fetched. */
export interface FetchedSchema {
  readonly request: HttpRequest
  readonly response: HttpResponse
  freshUntil: number
  /** When it was fetched or last confirmed, by the cache's `clock`. */
  checkedAt: number
}

const DEFAULT_TTL = 5 * 60 * 1000

/**
 * A registry, with the documents that were fetched into it. Compiled schemas refer to each other, so none can
 * be replaced alone: when a document changes, or there are too many, the store starts a new cache.
 */
export class SchemaCache {
  readonly compiler: SchemaCompiler
  /** By the URL that each came from. */
  readonly fetched = new Map<string, FetchedSchema>()
  /** The URLs of the documents that the caller's `load` gave. */
  readonly loaded = new Set<string>()
  readonly byUri = new Map<string, SchemaNode>()
  readonly byDocument = new WeakMap<object, SchemaNode>()
  /** Until when each URL that served something other than JSON may be taken to do so. */
  readonly notJsonUntil = new Map<string, number>()
  /** Counts the answers, which puts them in order more finely than the time does. */
  clock = 0
  #bytes = 0
  #largest = 0
  readonly requests: SchemaRequests
  readonly #options: ClientOptions
  readonly #bounds: { readonly maxEntries: number; readonly maxBytes: number }
  readonly #roots = new WeakMap<object, Promise<SchemaLocation>>()
  /** For each URI that is being compiled, the document that named it. That decides what addresses may be asked. */
  readonly #namedBy = new Map<string, { readonly from: Source | undefined }>()

  constructor(options: ClientOptions, requests: SchemaRequests, guard?: EvaluationGuard) {
    this.requests = requests
    this.#options = options
    const bounds = objectOption('schemaStore', options.schemaStore ?? {}, ['maxEntries', 'maxBytes'])
    this.#bounds = {
      maxEntries: nonNegativeOption('schemaStore.maxEntries', bounds.maxEntries, 10_000),
      // Whoever turns the cache off wants little kept.
      maxBytes: nonNegativeOption(
        'schemaStore.maxBytes',
        bounds.maxBytes,
        (options.cache === false ? 16 : 64) * 2 ** 20,
      ),
    }
    if (options.load !== undefined && typeof options.load !== 'function') {
      throw invalidOption(
        '`load` must be a function from a URI to a document',
        'For folders, see schemaFolders in hypernav/files.',
      )
    }
    this.compiler = new SchemaCompiler(
      { ...options, load: (uri, referrer) => this.#load(uri, referrer) },
      { guard, defers: true },
    )
    const { schemas = [] } = options
    if (!isContainer(schemas)) {
      throw invalidOption('`schemas` must be a list of documents, or documents by URI')
    }
    if (isArray(schemas)) for (const document of schemas) this.compiler.add(document)
    else {
      for (const [uri, document] of Object.entries(schemas)) {
        this.compiler.add(document, resolveUri(uri, requests.http.baseUrl) ?? uri)
      }
    }
  }

  /** The largest document does not count: alone it would have every cache replaced at once. */
  get isFull(): boolean {
    const { maxEntries, maxBytes } = this.#bounds
    const count = Math.max(this.byUri.size, this.fetched.size + this.loaded.size) + this.notJsonUntil.size
    return count > maxEntries || this.#bytes - this.#largest > maxBytes
  }

  async compileUri(uri: string, from: Source | undefined): Promise<SchemaNode> {
    const resolver = this.compiler.resolver()
    const location = await this.#onBehalfOf(from, uri, () => this.compiler.locate(uri, resolver))
    const node = await this.compiler.startAt(location, undefined, resolver)
    this.byUri.set(uri, node)
    return node
  }

  async compileDocument(document: object | boolean): Promise<SchemaNode> {
    const known = isContainer(document) ? this.byDocument.get(document) : undefined
    if (known !== undefined) return known
    const node = await this.compiler.startAt(await this.#rootOf(document))
    await openEntry(node)
    if (isContainer(document)) this.byDocument.set(document, node)
    return node
  }

  /** What a schema inside a link of an earlier cache is now; undefined if the link is no longer there. */
  async successorOf(location: SchemaLocation, from: Source | undefined): Promise<SchemaNode | undefined> {
    // What was made up from a document has no place in it to be found at again.
    if (location instanceof PatchedLocation) return undefined
    const { uri, value } = location.document
    const root = await (uri === NO_BASE
      ? this.#rootOf(value)
      : this.#onBehalfOf(from, uri, () => this.compiler.locate(uri)))
    const now = root.at(parsePointer(location.pointer) ?? [])
    const isSameLink = ['rel', 'href', 'method'].every((name) =>
      equal(member(location.parent?.value, name), member(now.parent?.value, name)),
    )
    return isSameLink && now.value !== undefined ? this.compiler.startAt(now) : undefined
  }

  /** Reads a document once, however many ask for it at the same time. */
  #rootOf(document: unknown): Promise<SchemaLocation> {
    if (!isContainer(document)) return this.compiler.locate(document)
    const root = this.#roots.get(document) ?? this.compiler.locate(document)
    this.#roots.set(document, root)
    root.catch(() => this.#roots.delete(document))
    return root
  }

  async #onBehalfOf<Result>(
    from: Source | undefined,
    uri: string,
    work: () => Promise<Result>,
  ): Promise<Result> {
    // As the compiler will ask for it.
    const address = displayUri(withoutFragment(resolveUri(uri, NO_BASE) ?? uri))
    const naming = { from }
    this.#namedBy.set(address, naming)
    try {
      return await work()
    } finally {
      if (this.#namedBy.get(address) === naming) this.#namedBy.delete(address)
    }
  }

  async #load(uri: string, referrer: string | undefined): Promise<Relocated> {
    const url = resolveUri(uri, this.requests.http.baseUrl)
    const { load, schemaOrigin } = this.#options
    const own = load && (await load(url ?? uri))
    if (own !== undefined) {
      this.loaded.add(url ?? uri)
      return new Relocated(own, url ?? uri)
    }
    if (url === undefined) {
      throw invalidOption(hasScheme(uri) ? 'It is not a URL' : 'It is relative, and there is no `baseUrl`')
    }
    const staysOnOrigin = schemaOrigin !== undefined
    if (staysOnOrigin && !sameOrigin(url, schemaOrigin)) {
      const advice = 'Name a folder that has it, with --schema-map <prefix>=<folder>.'
      throw new PolicyError('not-allowed', 'It is on another origin, and so is not requested when offline', {
        url,
        advice,
      })
    }
    const from =
      referrer === undefined ? this.#namedBy.get(uri)?.from : this.fetched.get(referrer)?.response.source
    const request = {
      url,
      method: 'GET',
      accept: SCHEMA_ACCEPT,
      defaultTtl: DEFAULT_TTL,
      from,
      staysOnOrigin,
    }
    const response = await this.requests.send(request)
    const value = await this.#read(response)
    this.fetched.set(response.url, {
      request,
      response,
      freshUntil: response.freshUntil,
      checkedAt: ++this.clock,
    })
    const { length } = response.body.bytes
    this.#bytes += length
    this.#largest = Math.max(this.#largest, length)
    return new Relocated(value, response.url)
  }

  async #read(response: HttpResponse): Promise<unknown> {
    const essence = essenceOf(response.headers['content-type'])
    const isYaml = isServedAsYaml(essence, [...response.redirects, response.url])
    try {
      if (response.status >= 300) throw httpError(response, 'GET')
      const value = isYaml ? await response.body.yaml() : response.body.json()
      if (value === undefined) throw new ParseError('invalid-json', 'It is empty', { url: response.url })
      return value
    } catch (error) {
      const isOtherFormat =
        error instanceof ParseError &&
        (isYaml ? error.code === 'not-json' : response.body.isBroken && !isJsonMediaType(essence))
      if (isOtherFormat) {
        this.notJsonUntil.set(response.redirects[0] ?? response.url, response.freshUntil)
        throw new ParseError('not-json', `It is ${essence || 'something else'}, not JSON`, {
          url: response.url,
          cause: error,
        })
      }
      // The next attempt must reach the server.
      this.requests.http.invalidate(response.url)
      throw error
    }
  }
}
