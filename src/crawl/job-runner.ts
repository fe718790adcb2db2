import { abortable } from '../client/abortable.js'
import type { Evaluations } from '../client/documents/evaluations.js'
import type { Call } from '../client/navigation/call.js'
import { validationError } from '../client/navigation/navigator.js'
import { acceptFor, requestFor } from '../client/navigation/request.js'
import type { Snapshot } from '../client/navigation/snapshot.js'
import type { Target } from '../client/navigation/target.js'
import type { Trail } from '../client/navigation/trail.js'
import type { ClientServices } from '../client/services.js'
import { HypernavError, LimitError, LinkError, withRels } from '../errors.js'
import { Body } from '../http/body.js'
import { essenceOf, isJsonMediaType } from '../http/media-type.js'
import type { HttpRequest, HttpResponse, Source } from '../http/messages.js'
import { redirectedRequest, redirectLocation } from '../http/redirect.js'
import { stopsCrawl, unexpectedError } from './crawl-errors.js'
import { allLinksOf, type CrawlLinkContext, crawlLinksOf, loadInputSchemas } from './crawl-links.js'
import { type Download, ONE_ATTEMPT } from './downloader.js'
import { FragmentChecks } from './fragment-checks.js'
import { isFragmentCheck, type Job } from './job.js'
import type { JobOutcome } from './job-result.js'
import type { Redirects } from './redirects.js'
import type { CrawlScope } from './scope.js'

/** What the jobs of one crawl have in common. */
export interface CrawlContext extends CrawlLinkContext {
  readonly client: ClientServices
  readonly startUrl: string
  /** The API that the crawl was started with, in place of a schema. */
  readonly api: Trail['api']
  readonly scope: CrawlScope
  readonly redirects: Redirects
}

/** Does one job at a time: requests it, evaluates the answer as navigation would, and finds the next jobs. */
export class JobRunner {
  readonly #context: CrawlContext
  readonly #send: Download
  readonly #call: Call
  readonly #fragments = new FragmentChecks()

  constructor(context: CrawlContext, send: Download, call: Call) {
    this.#context = context
    this.#send = send
    this.#call = call
  }

  /** It rejects only if the crawl cannot go on: what is wrong with one resource is a result. */
  run(job: Job): Promise<JobOutcome> {
    if (isFragmentCheck(job)) return this.#fragments.check(job, (ofDocument) => this.#visit(ofDocument))
    const visit = this.#visit(job)
    if (job.hasChecks) this.#fragments.keep(job.url, visit)
    return visit
  }

  async #visit(job: Job): Promise<JobOutcome> {
    const { client, credentials, schemas, scope, startUrl, api } = this.#context
    const trail = { rels: job.via === undefined ? [] : [job.via.rel], start: startUrl, api }
    const headers = job.range === undefined ? undefined : { range: job.range }
    const finding = schemas.expectationOf(job)
    const expectation = finding instanceof Promise ? await finding : finding
    let status: number | undefined
    try {
      const target: Target = {
        url: credentials.authorise(job.url),
        trail,
        from: job.from,
        expectation,
        mayBeAnything: job.format !== undefined,
        headers,
      }
      // Node 20 is slow at a spread that adds properties.
      const own = { accept: acceptFor(job.type), fetchOptions: ONE_ATTEMPT }
      const request = Object.assign(requestFor(target, 'GET', this.#call), own)
      const response = await (target.mayBeAnything ? this.#sendForAnyType(request) : this.#send(request))
      status = response.status
      const from: Source = { url: job.url, isPrivate: response.source.isPrivate }
      const location = redirectLocation(response)
      if (location !== undefined) {
        const url = credentials.conceal(redirectedRequest(request, response, location).url)
        const redirected = this.#context.redirects.follow(job, url, from)
        return { next: redirected === undefined ? [] : [redirected] }
      }
      const resource = await (job.fragment === undefined
        ? client.navigator.receive(response, response.url, target, this.#call)
        : this.#receiveWithPart(response, target, job.fragment))
      // The headers of a web page lead to more web pages.
      const attached = response.body.isBroken ? [] : allLinksOf(resource)
      const loading = loadInputSchemas(attached)
      if (loading !== undefined) await abortable(loading, this.#call.signal)
      const links = crawlLinksOf(resource, attached, job, this.#context)
      const result = { job, status, resource, error: validationError(resource, client.settings), links }
      const next = scope.jobsFor(links, from, job.depth)
      if (next.some(({ url, hasChecks }) => hasChecks && url === job.url))
        this.#fragments.keep(job.url, Promise.resolve({ result, next: [] }))
      return { result, next }
    } catch (thrown) {
      if (stopsCrawl(thrown) || this.#call.signal?.aborted) throw thrown
      const failure = thrown instanceof HypernavError ? thrown : unexpectedError(job.url, thrown)
      const error = withRels(failure, trail.rels)
      return { result: { job, status, resource: undefined, error, links: [] }, next: [] }
    }
  }

  /** A video that is too large to read is no broken link. Its headers show what it is, and a note stands in for it. */
  async #sendForAnyType(request: HttpRequest): Promise<HttpResponse<Evaluations>> {
    try {
      return await this.#send(request)
    } catch (error) {
      if (!(error instanceof LimitError && error.option === 'limits.maxBodyBytes')) throw error
      const head = await this.#send({ ...request, method: 'HEAD' })
      const essence = essenceOf(head.headers['content-type'])
      if (head.status >= 300 || essence === '' || isJsonMediaType(essence)) throw error
      const note = new TextEncoder().encode('(too large to read)')
      return { ...head, body: new Body(note, head.url, essence, 1) }
    }
  }

  /** The whole document, in which the part that the link leads to has the link's schema. */
  async #receiveWithPart(
    response: HttpResponse<Evaluations>,
    target: Target,
    fragment: string,
  ): Promise<Snapshot> {
    const { navigator } = this.#context.client
    const undescribed = { ...target, expectation: undefined }
    const whole = await navigator.receive(response, response.url, undescribed, this.#call)
    try {
      const part = { ...target, url: `${whole.url}#${fragment}`, inside: whole }
      return (await navigator.fetch(part, this.#call)).moveTo(whole.place)
    } catch (error) {
      // The visit is to the document, whichever of the links into it happened to come first.
      if (error instanceof LinkError && error.code === 'pointer-not-found') return whole
      throw error
    }
  }
}
