import type { Issue } from '../errors.js'
import type { Link, LinkInput } from '../links/link.js'
import type { LinkQuery, RequestOptions, WriteOptions } from './options.js'
import type { Ref } from './ref.js'

/** A rel, a query, or one of the resource's own links. */
export type Selector = string | LinkQuery | Link

/** An immutable snapshot of a response, or of a part of one. */
export interface Resource {
  /** The URL of the document, after redirects. For a 201, that of the created resource. */
  readonly url: string
  /** Where in the document this resource is; empty for the whole. */
  readonly pointer: string
  readonly status: number
  readonly headers: Headers
  /** Deeply frozen; undefined for an empty body. Integers beyond 2^53 are `bigint`. */
  readonly data: unknown
  /** The URIs of the schemas that describe the resource. */
  readonly schemas: readonly string[]
  readonly valid: boolean
  readonly errors: readonly Issue[]
  readonly warnings: readonly Issue[]
  /** The body was not transferred: it was fresh in the cache, or the server answered 304. */
  readonly fromCache: boolean
  /** The links whose context is this resource: its schemas' in document order, then the `Link` header's. */
  links(selector?: Selector): Link[]
  /** One link. Throws a LinkError if there is none, or if those that match lead to different targets. */
  link(selector: Selector): Link
  follow(selector: Selector, input?: LinkInput): Ref
  /** A Ref for each link that matches. */
  followAll(selector: Selector): Ref[]
  /** A part of this resource, by JSON Pointer. It makes no request. */
  at(pointer: string): Resource
  /** Replaces the resource. Like `patch` and `delete`, it sends `If-Match` if there is a strong ETag. */
  put(body: unknown, options?: WriteOptions): Promise<Resource>
  patch(body: unknown, options?: WriteOptions): Promise<Resource>
  delete(options?: RequestOptions): Promise<Resource>
}
