import type { LinkInput } from '../links/link.js'
import type { ItemsOptions, RequestOptions } from './options.js'
import type { Ref } from './ref.js'
import type { Resource, Selector } from './resource.js'

/** Data of which nothing is known. The compiler prints `Why` when a property of it is read. */
// biome-ignore lint/suspicious/noEmptyInterface: an alias of `{}` would be printed without its argument.
export interface UntypedData<_Why extends string> {}

/** What `go<Book>()` adds to its untyped Ref, so that reading the data tells the user to write `go<BookResource>()`. */
export interface MistypedRef {
  follow(selector: Selector, input?: LinkInput): MistypedRef & Ref
  get(options?: RequestOptions): Promise<MistypedResource & Resource>
  pages(options?: RequestOptions): AsyncGenerator<MistypedResource & Resource, void, undefined>
  items(options?: ItemsOptions): AsyncGenerator<MistypedResource & Resource, void, undefined>
}

/** The same for a Resource. */
export interface MistypedResource extends Pick<MistypedRef, 'follow'> {
  readonly data: UntypedData<'go<T>() takes a type that ends in Resource: write go<BookResource>, not go<Book>'>
}
