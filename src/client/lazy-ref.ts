import { isObject } from '../json/value.js'
import type { LinkInput } from '../links/link.js'
import type { Address } from './navigation/address.js'
import { toCall } from './navigation/call.js'
import { asResource } from './navigation/navigator.js'
import type { GraphOptions, ItemsOptions, RequestOptions, WriteOptions } from './options.js'
import type { Ref } from './ref.js'
import type { Resource, Selector } from './resource.js'
import type { ClientServices } from './services.js'
import type { WriteCall } from './writes/write.js'

/**
 * The implementation of Ref: an address, and the client that can reach it. Graphs, paging and writes are loaded
 * on demand, since many web pages only ever `get`.
 */
export class LazyRef implements Ref {
  readonly #services: ClientServices
  readonly #address: Address

  constructor(services: ClientServices, address: Address) {
    this.#services = services
    this.#address = address
  }

  static addressOf(ref: LazyRef): Address {
    return ref.#address
  }

  follow(selector: Selector, input?: LinkInput): Ref {
    // A copy, so that a loop which reuses its input object does not change the Refs it has made.
    const copy = isObject(input) ? { ...input } : input
    return new LazyRef(this.#services, { kind: 'follow', from: this.#address, selector, input: copy })
  }

  at(pointer: string): Ref {
    return new LazyRef(this.#services, { kind: 'at', from: this.#address, pointer })
  }

  async get(options?: RequestOptions): Promise<Resource> {
    return asResource(await this.#services.navigator.reach(this.#address, toCall(options)))
  }

  async graph(options?: GraphOptions): Promise<Resource> {
    const { graph } = await import('./graph/graph.js')
    return graph(this.#services, this.#address, options)
  }

  async *pages(options?: RequestOptions): AsyncGenerator<Resource, void, undefined> {
    const { pages } = await import('./paging/paging.js')
    yield* pages(this.#services, this.#address, options)
  }

  async *items(options?: ItemsOptions): AsyncGenerator<Resource, void, undefined> {
    const { items } = await import('./paging/paging.js')
    yield* items(this.#services, this.#address, options)
  }

  submit(body?: unknown, options?: WriteOptions): Promise<Resource> {
    return this.#write({ intent: 'submit', body, options })
  }

  put(body: unknown, options?: WriteOptions): Promise<Resource> {
    return this.#write({ intent: 'PUT', body, options })
  }

  patch(body: unknown, options?: WriteOptions): Promise<Resource> {
    return this.#write({ intent: 'PATCH', body, options })
  }

  delete(options?: RequestOptions): Promise<Resource> {
    return this.#write({ intent: 'DELETE', body: undefined, options })
  }

  async #write(write: WriteCall): Promise<Resource> {
    const { writeTo } = await import('./writes/write.js')
    return writeTo(this.#services, this.#address, write)
  }
}
