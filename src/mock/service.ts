import { describeIssues, SchemaError } from '../errors.js'
import { hasScheme } from '../json/uri.js'
import { isString } from '../json/value.js'
import { linkMapOf } from '../links/collect-links.js'
import type { LinkDescription } from '../links/link-description.js'
import { acceptBody, bodyOf, checkUrl, errorsOf, mediaTypeOf } from './answers/input.js'
import { presentList, presentRecord } from './answers/present.js'
import { notAllowed, notFound, Problem } from './answers/problem.js'
import { checkConditions, etagOf, type Reply, toResponse } from './answers/reply.js'
import { performWrite } from './answers/write.js'
import { Addresses } from './data/addresses.js'
import { cannotGenerate, Generator } from './data/generator.js'
import { Keys } from './data/keys.js'
import { type MockOptions, type Settings, toSettings } from './options.js'
import { findOperations } from './routes/find-operations.js'
import { type Address, Router } from './routes/router.js'
import { type Library, openLibrary } from './schemas/library.js'
import { outlineOf } from './schemas/outline.js'
import { type Fixture, fixtureAt, plantFixtures, readFixtures } from './state/fixtures.js'
import { World } from './state/world.js'

/** A mock API as a function from requests to responses, whatever carries those. */
export class MockService {
  readonly baseUrl: string
  readonly #documents: Library['documents']
  readonly #generator: Generator
  readonly #fixtures: readonly Fixture[]
  /** The entry point has relative links, which lead below `baseUrl` only from a URL that ends in a slash. */
  readonly #entryNeedsSlash: boolean
  #world: World

  private constructor(
    readonly router: Router,
    { documents, entry }: Library,
    { baseUrl, fixtures, seed }: Settings,
  ) {
    this.baseUrl = baseUrl
    this.#documents = documents
    this.#entryNeedsSlash = linkMapOf(entry).descriptions.some(hasRelativePath)
    this.#generator = new Generator(seed, new Keys(router))
    this.#fixtures = readFixtures(fixtures, router)
    this.#world = this.#newWorld()
    this.#checkEntry()
  }

  static async create(schema: unknown, options: MockOptions): Promise<MockService> {
    const settings = toSettings(options)
    const library = await openLibrary(schema, settings)
    const operations = await findOperations(library, settings.baseUrl)
    return new MockService(new Router(operations, settings.baseUrl), library, settings)
  }

  reset(): void {
    this.#world = this.#newWorld()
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
    const address = this.router.match(url)
    if (address === undefined) throw notFound(`No link leads to ${new URL(url).pathname}.`)
    const { route } = address
    if (method === 'OPTIONS') return { headers: { allow: route.methods.join(', ') } }
    const operations = route.operationsFor(method)
    if (operations.length === 0) throw notAllowed(method, route.methods)
    if (operations.every(({ fault }) => fault !== undefined)) throw operations[0]?.fault
    if (withoutQuery(url) === this.baseUrl && method === 'GET' && this.#entryNeedsSlash)
      return { status: 307, headers: { location: `${this.baseUrl}/${new URL(url).search}` } }
    checkUrl(operations, address)
    if (method === 'GET') return conditional(request, checked(this.#read(address, url)))
    return this.#write(request, address, await bodyOf(request))
  }

  /** Nothing here is awaited, so that of two writes with one ETag only the first succeeds. */
  #write(request: Request, address: Address, sent: unknown): Reply {
    const { url, method } = request
    const { route } = address
    if (request.headers.has('if-match') || request.headers.has('if-none-match'))
      checkConditions(request, this.#etagAt(address, url))
    const [operation, body] = acceptBody(route.operationsFor(method), sent, mediaTypeOf(request))
    const fixture = route.view === undefined ? fixtureAt(address, this.#fixtures) : undefined
    if (fixture !== undefined) return { body: fixture.body, schema: operation.answer }
    const reply = checked(performWrite(this.#world, { address, operation, body, url }))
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

  #read(address: Address, url: string): Reply {
    const world = this.#world
    const { schema, layout } = address.route
    const shelf = world.shelfOf(address)
    const fixture = shelf.table.revision === 0 ? fixtureAt(address, this.#fixtures) : undefined
    if (fixture !== undefined) return { body: fixture.body, schema }
    if (layout?.list !== undefined) return { body: presentList(world, shelf, address, layout, url), schema }
    return { body: presentRecord(world, shelf, world.existing(address, shelf), schema), schema }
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

  #etagAt(address: Address, url: string): string | undefined {
    try {
      return etagOf(this.#read(address, url).body)
    } catch (error) {
      if (error instanceof Problem) return undefined
      throw error
    }
  }

  #newWorld(): World {
    const world = new World(this.router, this.#generator, new Addresses(this.router, this.#generator))
    plantFixtures(world, this.#fixtures)
    return world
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
  if (schema === undefined || outlineOf(schema).accepts(body)) return reply
  throw cannotGenerate(outlineOf(schema), `${describeIssues(errorsOf(schema, body))}\n`)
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
