import { LRUCache } from 'lru-cache'
import {
  type Expectation,
  expectedAgain,
  expectedByCaller,
  expectedByLink,
  expectedBySelf,
  fallbackSchemaOf,
} from '../client/documents/expectation.js'
import type { GoOptions } from '../client/options.js'
import type { SchemaStore } from '../client/schemas/schema-store.js'
import { HypernavError, invalidOption } from '../errors.js'
import { parsePointer, percentDecode } from '../json/pointer.js'
import { resolveUri, sameOrigin } from '../json/uri.js'
import type { AttachedLink } from '../links/attached-link.js'
import { Credentials } from './credentials.js'
import { FALLBACK_PREFIX, type Job } from './job.js'

/** The name of the schema that the caller gave with the start. */
export const GIVEN_SCHEMA = 'given'

/**
 * Names the schemas that links expect, so that a job is plain data, and finds them again by name: in memory,
 * or, for a job that another process made, by loading the name, which is the schema's location.
 */
export class TargetSchemas {
  readonly #store: SchemaStore
  readonly #credentials: Credentials
  /** The credentials in the URL of the given schema. They are for schemas only, and never for the API. */
  readonly #schemaCredentials: Credentials
  readonly #given: GoOptions['schema']
  /** The folder of the given schema, if that is a file. It may be elsewhere for another process. */
  readonly #folder: string | undefined
  readonly #names = new WeakMap<object, string>()
  readonly #expectations = new LRUCache<string, Expectation>({ max: 10_000 })

  constructor(store: SchemaStore, credentials: Credentials, given: GoOptions['schema']) {
    this.#store = store
    this.#credentials = credentials
    this.#given = given
    const uri = typeof given === 'string' || given instanceof URL ? String(given) : ''
    this.#folder = uri.startsWith('file:') ? new URL('.', uri).href : undefined
    const url = resolveUri(uri) ?? ''
    this.#schemaCredentials = new Credentials([url], {}, (other) => sameOrigin(other, url))
  }

  /** The location of a schema, fit to be stored. */
  conceal(location: string): string {
    return this.#schemaCredentials.conceal(this.#credentials.conceal(location))
  }

  /** Undefined for a link that expects no schema at `url`, and for one whose answer the API describes. */
  nameOf(link: AttachedLink, url: string): string | undefined {
    const { targetSchema, contract } = link.description
    const schema = targetSchema ?? fallbackSchemaOf(link, url)
    if (schema === undefined || contract !== undefined) return undefined
    let name = this.#names.get(schema)
    if (name === undefined) {
      const { fullUri } = schema.location
      const folder = this.#folder
      const location =
        folder && fullUri.startsWith(folder) ? `./${fullUri.slice(folder.length)}` : this.conceal(fullUri)
      name = targetSchema ? location : FALLBACK_PREFIX + location
      this.#names.set(schema, name)
      this.#expectations.set(name, expectedByLink(link) ?? expectedBySelf(link, url))
    }
    return name
  }

  /** What the response to a job is expected to match. */
  expectationOf(job: Job): Expectation | undefined | Promise<Expectation> {
    const { schema, via, url } = job
    if (schema === undefined) return undefined
    if (schema === GIVEN_SCHEMA) return expectedByCaller(this.#requireGiven())
    const known = this.#expectations.get(schema)
    if (known?.linksFrom === undefined) return this.#find(schema, job)
    const { peek, load, demand, linksFrom } = known
    return { peek, load, demand, linksFrom: { url: via?.url ?? url, location: linksFrom.location } }
  }

  async #find(name: string, job: Job): Promise<Expectation> {
    try {
      const isFallback = name.startsWith(FALLBACK_PREFIX)
      const node = await this.#load(isFallback ? name.slice(FALLBACK_PREFIX.length) : name, job)
      return expectedAgain(node, job.via?.url ?? job.url, isFallback ? 'fallback' : 'always')
    } catch (error) {
      if (error instanceof HypernavError && error.code === 'invalid-option') throw error
      // It is a fault of this resource, and the validation mode decides what becomes of it.
      const load = (): Promise<never> => Promise.reject(error)
      return { peek: () => undefined, load, demand: 'always', linksFrom: undefined }
    }
  }

  async #load(name: string, { from }: Job): ReturnType<Expectation['load']> {
    if (name.startsWith('#')) {
      const { compiler, location } = await this.#store.given(this.#requireGiven())
      const path = parsePointer(percentDecode(name.slice(1))) ?? []
      return compiler.startAt(location.document.root.at(path))
    }
    if (name.startsWith('./'))
      return this.#store.given(`${this.#folder ?? this.#missingGiven()}${name.slice(2)}`)
    // A given document is not known under its id until it has been read.
    if (this.#given !== undefined) await this.#store.given(this.#given)
    return this.#store.get(this.#credentials.authorise(this.#schemaCredentials.authorise(name)), from)
  }

  #requireGiven(): NonNullable<GoOptions['schema']> {
    return this.#given ?? this.#missingGiven()
  }

  #missingGiven(): never {
    throw invalidOption('This crawl was begun with a schema for its start', 'Give the same schema again.')
  }
}
