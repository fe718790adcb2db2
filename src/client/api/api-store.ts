import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { ClientOptions } from '../options.js'
import type { SchemaStore } from '../schemas/schema-store.js'
import type { ApiPlace } from './api-roots.js'
import type { ServedApi } from './served-api.js'

/** The APIs of a client: that of its `api` option, and those that are given in place of a schema. */
export class ApiStore {
  readonly #given: ClientOptions['api']
  readonly #schemas: SchemaStore
  readonly #place: ApiPlace
  readonly #opened = new WeakMap<SchemaNode, ServedApi>()
  #own: ServedApi | undefined

  constructor(given: ClientOptions['api'], schemas: SchemaStore, place: ApiPlace) {
    this.#given = given
    this.#schemas = schemas
    this.#place = place
  }

  /** Whether there is an API to match responses to. `ofChain` is one that a chain of navigation was started with. */
  has(ofChain: SchemaNode | undefined): boolean {
    return ofChain !== undefined || this.#given !== undefined
  }

  /** That API, if it is read and fresh. */
  peek(ofChain: SchemaNode | undefined): ServedApi | undefined {
    if (ofChain !== undefined) return this.#opened.get(ofChain)
    return this.#own && this.#schemas.isFresh(this.#own.entry) ? this.#own : undefined
  }

  async get(
    ofChain: SchemaNode | undefined,
    signal: AbortSignal | undefined,
  ): Promise<ServedApi | undefined> {
    if (ofChain !== undefined) return this.#open(ofChain, signal)
    if (this.#given === undefined) return undefined
    this.#own =
      this.peek(undefined) ??
      (await this.#open(await this.#schemas.givenWithAll(this.#given, signal), signal))
    return this.#own
  }

  // Clients without an API need not load any of this.
  async #open(entry: SchemaNode, signal: AbortSignal | undefined): Promise<ServedApi> {
    const { ServedApi } = await import('./served-api.js')
    const api =
      this.#opened.get(entry) ?? (await this.#schemas.waitFor(ServedApi.open(entry, this.#place), signal))
    this.#opened.set(entry, api)
    return api
  }
}
