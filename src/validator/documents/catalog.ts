import { LimitError } from '../../errors.js'
import { hasScheme, originOf, sameOrigin } from '../../json/uri.js'
import { dialectOfCustomMetaSchema } from '../dialects/custom-meta-schema.js'
import type { Environment } from '../environment.js'
import { LoadNeeded } from '../on-demand.js'
import type { RegistryOptions } from '../options.js'
import { displayUri, SchemaDocument } from './schema-document.js'
import type { SchemaLocation } from './schema-location.js'

/** What `load` returns for a document that turned out to live at another URL, which is then its base. */
export class Relocated {
  constructor(
    readonly value: unknown,
    readonly url: string,
  ) {}
}

/** What one compile has tried to load. It ends with the compile, so a failure is not remembered. */
export class LoadLog {
  readonly requested = new Set<string>()
  readonly failures = new Map<string, unknown>()
}

const BUILT_IN = /^https?:\/\/(?:json-schema\.org\/|interagent\.github\.io\/interagent-hyper-schema)/

/** Whether a document is one of the meta-schemas that come with hypernav. */
export function isBuiltInDocument({ uri, isGiven }: SchemaDocument): boolean {
  return isBuiltIn(uri) && !isGiven
}

export function isBuiltIn(uri: string): boolean {
  return BUILT_IN.test(uri)
}

/** The documents of a registry, by every URI that they answer to. */
export class Catalog {
  readonly #documents = new Map<string, SchemaDocument>()
  readonly #loading = new Map<string, Promise<void>>()
  readonly #settling = new Set<SchemaDocument>()
  readonly #environment: Environment
  readonly #load: RegistryOptions['load']

  constructor(environment: Environment, load: RegistryOptions['load']) {
    this.#environment = environment
    this.#load = load
  }

  /** Adds a document that the caller gave. Returns whether it displaced another. */
  add(document: SchemaDocument, { replace }: { replace: boolean }): boolean {
    document.isGiven = true
    const displaced = replace
      ? [...document.resources.keys()].filter((uri) => this.#documents.delete(uri))
      : []
    this.#publish(document)
    return displaced.length > 0
  }

  has(uri: string): boolean {
    return this.#documents.has(uri)
  }

  /** The URIs of the files that the caller gave and whose paths end in this one. */
  filesNamed(path: string): string[] {
    if (hasScheme(path) || /^[/\\]|^$/.test(path)) return []
    const ending = new URL(path.replaceAll('\\', '/'), 'file:///').pathname
    return [...this.#documents]
      .filter(([uri, { isGiven }]) => isGiven && uri.startsWith('file:') && uri.endsWith(ending))
      .map(([uri]) => uri)
  }

  /** Whether a URI is of a document that comes from `load`: not the referrer, nor one that is given or built in. */
  isRemote(uri: string, referrer: SchemaDocument): boolean {
    return !referrer.resources.has(uri) && !this.#documents.get(uri)?.isGiven && !isBuiltIn(uri)
  }

  /** The schema with this URI (which has no fragment), if there is one. Throws LoadNeeded to load it. */
  find(uri: string, log: LoadLog, referrer?: SchemaDocument): SchemaLocation | undefined {
    const local = referrer?.resources.get(uri)
    if (local !== undefined) return local
    const document = this.#documents.get(uri) ?? this.#obtain(uri, log, referrer)
    if (document === undefined) return undefined
    if (referrer !== undefined) document.adoptDialectOf(referrer)
    this.settle(document, log)
    return document.resources.get(uri) ?? document.root
  }

  /** Makes sure that a document is read in the dialect of its custom meta-schema. Throws LoadNeeded to load that. */
  settle(document: SchemaDocument, log: LoadLog): void {
    if (document.metaSchemas.size === 0 || this.#settling.has(document)) return
    this.#settling.add(document)
    try {
      for (const [uri, known] of document.metaSchemas) {
        if (known !== undefined) continue
        const metaSchema = this.find(uri, log, document)
        document.metaSchemas.set(uri, metaSchema ? dialectOfCustomMetaSchema(metaSchema) : null)
        if (metaSchema === undefined) continue
        document.index()
        this.#publish(document)
      }
    } finally {
      this.#settling.delete(document)
    }
  }

  #obtain(uri: string, log: LoadLog, referrer: SchemaDocument | undefined): SchemaDocument | undefined {
    if (isBuiltIn(uri)) {
      const value = this.#environment.metaSchemas.need().builtInSchema(uri)
      if (value !== undefined) return this.#keep(uri, new SchemaDocument(value, uri, this.#environment))
      // What looks like a published meta-schema is never requested, even if it is misspelt.
      if (/\/draft[-/]/.test(uri)) return undefined
    }
    if (this.#load === undefined || log.failures.has(uri)) return undefined
    const { maxSchemaDocuments } = this.#environment.limits
    // The limit is against a server's endless references. The user's own files may be thousands.
    const isOwnFile = uri.startsWith('file:') && referrer?.uri.startsWith('file:')
    if (!isOwnFile && log.requested.add(uri).size > maxSchemaDocuments) {
      const summary = `The schema needs more than ${maxSchemaDocuments} documents`
      throw new LimitError('limits.maxSchemaDocuments', summary, { url: uri })
    }
    throw new LoadNeeded(() =>
      this.#loadOnce(uri, referrer).catch((error: unknown) => {
        if (error instanceof LimitError) throw error
        log.failures.set(uri, error)
      }),
    )
  }

  #loadOnce(uri: string, referrer: SchemaDocument | undefined): Promise<void> {
    let loading = this.#loading.get(uri)
    if (loading === undefined) {
      loading = this.#loadNow(uri, referrer).finally(() => this.#loading.delete(uri))
      this.#loading.set(uri, loading)
    }
    return loading
  }

  async #loadNow(uri: string, referrer: SchemaDocument | undefined): Promise<void> {
    if (this.#documents.has(uri)) return
    const loaded = await this.#load?.(displayUri(uri), referrer?.shownUri || undefined)
    const { value, url } = loaded instanceof Relocated ? loaded : { value: loaded, url: uri }
    if (value === undefined) throw new Error('there is no such document')
    if (!this.#documents.has(uri)) {
      this.#publish(this.#keep(uri, new SchemaDocument(value, url, this.#environment)))
    }
  }

  #keep(uri: string, document: SchemaDocument): SchemaDocument {
    this.#documents.set(uri, document)
    return document
  }

  /**
   * Makes a document known by its ids. A loaded one may claim only URIs on its own origin, lest one server replace
   * another's schemas; its other ids hold inside it alone. A URN has no origin, and only a local document may claim one.
   */
  #publish(document: SchemaDocument): void {
    for (const uri of document.resources.keys()) {
      if (this.#documents.has(uri) || displayUri(uri) === '') continue
      const isLocalUrn = originOf(uri) === undefined && !/^https?:/.test(document.uri)
      if (document.isGiven || (!isBuiltIn(uri) && (isLocalUrn || sameOrigin(uri, document.uri)))) {
        this.#keep(uri, document)
      }
    }
  }
}
