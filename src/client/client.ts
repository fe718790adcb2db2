import { HttpClient } from '../http/http-client.js'
import { resolveUrl } from '../http/url.js'
import { ApiStore } from './api/api-store.js'
import type { Evaluations } from './documents/evaluations.js'
import type { ExactRef } from './exact-ref.js'
import { LazyRef } from './lazy-ref.js'
import type { MistypedRef } from './mistyped-ref.js'
import { Navigator } from './navigation/navigator.js'
import type { ClientOptions, GoOptions } from './options.js'
import type { Ref, RefOr } from './ref.js'
import { SchemaStore } from './schemas/schema-store.js'
import type { ClientServices } from './services.js'
import { resolveClientSettings } from './settings.js'
import type { IfData, WithoutInstance } from './typing/description.js'
import type { IfExact } from './typing/exact.js'

/** Navigates APIs. It has its own cache, schemas and connections; two clients share nothing. */
export class Client {
  /** @internal */
  readonly services: ClientServices

  /** @internal */
  constructor(options: ClientOptions) {
    const http = new HttpClient<Evaluations>(options)
    const settings = resolveClientSettings(options, http.baseUrl)
    const schemas = new SchemaStore(options, http)
    const apis = new ApiStore(options.api, schemas, { apiRoot: settings.apiRoot, baseUrl: http.baseUrl })
    const navigator = new Navigator(
      { http, schemas, apis, settings },
      (resource) => new LazyRef(this.services, { kind: 'resource', resource }),
    )
    this.services = { settings, http, schemas, apis, navigator }
  }

  /** The resource at a URL. `T` is from `hypernav types --exact`, such as `BookResource`. */
  go<T = unknown>(this: IfExact<T>, url: string | URL, options?: GoOptions): RefOr<T, ExactRef<T>>
  /** @deprecated `T` is a type of data, which leaves navigation untyped. Write `go<BookResource>`, not `go<Book>`. */
  go<T = unknown>(this: IfData<T>, url: string | URL, options?: GoOptions): RefOr<T, MistypedRef & Ref<T>>
  /**
   * The resource at a URL, which may be relative to `baseUrl` and may have a fragment.
   * `T`, from `hypernav types`, says what is there, and types all navigation from it.
   */
  go<T = unknown>(url: string | URL, options?: GoOptions): Ref<T>
  // The type argument is taken on trust: what is checked at run time is the schema, not the type that was made from it.
  go(url: string | URL, options?: GoOptions): Ref {
    return new LazyRef(this.services, { kind: 'url', url: String(url), schema: options?.schema })
  }

  /** A schema's own links. `T` is from `hypernav types --exact`. */
  fromSchema<T = unknown>(
    this: IfExact<T>,
    schema: string | URL | object,
  ): RefOr<T, ExactRef<WithoutInstance<T>>>
  /** @deprecated `T` is a type of data, which leaves navigation untyped. Write `BookResource`, not `Book`. */
  fromSchema<T = unknown>(
    this: IfData<T>,
    schema: string | URL | object,
  ): RefOr<T, MistypedRef & Ref<WithoutInstance<T>>>
  /** A schema's own links, with no instance: all their variables come from input. */
  fromSchema<T = unknown>(schema: string | URL | object): Ref<WithoutInstance<T>>
  fromSchema(schema: string | URL | object): Ref {
    return new LazyRef(this.services, { kind: 'schema', schema })
  }

  /** A WHATWG `fetch` through the same cache, credentials and limits. It does no schema work. */
  readonly fetch = (input: string | URL | Request, init?: RequestInit): Promise<Response> =>
    this.services.http.fetch(input, init)

  /** Forgets what is cached for one URL, or for all; schemas too. */
  invalidate(url?: string | URL): void {
    const { http, schemas } = this.services
    http.invalidate(url)
    schemas.invalidate(url === undefined ? undefined : resolveUrl(String(url), http.baseUrl))
  }

  /** Closes idle connections at once. Optional: an idle client never keeps the process alive. */
  close(): Promise<void> {
    return this.services.http.close()
  }
}

/**
 * Makes a client.
 *
 * @example
 * const client = createClient({ baseUrl: 'https://shop.example' })
 * const author = await client.go('/').follow('book', { id: 7 }).follow('author').get()
 */
export function createClient(options: ClientOptions = {}): Client {
  return new Client(options)
}
