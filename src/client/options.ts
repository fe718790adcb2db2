import type { CacheOptions, HeadersInput, HttpOptions } from '../http/options.js'
import type { LinkFormat, LinkFormatName } from '../links/formats/link-format.js'
import type { SchemaOptions } from '../validator/options.js'

/** What happens when a response breaks its schema: a ValidationError, entries in `errors`, or no check. */
export type ValidationMode = 'throw' | 'report' | 'off'

/** The options of `createClient`. Durations are in milliseconds. */
export interface ClientOptions extends HttpOptions, Omit<SchemaOptions, 'limits'> {
  /** Schema documents known in advance: a list of documents that have ids, or documents by URI. */
  readonly schemas?: readonly unknown[] | Readonly<Record<string, unknown>> | undefined
  /** Asked for a schema document before the network is. `undefined` means that it has none for this URI. */
  readonly load?: ((uri: string) => unknown) | undefined
  /** @internal If set, schemas are requested from the origin of this URL alone. */
  readonly schemaOrigin?: string | undefined
  /** How many schemas, and bytes of their documents, are kept. Default: 10,000 and 64 MiB, or 16 MiB with `cache: false`. */
  readonly schemaStore?: Omit<CacheOptions, 'defaultTtl'> | undefined
  /**
   * An OpenAPI document or the hyper-schema of a whole API, or its URL. Each response is matched to one of its
   * operations, and gets that operation's schema and links.
   */
  readonly api?: string | URL | object | undefined
  /** Default: 'throw'. */
  readonly validation?: ValidationMode | undefined
  /** Warn of properties that no schema declares. */
  readonly strict?: boolean | undefined
  /** Which links in bodies are read. Default: 'auto', which is all built-in formats where no hyper-schema has links. */
  readonly linkFormats?: 'auto' | readonly (LinkFormatName | LinkFormat)[] | undefined
  /** The media type of a PATCH where nothing else names one. Default: merge patch, or JSON Patch for an array. */
  readonly patchType?: string | undefined
}

/** The options of `client.go`. */
export interface GoOptions {
  /** A schema for the response, as a URI or a document; for servers that name none. */
  readonly schema?: string | URL | object | boolean | undefined
}

/** The options of every call that makes requests. They apply along the whole chain. */
export interface RequestOptions {
  /** Aborts every request of the chain. The promise rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined
  /** Sent to the origin that the chain starts at, and to trusted ones. */
  readonly headers?: HeadersInput | undefined
  /** `no-cache` asks the server whether what is cached still holds; `no-store` leaves the cache out. */
  readonly cache?: 'default' | 'no-cache' | 'no-store' | undefined
}

/** The options of `submit`, `put` and `patch`. */
export interface WriteOptions extends RequestOptions {
  /** How to encode the body, in place of the link's media type. */
  readonly mediaType?: string | undefined
}

/** The options of `items`. */
export interface ItemsOptions extends RequestOptions {
  /** Yield the parts of the page that `item` links are attached to, and request none of their targets. */
  readonly embedded?: boolean | undefined
  /** How many items may be requested ahead of the one being yielded. Default: 4. */
  readonly readAhead?: number | undefined
}

/** The options of `graph`. */
export interface GraphOptions extends RequestOptions {
  /** How many documents away from the first a reference may lead. Those beyond stay stubs. Default: any. */
  readonly depth?: number | undefined
}

/** Picks links. Every property that is given must match. */
export interface LinkQuery {
  /** Matched without regard to case. */
  readonly rel?: string | undefined
  readonly title?: string | undefined
  readonly method?: string | undefined
  readonly mediaType?: string | undefined
  /** Also the links of the parts inside the resource. */
  readonly deep?: boolean | undefined
  /** Also the links that are inferred from the paths of the `api`. */
  readonly inferred?: boolean | undefined
}
