import { LimitError } from '../../errors.js'
import type { Source } from '../../http/messages.js'
import { resolveUri, withoutFragment } from '../../json/uri.js'
import type { Limits } from '../../limits.js'
import type { LinkSchema } from '../../links/link-schema.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { NO_BASE } from '../../validator/documents/schema-document.js'
import type { Site } from '../../validator/documents/site.js'
import type { ClientOptions } from '../options.js'
import { type Fetched, Generation, type SchemaTransport } from './generation.js'

const MOST_SCHEMAS = 2000
const MOST_BYTES = 16 * 1024 * 1024

/** The compiled schemas of a client. Each is fetched and compiled once, and kept as its cache headers allow. */
export class SchemaStore {
  readonly #options: ClientOptions
  readonly #http: SchemaTransport
  #generation: Generation
  /** The documents that the caller named by URI. */
  readonly #named = new WeakSet<object>()

  constructor(options: ClientOptions, http: SchemaTransport) {
    this.#options = options
    this.#http = http
    this.#generation = new Generation(options, http)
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
  async get(uri: string, from: Source | undefined): Promise<SchemaNode> {
    const known = this.#generation.byUri.get(uri)
    if (known !== undefined && (await this.#stillHolds(known))) return known
    const { byUri, fetched, bytes } = this.#generation
    if (byUri.size + fetched.size > MOST_SCHEMAS || bytes > MOST_BYTES) this.#startOver()
    const startedAt = Date.now()
    const node = await this.#generation.compileUri(uri, from)
    // A document that was fetched earlier, for another schema, may have gone stale.
    return (await this.#stillHolds(node, startedAt)) ? node : this.#generation.compileUri(uri, from)
  }

  /** A schema that the caller gave, as a URI or a document. */
  async given(schema: string | URL | object | boolean): Promise<SchemaNode> {
    if (typeof schema === 'string' || schema instanceof URL) {
      const uri = this.#absolute(String(schema))
      const node = this.peek(uri) ?? (await this.get(uri, undefined))
      this.#named.add(node.site.document)
      return node
    }
    const startedAt = Date.now()
    const node = await this.#generation.compileDocument(schema)
    return (await this.#stillHolds(node, startedAt)) ? node : this.#generation.compileDocument(schema)
  }

  /** A schema inside a link, if it is compiled and fresh. */
  peekLinkSchema(schema: LinkSchema): SchemaNode | undefined {
    const node = schema.compiled?.node.memo(resolved)
    return node && this.isFresh(node) ? node : undefined
  }

  /** A schema inside a link. The link may be older than the schemas now in force. */
  async ofLink(schema: LinkSchema): Promise<SchemaNode> {
    const startedAt = Date.now()
    const node = (await schema.load()).node.resolved
    if (await this.#stillHolds(node, startedAt)) return node
    const { site } = node
    if (site.document.uri === NO_BASE || site.role === 'data') return node
    return this.get(site.location, this.sourceOf(site))
  }

  isFresh(node: SchemaNode): boolean {
    if (node.compiler !== this.#generation.compiler) return false
    const urls = node.memo(documentUrls)
    const now = Date.now()
    return urls.every((url) => (this.#generation.fetched.get(url)?.freshUntil ?? Infinity) > now)
  }

  /** On whose say-so the URLs in a schema are requested; undefined for the caller's own. */
  sourceOf(site: Site): Source | undefined {
    const { uri, isGiven } = site.document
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
  isFromCaller({ document }: Site): boolean {
    return document.isGiven || this.#named.has(document)
  }

  invalidate(url: string | undefined): void {
    for (const [finalUrl, fetched] of this.#generation.fetched) {
      if (url === undefined || url === finalUrl || url === fetched.request.url) fetched.freshUntil = 0
    }
  }

  /** A relative id that the caller's documents have, such as DatoCMS's, counts before `baseUrl`. */
  #absolute(uri: string): string {
    return this.#generation.compiler.knows(withoutFragment(uri))
      ? uri
      : (resolveUri(uri, this.#http.baseUrl) ?? uri)
  }

  /** Revalidates the stale documents of a schema; those fetched since `since` count as fresh. */
  async #stillHolds(node: SchemaNode, since = Infinity): Promise<boolean> {
    const generation = this.#generation
    if (node.compiler !== generation.compiler) return false
    const stale = node
      .memo(documentUrls)
      .flatMap((url) => generation.fetched.get(url) ?? [])
      .filter(({ freshUntil, checkedAt }) => freshUntil <= Date.now() && checkedAt < since)
    const unchanged = await Promise.all(stale.map((fetched) => this.#revalidate(fetched)))
    if (unchanged.every(Boolean)) return true
    if (generation === this.#generation) this.#startOver()
    return false
  }

  async #revalidate(fetched: Fetched): Promise<boolean> {
    // On a failure the schema is loaded anew, which reports the failure with its location.
    const response = await this.#http.send(fetched.request).catch(() => undefined)
    const [before, after] = [fetched.response.body.bytes, response?.body.bytes]
    if (response?.status !== fetched.response.status || after?.length !== before.length) return false
    if (before !== after && !before.every((byte, index) => byte === after[index])) return false
    fetched.freshUntil = response.freshUntil
    fetched.checkedAt = Date.now()
    return true
  }

  #startOver(): void {
    this.#generation = new Generation(this.#options, this.#http, this.#generation.compiler.environment.guard)
  }
}

const resolved = (node: SchemaNode): SchemaNode => node.resolved

/** The URLs of the documents that a schema was compiled from. */
function documentUrls(root: SchemaNode): string[] {
  const sites = [...root.closure].flatMap(({ site }) => [site, ...(site.extension?.parts ?? [])])
  return [...new Set(sites.map((site) => site.document))]
    .filter(({ isGiven }) => !isGiven)
    .map(({ uri }) => uri)
}
