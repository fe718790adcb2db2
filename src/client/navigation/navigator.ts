import { LinkError, ValidationError, withRels } from '../../errors.js'
import type { HttpClient } from '../../http/http-client.js'
import { httpError } from '../../http/http-error.js'
import type { HttpResponse } from '../../http/messages.js'
import { fragmentOf } from '../../json/uri.js'
import type { ApiAnswer } from '../api/api-answer.js'
import type { ApiStore } from '../api/api-store.js'
import type { ServedApi } from '../api/served-api.js'
import type { Evaluations } from '../documents/evaluations.js'
import { Evaluator } from '../documents/evaluator.js'
import type { SchemaStore } from '../schemas/schema-store.js'
import type { ClientSettings } from '../settings.js'
import { type Address, type At, type Follow, unwind } from './address.js'
import { type Call, onTheWay } from './call.js'
import { type ResourceOrSchema, targetOfLink } from './link-target.js'
import { requestFor } from './request.js'
import { SchemaLinks } from './schema-links.js'
import { type Intent, selectLink } from './select-link.js'
import { type EvaluatedResponse, Snapshot } from './snapshot.js'
import { targetOfUrl } from './start.js'
import { expectationOfPart, type Target, wholeOf } from './target.js'
import { withEmptyVariables, withMisfitWarning } from './target-advice.js'

interface NavigatorParts {
  readonly settings: ClientSettings
  readonly http: HttpClient<Evaluations>
  readonly schemas: SchemaStore
  readonly apis: ApiStore
}

/** Takes the steps of an address: from a URL to a resource, and from its link to the next URL. */
export class Navigator {
  readonly #parts: NavigatorParts
  readonly #evaluator: Evaluator
  readonly #refTo: EvaluatedResponse['refTo']

  constructor(parts: NavigatorParts, refTo: EvaluatedResponse['refTo']) {
    this.#parts = parts
    this.#evaluator = new Evaluator(parts.schemas, parts.settings)
    this.#refTo = refTo
  }

  /** What an address leads to. Every resource on the way is checked as the validation mode says. */
  async reach(address: Address, call: Call): Promise<ResourceOrSchema> {
    const { start, steps } = unwind(address)
    const lastRequest = steps.findLast(({ kind }) => kind === 'follow')
    const callFor = (step?: Follow): Call => (step === lastRequest ? call : onTheWay(call))
    let owner: ResourceOrSchema
    if (start.kind === 'url') {
      const starting = targetOfUrl(this.#parts, start, call.signal)
      const target = starting instanceof Promise ? await starting : starting
      owner = this.checked(this.#peek(target, callFor()) ?? (await this.fetch(target, callFor())))
    } else {
      owner = start.kind === 'resource' ? start.resource : await this.#linksOfSchema(start.schema, call)
    }
    for (const step of steps) {
      if (step.kind === 'at') {
        owner = asResource(owner).at(step.pointer)
        continue
      }
      const following = this.follow(owner, step, 'GET', call)
      const target: Target = following instanceof Promise ? await following : following
      owner = this.checked(this.#peek(target, callFor(step)) ?? (await this.fetch(target, callFor(step))))
    }
    return owner
  }

  /** The request that an address ends in, without making it. */
  async locate(
    address: Exclude<Address, At>,
    intent: Intent,
    call: Call,
  ): Promise<{ target: Target; owner?: ResourceOrSchema }> {
    if (address.kind === 'url') return { target: await targetOfUrl(this.#parts, address, call.signal) }
    if (address.kind !== 'follow') throw noInstance()
    const owner = await this.reach(address.from, onTheWay(call))
    return { target: await this.follow(owner, address, intent, call), owner }
  }

  /** Chooses and expands a link. There is something to wait for only if its input schema is not loaded. */
  follow(
    owner: ResourceOrSchema,
    { selector, input }: Pick<Follow, 'selector' | 'input'>,
    intent: Intent,
    call: Call,
  ): Target | Promise<Target> {
    const fail = (error: unknown): never => {
      throw owner instanceof Snapshot ? withRels(error, owner.trail.rels) : error
    }
    try {
      const link = selectLink(owner, selector, intent, input)
      const expand = (): Target =>
        targetOfLink(this.#parts.schemas, owner, link, input, intent === 'GET' ? 'expand' : 'write')
      const { inputSchema } = link.description
      if (inputSchema === undefined || inputSchema.compiled !== undefined) return expand()
      return this.#parts.schemas.waitFor(link.load(), call.signal).then(expand).catch(fail)
    } catch (error) {
      return fail(error)
    }
  }

  /** Gets a target, and evaluates it. An invalid response is not an error yet; see `checked`. */
  async fetch(target: Target, call: Call): Promise<Snapshot> {
    try {
      const { url, inside } = target
      if (inside !== undefined && url.includes('#'))
        return await this.#partOf(inside, fragmentOf(url), target, call)
      const request = requestFor(target, 'GET', call)
      if (target.link?.description.headerSchema && this.#parts.settings.validation !== 'off') {
        // Few links have one, so pages that only read need not load this.
        const { checkHeaders } = await import('./check-headers.js')
        await checkHeaders(target.link, request, this.#parts)
      }
      const response = await this.#parts.http.send(request)
      const fragment = response.fragment ?? (url.includes('#') ? fragmentOf(url) : undefined)
      if (fragment === undefined) return await this.#evaluate(response, response.url, target, call)
      const whole = await this.#evaluate(response, response.url, wholeOf(target, fragment), call)
      return await this.#partOf(whole, fragment, target, call)
    } catch (error) {
      throw withRels(error, target.trail.rels)
    }
  }

  /** Makes a resource of a response, or throws its HttpError. `url` is that of what the body represents. */
  async receive(
    response: HttpResponse<Evaluations>,
    url: string,
    target: Target,
    call: Call,
  ): Promise<Snapshot> {
    const { fragment, method } = response
    if (fragment === undefined || method !== 'GET') return this.#evaluate(response, url, target, call)
    const whole = await this.#evaluate(response, url, wholeOf(target, fragment), call)
    return this.#partOf(whole, fragment, target, call).catch((error: unknown) => {
      // A write that redirects has been carried out, and must not look as if it had failed.
      if (!(error instanceof LinkError && error.code === 'pointer-not-found')) throw error
      return whole.withWarning('redirect', `this is the whole document, since ${error.message}`)
    })
  }

  async #evaluate(
    response: HttpResponse<Evaluations>,
    url: string,
    target: Target,
    call: Call,
  ): Promise<Snapshot> {
    if (response.status >= 300) throw withEmptyVariables(httpError(response, response.method), target)
    const { apis } = this.#parts
    const { api: ofChain } = target.trail
    const api = apis.has(ofChain) ? (apis.peek(ofChain) ?? (await apis.get(ofChain, call.signal))) : undefined
    const answer = api && answerOf(api, response, target, call)
    const document = await this.#evaluator.evaluate(response, url, target, answer, call.signal)
    const { trail, expectation } = target
    const resource = new Snapshot({ refTo: this.#refTo, response, document, trail }, document.value.root)
    return expectation?.demand === 'fallback'
      ? withMisfitWarning(resource, expectation.peek(this.#parts.schemas))
      : resource
  }

  /** Throws for an invalid resource, if the validation mode says so. */
  checked(resource: Snapshot): Snapshot {
    const error = validationError(resource, this.#parts.settings)
    if (error !== undefined) throw error
    return resource
  }

  async #partOf(whole: Snapshot, fragment: string, target: Target, call: Call): Promise<Snapshot> {
    const { place } = whole.atFragment(fragment)
    const expectation = expectationOfPart(target, fragment)
    const document = expectation
      ? await this.#evaluator.describePart(whole.evaluated, place, expectation, call.signal)
      : whole.evaluated.document
    return new Snapshot({ ...whole.evaluated, document, trail: target.trail }, place)
  }

  /** What `fetch` would give, if the cache has it fresh and evaluated. */
  #peek(target: Target, call: Call): Snapshot | undefined {
    const { url, link, expectation, trail } = target
    if (this.#parts.http.memoOf(url) === undefined || link?.description.headerSchema) return undefined
    const response = this.#parts.http.peek(requestFor(target, 'GET', call))
    if (response === undefined) return undefined
    const api = this.#parts.apis.peek(trail.api)
    if (api === undefined && this.#parts.apis.has(trail.api)) return undefined
    const document = this.#evaluator.peek(response, expectation, api && answerOf(api, response, target, call))
    return document && new Snapshot({ refTo: this.#refTo, response, document, trail }, document.value.root)
  }

  async #linksOfSchema(schema: string | URL | object, { signal }: Call): Promise<SchemaLinks> {
    return new SchemaLinks(
      await this.#parts.schemas.givenWithAll(schema, signal),
      this.#parts.http.baseUrl,
      this.#parts.settings.apiRoot,
    )
  }
}

function answerOf(
  api: ServedApi,
  response: HttpResponse,
  { trail, body }: Target,
  { headers }: Call,
): ApiAnswer {
  return api.answerOf(response, trail.api && trail.start, { headers, body })
}

export function asResource(owner: ResourceOrSchema): Snapshot {
  if (owner instanceof Snapshot) return owner
  throw noInstance()
}

function noInstance(): LinkError {
  return new LinkError('link-unusable', 'fromSchema() has links but no resource', {
    advice: 'Follow one of its links first.',
  })
}

/** Undefined unless the resource is invalid and the validation mode makes that an error. */
export function validationError(
  resource: Snapshot,
  { validation }: ClientSettings,
): ValidationError | undefined {
  if (validation !== 'throw' || resource.valid) return undefined
  const { url, errors, trail, response } = resource
  const advice = response.method === 'GET' ? "To accept such responses, set validation: 'report'." : undefined
  const details = { url, errors, resource, advice }
  return withRels(
    new ValidationError('invalid-response', `The response of ${url} breaks its schema`, details),
    trail.rels,
  )
}
