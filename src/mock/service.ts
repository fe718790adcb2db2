import { oneLine, SchemaError } from '../errors.js'
import { openServedSchemas, type ServedSchemas } from '../files/mirror/served-schemas.js'
import { hasScheme, withoutQueryOrFragment } from '../json/uri.js'
import { isString } from '../json/value.js'
import type { Contract, LinkDescription } from '../links/link-description.js'
import { descriptionsIn } from '../model/instance-links.js'
import { refusalByContract, statusByContract, successByContract } from './answers/contract-answers.js'
import { bodyByContract, checkHeaders } from './answers/contract-input.js'
import { acceptBody, bodyOf, checkUrl, mediaTypeOf } from './answers/input.js'
import { presentList, presentRecord } from './answers/present.js'
import { checkConditions, etagOf, type Reply, requireValid, toResponse, withEtag } from './answers/reply.js'
import { performWrite } from './answers/write.js'
import { DataGenerator } from './data/generator.js'
import { KeyProperties } from './data/key-properties.js'
import { type MockOptions, type MockSettings, toSettings } from './options.js'
import { findEndpoints, type MockEndpoint } from './routes/mock-endpoints.js'
import { notAllowed, notFound, Problem } from './routes/problem.js'
import { type MatchedUrl, type RoutedUrl, Router } from './routes/router.js'
import { type Fixture, fixtureAt, readFixtures, storeFixtures } from './state/fixtures.js'
import { lookUp } from './state/lookup.js'
import { MockStore } from './state/mock-store.js'
import { RecordMaker } from './state/record-maker.js'

/** A mock API as a function from requests to responses, whatever carries those. */
export class MockService {
  readonly baseUrl: string
  readonly #documents: ServedSchemas['documents']
  readonly #maker: RecordMaker
  readonly #fixtures: readonly Fixture[]
  /** The entry point has relative links, which lead below `baseUrl` only from a URL that ends in a slash. */
  readonly #entryNeedsSlash: boolean
  #store: MockStore

  private constructor(
    readonly router: Router,
    { documents, entry }: ServedSchemas,
    { baseUrl, fixtures, seed }: MockSettings,
  ) {
    this.baseUrl = baseUrl
    this.#documents = documents
    this.#entryNeedsSlash = entry !== undefined && descriptionsIn(entry).some(hasRelativePath)
    this.#maker = new RecordMaker(router, new DataGenerator(seed, new KeyProperties(router)))
    this.#fixtures = readFixtures(fixtures, router)
    this.#store = this.#newStore()
    if (entry !== undefined) this.#checkEntry()
  }

  static async create(schema: unknown, options: MockOptions): Promise<MockService> {
    const settings = toSettings(options)
    const served = await openServedSchemas(schema, settings)
    const endpoints = await findEndpoints(served, settings.baseUrl)
    return new MockService(new Router(endpoints, settings.baseUrl), served, settings)
  }

  reset(): void {
    this.#store = this.#newStore()
  }

  isSchema(url: string): boolean {
    return this.#documents.has(withoutQueryOrFragment(url))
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
      const headers = { 'cache-control': 'max-age=60' }
      const body = this.#documents.get(withoutQueryOrFragment(url))
      return withEtag(request, { body, mediaType: 'application/schema+json', headers })
    }
    // A HEAD is answered as a GET, unless the URL has only a HEAD.
    const usual = this.router.match(url, method)
    const target = usual?.matches.length === 0 ? this.router.match(url, request.method) : usual
    if (target === undefined) throw notFound(`No link leads to ${new URL(url).pathname}.`)
    const { route } = target
    const endpoints = target.matches.map(({ endpoint }) => endpoint)
    if (endpoints.length === 0 && method === 'OPTIONS')
      return { headers: { allow: route.methods.join(', ') } }
    if (endpoints.length === 0) throw notAllowed(method, route.methods)
    if (endpoints.every(({ schemaError }) => schemaError !== undefined)) throw endpoints[0]?.schemaError
    if (withoutQueryOrFragment(url) === this.baseUrl && method === 'GET' && this.#entryNeedsSlash)
      return { status: 307, headers: { location: `${this.baseUrl}/${new URL(url).search}` } }
    const [first] = endpoints
    const contract = first?.operation.link.contract
    if (first && contract) return this.#replyByContract(request, target, first, contract)
    checkUrl(target)
    if (method === 'GET') return withEtag(request, requireValid(this.#read(target, url)))
    const sent = await bodyOf(request)
    return this.#write(request, target, () => acceptBody(endpoints, sent, mediaTypeOf(request)))
  }

  async #replyByContract(
    request: Request,
    target: MatchedUrl,
    endpoint: MockEndpoint,
    contract: Contract,
  ): Promise<Reply> {
    const { operation } = endpoint
    const fitted = (reply: Reply): Promise<Reply> =>
      successByContract(this.#store, request, target, contract, reply)
    try {
      checkUrl(target)
      await checkHeaders(endpoint, request)
      if (operation.method === 'GET' || operation.method === 'HEAD') {
        const reply = withEtag(request, this.#read(target, request.url))
        return reply.status === 304 ? { ...reply, schema: undefined } : await fitted(reply)
      }
      const body = await bodyByContract(request, contract)
      return await fitted(this.#write(request, target, () => [endpoint, body]))
    } catch (error) {
      if (!(error instanceof Problem)) throw error
      const problem = error.withStatus(statusByContract(error, contract))
      const reply = await refusalByContract(this.#store, operation, problem)
      if (reply === undefined) throw problem
      return reply
    }
  }

  /** Nothing here is awaited, so that of two writes with one ETag only the first succeeds. */
  #write(request: Request, asked: RoutedUrl, accept: () => [MockEndpoint, unknown]): Reply {
    const { url, method } = request
    const meant = ['PUT', 'PATCH', 'DELETE'].includes(method) ? lookUp(this.#store, asked) : undefined
    const target = meant !== undefined && meant.route.schema === asked.route.schema ? meant : asked
    const { route } = target
    // A read makes up a record for any key, so `If-None-Match: *` would always fail if it were judged by a read.
    const asksIfExists = ['if-match', 'if-none-match'].some((name) => request.headers.get(name) === '*')
    const isNew = asksIfExists && !this.#store.has(target)
    if (request.headers.has('if-match') || request.headers.has('if-none-match'))
      checkConditions(request, isNew ? undefined : this.#etagAt(target, url))
    const [endpoint, body] = accept()
    const fixture = route.readEndpoint === undefined ? fixtureAt(target, this.#fixtures) : undefined
    if (fixture !== undefined) return { body: fixture.body, schema: endpoint.answer }
    const reply = requireValid(performWrite(this.#store, { target, endpoint, body, url, isNew }))
    const location = reply.headers?.location
    const subject = location === undefined ? target : this.router.match(location)
    const isRepresentation =
      method !== 'DELETE' && reply.body !== undefined && reply.schema === subject?.route.schema
    if (!isRepresentation) return reply
    const headers = { ...reply.headers, etag: etagOf(reply.body), 'content-location': location ?? url }
    return { ...reply, headers }
  }

  #read(target: RoutedUrl, url: string): Reply {
    const store = this.#store
    const { schema, layout } = target.route
    const view = store.viewAt(target)
    const fixture = view.table.isWritten ? undefined : fixtureAt(target, this.#fixtures)
    if (fixture !== undefined) return { body: fixture.body, schema }
    if (layout?.list !== undefined) return { body: presentList(store, view, target, layout, url), schema }
    const meant = lookUp(store, target) ?? target
    const meantView = store.viewAt(meant)
    return { body: presentRecord(store, meantView, store.existing(meant, meantView), schema), schema }
  }

  /** Every client starts at the entry point, so a fault there is reported at once. Other routes fail when they are used. */
  #checkEntry(): void {
    const target = this.router.match(this.baseUrl)
    try {
      if (target !== undefined) requireValid(this.#read(target, this.baseUrl))
    } catch (cause) {
      if (!(cause instanceof SchemaError)) throw cause
      const { code, message: advice, schemaLocation } = cause
      throw new SchemaError(code, 'The entry point "/" cannot be answered', { advice, schemaLocation, cause })
    }
  }

  #etagAt(target: RoutedUrl, url: string): string | undefined {
    try {
      return etagOf(this.#read(target, url).body)
    } catch (error) {
      if (error instanceof Problem) return undefined
      throw error
    }
  }

  #newStore(): MockStore {
    const store = new MockStore(this.router, this.#maker)
    storeFixtures(store, this.#fixtures)
    return store
  }
}

function hasRelativePath({ href }: LinkDescription): boolean {
  const [start] = href.parts
  return isString(start) && /^[\w.]/.test(start) && !hasScheme(start)
}

function toProblemResponse(error: unknown): Response {
  if (error instanceof Problem) return error.toResponse()
  if (!(error instanceof SchemaError)) throw error
  return new Problem(500, oneLine(error)).toResponse()
}
