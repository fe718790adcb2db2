import type { Issue } from '../errors.js'
import type { Link } from '../links/link.js'
import type { LinkQuery, RequestOptions, WriteOptions } from './options.js'
import type { Ref } from './ref.js'
import type { DataOf } from './typing/description.js'
import type { Checked, InputFor, Selected, TargetOf } from './typing/links.js'
import type { PartOf } from './typing/parts.js'
import type { AnswerTo, BodyOf, Replacement, WriteOf } from './typing/writes.js'

/** A rel, a query, or one of the resource's own links. */
export type Selector = string | LinkQuery | Link

/**
 * An immutable snapshot of a response, or of a part of one.
 *
 * `T` is a type that `hypernav types` wrote, such as `BookResource`.
 */
export interface Resource<out T = unknown> {
  /** The URL of the document, after redirects. For a 201, that of the created resource. */
  readonly url: string
  /** Where in the document this resource is; empty for the whole. */
  readonly pointer: string
  readonly status: number
  readonly headers: Headers
  /** Deeply frozen; undefined for an empty body. Integers beyond 2^53 are `bigint`. */
  readonly data: DataOf<T>
  /** The URIs of the schemas that describe the resource. */
  readonly schemas: readonly string[]
  readonly valid: boolean
  readonly errors: readonly Issue[]
  readonly warnings: readonly Issue[]
  /** The body was not transferred: it was fresh in the cache, or the server answered 304. */
  readonly fromCache: boolean
  /** The links whose context is this resource: its schemas' in document order, then the `Link` header's, then its body's. */
  links(selector?: Selector): Link[]
  /** One link. Throws a LinkError if there is none, or if those that match lead to different targets. */
  link(selector: Selector): Link
  /** The target of a link. For one that no schema describes, pass `link(rel)`. */
  follow<const S extends Selector>(
    selector: Checked<T, S>,
    ...input: InputFor<Selected<T, S>>
  ): Ref<TargetOf<Selected<T, S>>, Selected<T, S>>
  /** A Ref for each link that matches. */
  followAll<const S extends Selector>(
    selector: Checked<T, S>,
  ): Ref<TargetOf<Selected<T, S>>, Selected<T, S>>[]
  /** A part of this resource, by JSON Pointer. It makes no request. */
  at<Pointer extends string>(pointer: Pointer): Resource<PartOf<T, Pointer>>
  /** A body may leave out what is `readOnly`. */
  put(
    body: Replacement<T, WriteOf<T, unknown, 'PUT'>>,
    options?: WriteOptions,
  ): Promise<Resource<AnswerTo<WriteOf<T, unknown, 'PUT'>>>>
  /** Replaces the resource. Like `patch` and `delete`, it sends `If-Match` if there is a strong ETag. */
  put(
    body: BodyOf<WriteOf<T, unknown, 'PUT'>>,
    options?: WriteOptions,
  ): Promise<Resource<AnswerTo<WriteOf<T, unknown, 'PUT'>>>>
  patch(
    body: BodyOf<WriteOf<T, unknown, 'PATCH'>>,
    options?: WriteOptions,
  ): Promise<Resource<AnswerTo<WriteOf<T, unknown, 'PATCH'>>>>
  delete(options?: RequestOptions): Promise<Resource<AnswerTo<WriteOf<T, unknown, 'DELETE'>>>>
}
