import { describeIssues, SchemaError } from '../errors.js'
import { type Library, openLibrary } from '../files/mirror/library.js'
import { hasScheme } from '../json/uri.js'
import { isString } from '../json/value.js'
import type { LinkDescription } from '../links/link-description.js'
import { descriptionsIn } from '../model/instance-links.js'
import { acceptBody, bodyOf, checkUrl, mediaTypeOf } from './answers/input.js'
import { presentList, presentRecord } from './answers/present.js'
import { checkConditions, etagOf, type Reply, toResponse } from './answers/reply.js'
import { performWrite } from './answers/write.js'
import { cannotGenerate, Generator } from './data/generator.js'
import { Keys } from './data/keys.js'
import { UrlFiller } from './data/url-filler.js'
import { type MockOptions, type MockSettings, toSettings } from './options.js'
import { findEndpoints } from './routes/mock-endpoints.js'
import { notAllowed, notFound, Problem } from './routes/problem.js'
import { type MatchedUrl, type RoutedUrl, Router } from './routes/router.js'
import { type Fixture, fixtureAt, plantFixtures, readFixtures } from './state/fixtures.js'
import { MockStore } from './state/mock-store.js'

/** A mock API as a function from requests to responses, whatever carries those. */
export class MockService {
  readonly baseUrl: string
  readonly #documents: Library['documents']
  readonly #generator: Generator
  readonly #fixtures: readonly Fixture[]
  /** The entry point has relative links, which lead below `baseUrl` only from a URL that ends in a slash. */
  readonly #entryNeedsSlash: boolean
  #store: MockStore

  private constructor(
    readonly router: Router,
    { documents, entry }: Library,
    { baseUrl, fixtures, seed }: MockSettings,
  ) {
    this.baseUrl = baseUrl
    this.#documents = documents
    this.#entryNeedsSlash = descriptionsIn(entry).some(hasRelativePath)
    this.#generator = new Generator(seed, new Keys(router))
    this.#fixtures = readFixtures(fixtures, router)
    this.#store = this.#newStore()
    this.#checkEntry()
  }

  static async create(schema: unknown, options: MockOptions): Promise<MockService> {
    const settings = toSettings(options)
    const library = await openLibrary(schema, settings)
    const endpoints = await findEndpoints(library, settings.baseUrl)
    return new MockService(new Router(endpoints, settings.baseUrl), library, settings)
  }

  reset(): void {
    this.#store = this.#newStore()
  }

  isSchema(url: string): boolean {
    return this.#documents.has(withoutQuery(url))
  }

  async answer(request: Request): Promise<Response> {
    const response = await this.#reply(request).then(toResponse, toProblemResponse)
    return request.method === 'HEAD' ? new Response(null, response) : response
  }

  async #reply(request: Request): Promise<Reply> {
    const { url } = request
    const method = request.method === 'HEAD' ? 'GET' : request.method
    if (this.isSchema(url)) {
      if (method !== 'GET') throw notAllowed(method, ['GET', 'HEAD'])
      const headers = { 'content-type': 'application/schema+json', 'cache-control': 'max-age=60' }
      return conditional(request, { body: this.#documents.get(withoutQuery(url)), headers })
    }
    const address = this.router.match(url, method)
    if (address === undefined) throw notFound(`No link leads to ${new URL(url).pathname}.`)
    const { route } = address
    const endpoints = address.matches.map(({ endpoint }) => endpoint)
    if (endpoints.length === 0 && method === 'OPTIONS')
      return { headers: { allow: route.methods.join(', ') } }
    if (endpoints.length === 0) throw notAllowed(method, route.methods)
    if (endpoints.every(({ fault }) => fault !== undefined)) throw endpoints[0]?.fault
    if (withoutQuery(url) === this.baseUrl && method === 'GET' && this.#entryNeedsSlash)
      return { status: 307, headers: { location: `${this.baseUrl}/${new URL(url).search}` } }
    checkUrl(address)
    if (method === 'GET') return conditional(request, checked(this.#read(address, url)))
    return this.#write(request, address, await bodyOf(request))
  }

  /** Nothing here is awaited, so that of two writes with one ETag only the first succeeds. */
  #write(request: Request, address: MatchedUrl, sent: unknown): Reply {
    const { url, method } = request
    const { route } = address
    // Any key gives a record when it is read, but one that never was is not there yet.
    const isNew = request.headers.get('if-none-match') === '*' && route.isItem && !this.#store.has(address)
    if (request.headers.has('if-match') || request.headers.has('if-none-match'))
      checkConditions(request, isNew ? undefined : this.#etagAt(address, url))
    const [endpoint, body] = acceptBody(
      address.matches.map((match) => match.endpoint),
      sent,
      mediaTypeOf(request),
    )
    const fixture = route.view === undefined ? fixtureAt(address, this.#fixtures) : undefined
    if (fixture !== undefined) return { body: fixture.body, schema: endpoint.answer }
    const reply = checked(performWrite(this.#store, { address, endpoint, body, url, isNew }))
    const location = reply.headers?.location
    const subject = location === undefined ? address : this.router.match(location)
    const isRepresentation =
      method !== 'DELETE' && reply.body !== undefined && reply.schema === subject?.route.schema
    if (!isRepresentation) return reply
    return {
      ...reply,
      headers: { ...reply.headers, etag: etagOf(reply.body), 'content-location': location ?? url },
    }
  }

  #read(address: RoutedUrl, url: string): Reply {
    const store = this.#store
    const { schema, layout } = address.route
    const scoped = store.tableAt(address)
    const fixture = scoped.table.revision === 0 ? fixtureAt(address, this.#fixtures) : undefined
    if (fixture !== undefined) return { body: fixture.body, schema }
    if (layout?.list !== undefined) return { body: presentList(store, scoped, address, layout, url), schema }
    const meant = store.lookUp(address) ?? address
    const table = store.tableAt(meant)
    return { body: presentRecord(store, table, store.existing(meant, table), schema), schema }
  }

  /** Every walk starts there, so it fails the start. Any other route fails only the requests that use it. */
  #checkEntry(): void {
    const address = this.router.match(this.baseUrl)
    try {
      if (address !== undefined) checked(this.#read(address, this.baseUrl))
    } catch (cause) {
      if (!(cause instanceof SchemaError)) throw cause
      const { code, message: advice, schemaLocation } = cause
      throw new SchemaError(code, 'The entry point "/" cannot be answered', { advice, schemaLocation, cause })
    }
  }

  #etagAt(address: RoutedUrl, url: string): string | undefined {
    try {
      return etagOf(this.#read(address, url).body)
    } catch (error) {
      if (error instanceof Problem) return undefined
      throw error
    }
  }

  #newStore(): MockStore {
    const store = new MockStore(this.router, this.#generator, new UrlFiller(this.router, this.#generator))
    plantFixtures(store, this.#fixtures)
    return store
  }
}

function hasRelativePath({ href }: LinkDescription): boolean {
  const [start] = href.parts
  return isString(start) && /^[\w.]/.test(start) && !hasScheme(start)
}

function withoutQuery(url: string): string {
  return url.replace(/[?#].*/s, '')
}

/** No answer leaves the mock that breaks the schema it names. */
function checked(reply: Reply): Reply {
  const { schema, body } = reply
  if (schema === undefined || schema.accepts(body)) return reply
  throw cannotGenerate(schema, `${describeIssues(schema.errorsIn(body))}\n`)
}

function conditional(request: Request, reply: Reply): Reply {
  const headers = { ...reply.headers, etag: etagOf(reply.body) }
  return checkConditions(request, headers.etag)
    ? { status: 304, schema: reply.schema, headers }
    : { ...reply, headers }
}

function toProblemResponse(error: unknown): Response {
  if (error instanceof Problem) return error.toResponse()
  if (!(error instanceof SchemaError)) throw error
  return new Problem(500, 'Internal Server Error', error.message.replaceAll('\n', ' ')).toResponse()
}
