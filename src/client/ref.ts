import type { LinkInput } from '../links/link.js'
import type { GraphOptions, ItemsOptions, RequestOptions, WriteOptions } from './options.js'
import type { Resource, Selector } from './resource.js'

/** A lazy, reusable address. It sends nothing until it is asked to get or write. */
export interface Ref {
  /** The target of a link of this resource. */
  follow(selector: Selector, input?: LinkInput): Ref
  /** A part of the document, by JSON Pointer. */
  at(pointer: string): Ref
  /** Gets the resource, through the cache. It fetches no references, and never sends a link's write. */
  get(options?: RequestOptions): Promise<Resource>
  /** Gets the resource with its references replaced by their targets, and validates that graph. */
  graph(options?: GraphOptions): Promise<Resource>
  /** This page and each `next` one. It stops at a page that it has seen. */
  pages(options?: RequestOptions): AsyncGenerator<Resource, void, undefined>
  /** The targets of every page's `item` links, or else the elements of its array. */
  items(options?: ItemsOptions): AsyncGenerator<Resource, void, undefined>
  /** Sends a body with the link's method, or POST. */
  submit(body?: unknown, options?: WriteOptions): Promise<Resource>
  put(body: unknown, options?: WriteOptions): Promise<Resource>
  /** Unless the link says otherwise, an array goes as a JSON Patch and anything else as a merge patch. */
  patch(body: unknown, options?: WriteOptions): Promise<Resource>
  delete(options?: RequestOptions): Promise<Resource>
}
