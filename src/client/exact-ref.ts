import type { GraphOptions, ItemsOptions, RequestOptions, WriteOptions } from './options.js'
import type { Ref } from './ref.js'
import type { Resource, Selector } from './resource.js'
import type { Joined } from './typing/description.js'
import type { ExactAnswer, IfAllowed, KnownVia, PatchBody, PutBody } from './typing/exact.js'
import type { Checked, InputFor, Selected, TargetOf } from './typing/links.js'
import type { ItemOf, PageOf, PartOf } from './typing/parts.js'
import type { SubmitArguments, WriteOf } from './typing/writes.js'

// Nobody can call the overloads with `this: never`. They fit any signature, so the compiler sees at once that an
// ExactRef is a Ref. Without them it compares all the types that can be reached, and gives up after millions.

/**
 * The `Ref` of a type that `hypernav types --exact` wrote. It is the same object, but a wrong patch or a method that
 * is known not to be allowed does not compile.
 */
export interface ExactRef<T = unknown, Via = unknown> extends Ref<T, Via> {
  follow(this: never): never
  follow<const S extends Selector>(
    selector: Checked<T, S>,
    ...input: InputFor<Selected<T, S>>
  ): ExactRef<TargetOf<Selected<T, S>>, Selected<T, S>>
  at(this: never): never
  at<Pointer extends string>(pointer: Pointer): ExactRef<PartOf<T, Pointer>>
  get(this: IfAllowed<T, Via, 'GET'>, options?: RequestOptions): Promise<ExactResource<T, KnownVia<Via>>>
  graph(
    this: IfAllowed<T, Via, 'GET'>,
    options?: GraphOptions & { readonly depth?: undefined },
  ): Promise<ExactResource<Joined<T>, KnownVia<Via>>>
  graph(this: IfAllowed<T, Via, 'GET'>, options?: GraphOptions): Promise<Resource>
  pages(
    this: IfAllowed<T, Via, 'GET'>,
    options?: RequestOptions,
  ): AsyncGenerator<ExactResource<PageOf<T>>, void, undefined>
  items<Embedded extends boolean | undefined = false>(
    this: IfAllowed<T, Via, 'GET'>,
    options?: ItemsOptions & { readonly embedded?: Embedded },
  ): AsyncGenerator<ExactResource<ItemOf<T, Embedded>>, void, undefined>
  submit(
    this: IfAllowed<T, Via, 'submit'>,
    ...request: SubmitArguments<WriteOf<T, Via, 'submit'>, WriteOptions>
  ): Promise<ExactResource<ExactAnswer<T, Via, 'submit'>>>
  put(this: never): never
  put(
    this: IfAllowed<T, Via, 'PUT'>,
    body: PutBody<T, Via>,
    options?: WriteOptions,
  ): Promise<ExactResource<ExactAnswer<T, Via, 'PUT'>>>
  patch(this: never): never
  patch(
    this: IfAllowed<T, Via, 'PATCH'>,
    body: PatchBody<T, Via>,
    options?: WriteOptions,
  ): Promise<ExactResource<ExactAnswer<T, Via, 'PATCH'>>>
  delete(this: never, options: never): never
  delete(
    this: IfAllowed<T, Via, 'DELETE'>,
    options?: RequestOptions,
  ): Promise<ExactResource<ExactAnswer<T, Via, 'DELETE'>>>
}

/** The `Resource` that an `ExactRef` gives. `Via` is as for a Ref. */
export interface ExactResource<T = unknown, Via = unknown> extends Resource<T> {
  follow: ExactRef<T>['follow']
  followAll(this: never): never
  followAll<const S extends Selector>(
    selector: Checked<T, S>,
  ): ExactRef<TargetOf<Selected<T, S>>, Selected<T, S>>[]
  at(this: never): never
  at<Pointer extends string>(pointer: Pointer): ExactResource<PartOf<T, Pointer>>
  put: ExactRef<T, Via>['put']
  patch: ExactRef<T, Via>['patch']
  delete: ExactRef<T, Via>['delete']
}
