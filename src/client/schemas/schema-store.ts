import { LimitError, SchemaError } from '../../errors.js'
import type { Source } from '../../http/messages.js'
import { resolveUri, withoutFragment } from '../../json/uri.js'
import { isContainer } from '../../json/value.js'
import type { ResolvedLimits } from '../../limits.js'
import type { LinkSchema } from '../../links/link-schema.js'
import { openEntry } from '../../model/entry.js'
import { deferredIn, resumeAll } from '../../validator/compile/resume.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { withPathAdvice } from '../../validator/documents/path-advice.js'
import type { SchemaLocation } from '../../validator/documents/schema-location.js'
import {
  loadReached,
  type MissingSchemas,
  type PendingValues,
} from '../../validator/evaluate/load-reached.js'
import { untilDone } from '../../validator/on-demand.js'
import type { ClientOptions } from '../options.js'
import { areUnchanged, documentsOf, documentsToRecheck, documentUrls } from './revalidation.js'
import { type FetchedSchema, SchemaCache } from './schema-cache.js'
import { SchemaRequests, type SchemaTransport } from './schema-requests.js'

/**
 * The compiled schemas of a client. Each is fetched and compiled once, and kept as its cache headers allow. What a
 * schema refers to in other documents is deferred: call `loadReached` before validating with it, or `loadAll` before
 * reading it.
 */
export class SchemaStore {
  readonly #options: ClientOptions
  readonly #requests: SchemaRequests
  #cache: SchemaCache
  /** The documents that the caller named by URI. */
  readonly #named = new WeakSet<object>()

  constructor(options: ClientOptions, http: SchemaTransport) {
    this.#options = options
    this.#requests = new SchemaRequests(http)
    this.#cache = new SchemaCache(options, this.#requests)
  }

  get limits(): ResolvedLimits {
    return this.#cache.compiler.environment.limits
  }

  /** The schema at a URI, if it is compiled and fresh. */
  peek(uri: string): SchemaNode | undefined {
    const node = this.#cache.byUri.get(uri)
    return node && this.isFresh(node) ? node : undefined
  }

  /** The schema at a URI that a document names. */
  get(uri: string, from: Source | undefined, signal?: AbortSignal): Promise<SchemaNode> {
    return this.#requests.waitFor(this.#get(uri, from), signal)
  }

  async #get(uri: string, from: Source | undefined): Promise<SchemaNode> {
    const known = this.#cache.byUri.get(uri)
    if (known !== undefined && (await this.#isUnchanged(known))) return known
    return this.#compile((cache) => cache.compileUri(uri, from))
  }

  /** Whether a URI is known to serve something other than JSON, such as a page of docs. */
  isNotJson(uri: string): boolean {
    return (this.#cache.notJsonUntil.get(withoutFragment(uri)) ?? 0) > Date.now()
  }

  /** A schema that the caller gave as a document, if it is compiled and fresh. */
  peekDocument(schema: unknown): SchemaNode | undefined {
    const node = isContainer(schema) ? this.#cache.byDocument.get(schema) : undefined
    return node && this.isFresh(node) ? node : undefined
  }

  /** A schema that the caller gave, as a URI or a document. */
  async given(schema: string | URL | object | boolean, signal?: AbortSignal): Promise<SchemaNode> {
    if (typeof schema === 'string' || schema instanceof URL) {
      const name = String(schema)
      const uri = this.#absolute(this.#cache.compiler.fileUri(name))
      const node: SchemaNode =
        this.peek(uri) ??
        (await this.get(uri, undefined, signal).catch((error) => Promise.reject(withPathAdvice(error, name))))
      this.#named.add(node.location.document)
      return this.waitFor(openEntry(node), signal)
    }
    const compile = (): Promise<SchemaNode> => this.#compile((cache) => cache.compileDocument(schema))
    return this.peekDocument(schema) ?? this.waitFor(compile(), signal)
  }

  /** `given`, with all that it refers to. Without an instance, there is no telling which parts are needed. */
  async givenWithAll(schema: string | URL | object, signal?: AbortSignal): Promise<SchemaNode> {
    return this.loadAll(await this.given(schema, signal), signal)
  }

  /** Waits for work that may load schemas, which other callers may share. */
  waitFor<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
    return this.#requests.waitFor(work, signal)
  }

  /** A schema inside a link, if it is compiled and fresh. */
  peekLinkSchema(schema: LinkSchema): SchemaNode | undefined {
    const node = schema.started
    return node && this.isFresh(node) ? node : undefined
  }

  /** A schema inside a link. The link may be older than the schemas now in force. */
  ofLink(schema: LinkSchema, signal?: AbortSignal): Promise<SchemaNode> {
    const compiling = this.#compile(async (cache) => {
      const { location } = schema
      const isCurrent = location.document.environment === cache.compiler.environment
      const successor = isCurrent ? undefined : await cache.successorOf(location, this.sourceOf(location))
      return successor ?? schema.start()
    })
    return this.#requests.waitFor(compiling, signal)
  }

  /** Loads the deferred schemas that some values need. Undefined if one that was loaded earlier has changed since. */
  loadReached(pending: PendingValues, signal: AbortSignal | undefined): Promise<MissingSchemas | undefined> {
    return this.waitFor(this.#loadReached(pending), signal)
  }

  async #loadReached(pending: PendingValues): Promise<MissingSchemas | undefined> {
    const cache = this.#cache
    const since = cache.clock
    const missing = await loadReached(pending)
    // A change in any document may mend a fault.
    const documents =
      missing.errors.length > 0
        ? [...cache.fetched.values()]
        : pending.applications.flatMap(({ node }) => documentsOf(node, cache))
    return (await this.#keepIfUnchanged(documents, cache, since)) ? missing : undefined
  }

  /** The same, but a schema that cannot be loaded is an error, and one that has changed is used as it was. */
  async loadReachedOrThrow(
    pending: PendingValues | undefined,
    signal: AbortSignal | undefined,
  ): Promise<void> {
    const missing = pending && (await this.waitFor(loadReached(pending), signal))
    if (missing?.errors[0] && !missing.areHarmless) throw missing.errors[0]
  }

  /** Loads all that a schema refers to. */
  async loadAll(node: SchemaNode, signal: AbortSignal | undefined): Promise<SchemaNode> {
    if (deferredIn(node).length === 0) return node
    const resolver = node.compiler.resolver()
    return this.waitFor(
      untilDone(() => resumeAll(node, resolver)),
      signal,
    )
  }

  isFresh(node: SchemaNode): boolean {
    if (node.compiler !== this.#cache.compiler) return false
    const { fetched } = this.#cache
    for (const url of node.memo(documentUrls)) {
      if ((fetched.get(url)?.freshUntil ?? Infinity) <= Date.now()) return false
    }
    return true
  }

  /** Where a schema came from, which decides what addresses it may lead to. Undefined for the caller's own. */
  sourceOf(location: SchemaLocation): Source | undefined {
    const { uri, isGiven } = location.document
    return isGiven ? undefined : (this.#cache.fetched.get(uri)?.response.source ?? { url: uri })
  }

  /** Throws if one response needs more schemas than one compile may. */
  checkCount(count: number, url: string): void {
    const { maxSchemaDocuments } = this.limits
    if (count <= maxSchemaDocuments) return
    const summary = `${url} names more than ${maxSchemaDocuments} schemas`
    throw new LimitError('limits.maxSchemaDocuments', summary, { url })
  }

  /** Whether the caller gave or named the document that a schema is in. */
  isFromCaller({ document }: SchemaLocation): boolean {
    return document.isGiven || this.#named.has(document)
  }

  invalidate(url: string | undefined): void {
    const { loaded } = this.#cache
    if (url === undefined ? loaded.size > 0 : loaded.has(url)) this.#dropCache()
    this.#cache.notJsonUntil.clear()
    for (const [finalUrl, fetched] of this.#cache.fetched) {
      if (url === undefined || url === finalUrl || url === fetched.request.url) fetched.freshUntil = 0
    }
  }

  /** A relative id that the caller's documents have, such as DatoCMS's, counts before `baseUrl`. */
  #absolute(uri: string): string {
    return this.#cache.compiler.knows(withoutFragment(uri))
      ? uri
      : (resolveUri(uri, this.#requests.http.baseUrl) ?? uri)
  }

  /** Compiles, and does so again if a document that was fetched earlier turns out to have changed. */
  async #compile(compile: (cache: SchemaCache) => Promise<SchemaNode>): Promise<SchemaNode> {
    if (this.#cache.isFull) this.#dropCache()
    const cache = this.#cache
    const since = cache.clock
    try {
      const node = await compile(cache)
      if (await this.#isUnchanged(node, since)) return node
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error
      if (await this.#keepIfUnchanged(documentsToRecheck(error, cache), cache, since)) throw error
    }
    return compile(this.#cache)
  }

  async #isUnchanged(node: SchemaNode, since = Infinity): Promise<boolean> {
    const cache = this.#cache
    return node.compiler === cache.compiler && this.#keepIfUnchanged(documentsOf(node, cache), cache, since)
  }

  /** Whether these documents are as they were. If not, all compiled schemas are dropped. */
  async #keepIfUnchanged(
    documents: readonly FetchedSchema[],
    cache: SchemaCache,
    since: number,
  ): Promise<boolean> {
    if (await areUnchanged(documents, cache, since)) return true
    if (cache === this.#cache) this.#dropCache()
    return false
  }

  #dropCache(): void {
    this.#cache = new SchemaCache(this.#options, this.#requests, this.#cache.compiler.environment.guard)
  }
}
