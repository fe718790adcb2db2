import { invalidOption, LinkError, ValidationError, withRels } from '../../errors.js'
import { HttpClient } from '../../http/http-client.js'
import { httpError } from '../../http/http-error.js'
import type { HttpResponse } from '../../http/messages.js'
import { preview } from '../../json/preview.js'
import { fragmentOf, hasScheme, resolveAgainst, withoutFragment } from '../../json/uri.js'
import { isString } from '../../json/value.js'
import { chooseFormats } from '../../links/formats/choose-formats.js'
import type { Document } from '../documents/document.js'
import type { Evaluations } from '../documents/evaluations.js'
import { Evaluator, type EvaluatorSettings } from '../documents/evaluator.js'
import { expectedByCaller } from '../documents/expectation.js'
import type { ClientOptions } from '../options.js'
import { SchemaStore } from '../schemas/schema-store.js'
import { type Address, type At, type Follow, type Start, unwind } from './address.js'
import { type Call, onTheWay } from './call.js'
import { LazyRef } from './lazy-ref.js'
import { type Holder, targetOfLink } from './link-target.js'
import { requestFor } from './request.js'
import { SchemaLinks } from './schema-links.js'
import { type Intent, selectLink } from './select-link.js'
import { Snapshot } from './snapshot.js'
import type { Target } from './target.js'

/** Takes the steps of an address: from a URL to a resource, and from its link to the next URL. */
export class Navigator {
  readonly http: HttpClient<Evaluations>
  readonly schemas: SchemaStore
  readonly settings: EvaluatorSettings & Pick<ClientOptions, 'patchType'>
  readonly #evaluator: Evaluator

  constructor(options: ClientOptions) {
    const { validation = 'throw', strict = false, apiRoot, patchType } = options
    if (!['throw', 'report', 'off'].includes(validation)) {
      throw invalidOption(`"${validation}" is not a validation mode`, 'Choose from: throw, report, off.')
    }
    if (
      patchType !== undefined &&
      !(isString(patchType) && /^[\w.+-]+\/[\w.+-]+(?:;[ -~]*)?$/.test(patchType))
    ) {
      throw invalidOption(`patchType must be a media type, not ${preview(patchType)}`)
    }
    this.http = new HttpClient(options)
    this.schemas = new SchemaStore(options, this.http)
    this.settings = {
      validation,
      strict,
      linkFormats: chooseFormats(options.linkFormats),
      patchType,
      apiRoot: apiRoot === undefined ? undefined : this.#absolute(String(apiRoot)),
    }
    this.#evaluator = new Evaluator(this.schemas, this.settings)
  }

  ref(address: Address): LazyRef {
    return new LazyRef(this, address)
  }

  /** What an address leads to. Every resource on the way is checked as the validation mode says. */
  async reach(address: Address, call: Call): Promise<Holder> {
    const { start, steps } = unwind(address)
    const lastRequest = steps.findLast(({ kind }) => kind === 'follow')
    const callFor = (step?: Follow): Call => (step === lastRequest ? call : onTheWay(call))
    let holder: Holder
    if (start.kind === 'url') {
      const target = this.#targetOfUrl(start)
      holder = this.checked(this.#peek(target, callFor()) ?? (await this.fetch(target, callFor())))
    } else {
      holder = start.kind === 'resource' ? start.resource : await this.#linksOfSchema(start.schema, call)
    }
    for (const step of steps) {
      if (step.kind === 'at') {
        holder = this.resourceOf(holder).at(step.pointer)
        continue
      }
      const following = this.follow(holder, step, 'GET', call)
      const target: Target = following instanceof Promise ? await following : following
      holder = this.checked(this.#peek(target, callFor(step)) ?? (await this.fetch(target, callFor(step))))
    }
    return holder
  }

  resourceOf(holder: Holder): Snapshot {
    if (holder instanceof Snapshot) return holder
    throw noInstance()
  }

  /** The request that an address ends in, without making it. */
  async locate(
    address: Exclude<Address, At>,
    intent: Intent,
    call: Call,
  ): Promise<{ target: Target; holder?: Holder }> {
    if (address.kind === 'url') return { target: this.#targetOfUrl(address) }
    if (address.kind !== 'follow') throw noInstance()
    const holder = await this.reach(address.from, onTheWay(call))
    return { target: await this.follow(holder, address, intent, call), holder }
  }

  /** Chooses and expands a link. There is something to wait for only if its input schema is not loaded. */
  follow(
    holder: Holder,
    { selector, input }: Pick<Follow, 'selector' | 'input'>,
    intent: Intent,
    call: Call,
  ): Target | Promise<Target> {
    const fail = (error: unknown): never => {
      throw holder instanceof Snapshot ? withRels(error, holder.trail.rels) : error
    }
    try {
      const link = selectLink(holder, selector, intent, input)
      const expand = (): Target =>
        targetOfLink(this, holder, link, input, intent === 'GET' ? 'expand' : 'write')
      const { inputSchema } = link.description
      if (inputSchema === undefined || inputSchema.compiled !== undefined) return expand()
      return this.schemas.loadInput(link, call.signal).then(expand).catch(fail)
    } catch (error) {
      return fail(error)
    }
  }

  /** Gets a target, and evaluates it. An invalid response is not an error yet; see `checked`. */
  async fetch(target: Target, call: Call): Promise<Snapshot> {
    try {
      if (target.url.includes('#')) return await this.#fetchPart(target, call)
      const request = requestFor(target, 'GET', call)
      if (target.link?.description.headerSchema) {
        // Few links have one, so pages that only read need not load this.
        const { checkHeaders } = await import('./check-request.js')
        await checkHeaders(this, target.link, request)
      }
      const response = await this.http.send(request)
      return await this.receive(response, response.url, target, call)
    } catch (error) {
      throw withRels(error, target.trail.rels)
    }
  }

  /** Makes a resource of a response, or throws its HttpError. `url` is that of what the body represents. */
  receive(
    response: HttpResponse<Evaluations>,
    url: string,
    target: Target,
    call: Call,
  ): Snapshot | Promise<Snapshot> {
    if (response.status >= 300) throw httpError(response, response.method)
    const toResource = (document: Document): Snapshot =>
      new Snapshot({ navigator: this, response, document, trail: target.trail }, document.value.root)
    const document = this.#evaluator.evaluate(response, url, target, call.signal)
    return document instanceof Promise ? document.then(toResource) : toResource(document)
  }

  /** Throws for an invalid resource, if the validation mode says so. */
  checked(resource: Snapshot): Snapshot {
    if (this.settings.validation !== 'throw' || resource.valid) return resource
    throw invalidResponse(resource)
  }

  invalidate(url: string | URL | undefined): void {
    this.http.invalidate(url)
    this.schemas.invalidate(url === undefined ? undefined : withoutFragment(this.#absolute(String(url))))
  }

  #absolute(url: string): string {
    const absolute = resolveAgainst(url, this.http.baseUrl)
    if (absolute !== undefined) return absolute
    throw invalidOption(
      `"${url}" is not an absolute URL`,
      hasScheme(url) ? undefined : 'Give the client a `baseUrl` to resolve it against.',
    )
  }

  /** A link's schema is about what the link leads to, which here is a part. The caller's is about the whole. */
  async #fetchPart(target: Target, call: Call): Promise<Snapshot> {
    const { url, trail, inside, expectation } = target
    const fragment = fragmentOf(url)
    const isAboutPart = expectation?.linksFrom !== undefined && (fragment !== '' || inside !== undefined)
    const address = {
      ...target,
      url: withoutFragment(url),
      expectation: isAboutPart ? undefined : expectation,
    }
    const whole = inside ?? (await this.fetch(address, call))
    const { place } = whole.atFragment(fragment)
    const document = isAboutPart
      ? await this.#evaluator.describePart(whole.evaluated, place, expectation, call.signal)
      : whole.evaluated.document
    return new Snapshot({ ...whole.evaluated, document, trail }, place)
  }

  /** What `fetch` would give, if the cache has it fresh and evaluated. */
  #peek(target: Target, call: Call): Snapshot | undefined {
    const { url, link, expectation, trail } = target
    if (this.http.memoOf(url) === undefined || link?.description.headerSchema) return undefined
    const response = this.http.peek(requestFor(target, 'GET', call))
    if (response === undefined) return undefined
    const document = this.#evaluator.peek(response, expectation)
    return document && new Snapshot({ navigator: this, response, document, trail }, document.value.root)
  }

  async #linksOfSchema(schema: string | URL | object, { signal }: Call): Promise<SchemaLinks> {
    return new SchemaLinks(await this.schemas.given(schema, signal), this.http.baseUrl, this.settings.apiRoot)
  }

  #targetOfUrl({ url: given, schema }: Extract<Start, { kind: 'url' }>): Target {
    const url = this.#absolute(given)
    return {
      url,
      trail: { rels: [], start: url },
      expectation: schema === undefined ? undefined : expectedByCaller(schema),
    }
  }
}

function noInstance(): LinkError {
  return new LinkError('link-unusable', 'fromSchema() has links but no resource', {
    advice: 'Follow one of its links first.',
  })
}

function invalidResponse(resource: Snapshot): unknown {
  const { url, errors, trail, response } = resource
  const advice =
    response.method === 'GET'
      ? "To accept such responses, set validation: 'report'."
      : `The ${response.method} itself succeeded.`
  const details = { url, errors, resource, advice }
  return withRels(
    new ValidationError('invalid-response', `The response of ${url} breaks its schema`, details),
    trail.rels,
  )
}
