import { LimitError, SchemaError } from '../../errors.js'
import type { Source } from '../../http/messages.js'
import { resolveUri, withoutFragment } from '../../json/uri.js'
import { isContainer } from '../../json/value.js'
import type { Limits } from '../../limits.js'
import type { Link } from '../../links/link.js'
import type { LinkSchema } from '../../links/link-schema.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { SchemaLocation } from '../../validator/documents/schema-location.js'
import type { ClientOptions } from '../options.js'
import { areUnchanged, documentsOf, documentsToRecheck, documentUrls } from './revalidation.js'
import { type FetchedSchema, SchemaCache } from './schema-cache.js'
import { SchemaRequests, type SchemaTransport } from './schema-requests.js'

/** The compiled schemas of a client. Each is fetched and compiled once, and kept as its cache headers allow. */
export class SchemaStore {
  readonly #options: ClientOptions
  readonly #requests: SchemaRequests
  #generation: SchemaCache
  /** The documents that the caller named by URI. */
  readonly #named = new WeakSet<object>()

  constructor(options: ClientOptions, http: SchemaTransport) {
    this.#options = options
    this.#requests = new SchemaRequests(http)
    this.#generation = new SchemaCache(options, this.#requests)
  }

  get limits(): Limits {
    return this.#generation.compiler.environment.limits
  }

  /** The schema at a URI, if it is compiled and fresh. */
  peek(uri: string): SchemaNode | undefined {
    const node = this.#generation.byUri.get(uri)
    return node && this.isFresh(node) ? node : undefined
  }

  /** The schema at a URI that a document names. */
  get(uri: string, from: Source | undefined, signal?: AbortSignal): Promise<SchemaNode> {
    return this.#requests.waitFor(this.#get(uri, from), signal)
  }

  async #get(uri: string, from: Source | undefined): Promise<SchemaNode> {
    const known = this.#generation.byUri.get(uri)
    if (known !== undefined && (await this.#stillHolds(known))) return known
    return this.#compile((generation) => generation.compileUri(uri, from))
  }

  /** Whether a URI is known to serve something other than JSON, such as a page of docs. */
  isNotJson(uri: string): boolean {
    return (this.#generation.notJsonUntil.get(withoutFragment(uri)) ?? 0) > Date.now()
  }

  /** A schema that the caller gave as a document, if it is compiled and fresh. */
  peekDocument(schema: unknown): SchemaNode | undefined {
    const node = isContainer(schema) ? this.#generation.byDocument.get(schema) : undefined
    return node && this.isFresh(node) ? node : undefined
  }

  /** A schema that the caller gave, as a URI or a document. */
  async given(schema: string | URL | object | boolean, signal?: AbortSignal): Promise<SchemaNode> {
    if (typeof schema === 'string' || schema instanceof URL) {
      const uri = this.#absolute(String(schema))
      const node = this.peek(uri) ?? (await this.get(uri, undefined, signal))
      this.#named.add(node.location.document)
      return node
    }
    return (
      this.peekDocument(schema) ??
      this.#requests.waitFor(
        this.#compile((generation) => generation.compileDocument(schema)),
        signal,
      )
    )
  }

  /** A schema inside a link, if it is compiled and fresh. */
  peekLinkSchema(schema: LinkSchema): SchemaNode | undefined {
    const node = schema.compiled?.node.memo(resolved)
    return node && this.isFresh(node) ? node : undefined
  }

  /** A schema inside a link. The link may be older than the schemas now in force. */
  ofLink(schema: LinkSchema, signal?: AbortSignal): Promise<SchemaNode> {
    const compiling = this.#compile(async (generation) => {
      const { location } = schema
      const isCurrent = location.document.environment === generation.compiler.environment
      const successor = isCurrent
        ? undefined
        : await generation.successorOf(location, this.sourceOf(location))
      return successor ?? (await schema.load()).node.resolved
    })
    return this.#requests.waitFor(compiling, signal)
  }

  /** Loads what a link needs before it can be expanded. */
  loadInput(link: Link, signal: AbortSignal | undefined): Promise<void> {
    return this.#requests.waitFor(link.load(), signal)
  }

  isFresh(node: SchemaNode): boolean {
    if (node.compiler !== this.#generation.compiler) return false
    const { fetched } = this.#generation
    for (const url of node.memo(documentUrls)) {
      if ((fetched.get(url)?.freshUntil ?? Infinity) <= Date.now()) return false
    }
    return true
  }

  /** On whose say-so the URLs in a schema are requested; undefined for the caller's own. */
  sourceOf(location: SchemaLocation): Source | undefined {
    const { uri, isGiven } = location.document
    return isGiven ? undefined : (this.#generation.fetched.get(uri)?.response.source ?? { url: uri })
  }

  /** Throws if one response needs more schemas than one compile may. */
  checkCount(count: number, url: string): void {
    const { maxSchemaDocuments } = this.limits
    if (count <= maxSchemaDocuments) return
    throw new LimitError(
      'limits.maxSchemaDocuments',
      `${url} names more than ${maxSchemaDocuments} schemas`,
      { url },
    )
  }

  /** Whether the caller gave or named the document that a schema is in. */
  isFromCaller({ document }: SchemaLocation): boolean {
    return document.isGiven || this.#named.has(document)
  }

  invalidate(url: string | undefined): void {
    this.#generation.notJsonUntil.clear()
    for (const [finalUrl, fetched] of this.#generation.fetched) {
      if (url === undefined || url === finalUrl || url === fetched.request.url) fetched.freshUntil = 0
    }
  }

  /** A relative id that the caller's documents have, such as DatoCMS's, counts before `baseUrl`. */
  #absolute(uri: string): string {
    return this.#generation.compiler.knows(withoutFragment(uri))
      ? uri
      : (resolveUri(uri, this.#requests.http.baseUrl) ?? uri)
  }

  /** Compiles, and does so again if a document that was fetched earlier turns out to have changed. */
  async #compile(compile: (generation: SchemaCache) => Promise<SchemaNode>): Promise<SchemaNode> {
    if (this.#generation.isFull) this.#startOver()
    const generation = this.#generation
    const since = generation.clock
    try {
      const node = await compile(generation)
      if (await this.#stillHolds(node, since)) return node
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error
      if (await this.#confirm(documentsToRecheck(error, generation), generation, since)) throw error
    }
    return compile(this.#generation)
  }

  async #stillHolds(node: SchemaNode, since = Infinity): Promise<boolean> {
    const generation = this.#generation
    return (
      node.compiler === generation.compiler && this.#confirm(documentsOf(node, generation), generation, since)
    )
  }

  /** Whether these documents are as they were. If not, it starts over. */
  async #confirm(
    documents: readonly FetchedSchema[],
    generation: SchemaCache,
    since: number,
  ): Promise<boolean> {
    if (await areUnchanged(documents, generation, since)) return true
    if (generation === this.#generation) this.#startOver()
    return false
  }

  #startOver(): void {
    this.#generation = new SchemaCache(
      this.#options,
      this.#requests,
      this.#generation.compiler.environment.guard,
    )
  }
}

const resolved = (node: SchemaNode): SchemaNode => node.resolved
