import type { GraphOptions, ItemsOptions, RequestOptions, WriteOptions } from './options.js'
import type { Resource, Selector } from './resource.js'
import type { Joined } from './typing/description.js'
import type { Checked, InputFor, Selected, TargetOf } from './typing/links.js'
import type { ItemOf, PageOf, PartOf } from './typing/parts.js'
import type { AnswerTo, BodyOf, Replacement, SubmitArguments, WriteOf } from './typing/writes.js'

/**
 * A lazy, reusable address. It sends nothing until it is asked to get or write.
 *
 * `T` is a type that `hypernav types` wrote, such as `BookResource`. `Via` is inferred by `follow`: the links
 * that lead here, which say what a write takes.
 */
export interface Ref<out T = unknown, out Via = unknown> {
  /** The target of a link of this resource. */
  follow<const S extends Selector>(
    selector: Checked<T, S>,
    ...input: InputFor<Selected<T, S>>
  ): Ref<TargetOf<Selected<T, S>>, Selected<T, S>>
  /** A part of the document, by JSON Pointer. */
  at<Pointer extends string>(pointer: Pointer): Ref<PartOf<T, Pointer>>
  /** Gets the resource, through the cache. It fetches no references, and never sends a link's write. */
  get(options?: RequestOptions): Promise<Resource<T>>
  /** Gets the resource with its references replaced by their targets, and validates that graph. */
  graph(options?: GraphOptions & { readonly depth?: undefined }): Promise<Resource<Joined<T>>>
  /** With a `depth`, any reference may or may not be joined, so the result is untyped. */
  graph(options?: GraphOptions): Promise<Resource>
  /** This page and each `next` one. It stops at a page that it has seen. */
  pages(options?: RequestOptions): AsyncGenerator<Resource<PageOf<T>>, void, undefined>
  /** The targets of every page's `item` links, or else the elements of its array. */
  items<Embedded extends boolean | undefined = false>(
    options?: ItemsOptions & { readonly embedded?: Embedded },
  ): AsyncGenerator<Resource<ItemOf<T, Embedded>>, void, undefined>
  /** Sends a body with the link's method, or POST. */
  submit(
    ...request: SubmitArguments<WriteOf<T, Via, 'submit'>, WriteOptions>
  ): Promise<Resource<AnswerTo<WriteOf<T, Via, 'submit'>>>>
  /** A body may leave out what is `readOnly`. */
  put(
    body: Replacement<T, WriteOf<T, Via, 'PUT'>>,
    options?: WriteOptions,
  ): Promise<Resource<AnswerTo<WriteOf<T, Via, 'PUT'>>>>
  put(
    body: BodyOf<WriteOf<T, Via, 'PUT'>>,
    options?: WriteOptions,
  ): Promise<Resource<AnswerTo<WriteOf<T, Via, 'PUT'>>>>
  /** Unless the link says otherwise, an array goes as a JSON Patch and anything else as a merge patch. */
  patch(
    body: BodyOf<WriteOf<T, Via, 'PATCH'>>,
    options?: WriteOptions,
  ): Promise<Resource<AnswerTo<WriteOf<T, Via, 'PATCH'>>>>
  delete(options?: RequestOptions): Promise<Resource<AnswerTo<WriteOf<T, Via, 'DELETE'>>>>
}

/**
 * `Special`, unless `T` is `any`. That is what `T` becomes when the compiler compares a function with an overloaded
 * one, so a stand-in for `go` that gives a plain Ref fits all its overloads.
 */
export type RefOr<T, Special> = unknown extends T ? Ref : Special
