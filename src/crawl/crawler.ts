import { scopedSignal } from '../client/abortable.js'
import { type Call, onTheWay, toCall } from '../client/navigation/call.js'
import type { ClientServices } from '../client/services.js'
import { LinkError } from '../errors.js'
import type { Source } from '../http/messages.js'
import { withoutFragment } from '../json/uri.js'
import type { ApiOperations } from './api-operations.js'
import { CrawlInput } from './crawl-input.js'
import { toCrawlLinks } from './crawl-links.js'
import { Credentials } from './credentials.js'
import { learningTokens, pacedDownload } from './downloader.js'
import type { Frontier, Plan } from './frontier.js'
import { type CrawlLink, type Job, jobFor } from './job.js'
import type { JobResult } from './job-result.js'
import { type CrawlContext, JobRunner } from './job-runner.js'
import { LocalTurns } from './local-turns.js'
import { type CrawlOptions, type CrawlSettings, resolveCrawlSettings } from './options.js'
import { Redirects } from './redirects.js'
import { Sampler } from './sampler.js'
import { Schedule } from './schedule.js'
import { CrawlScope, withBestSchemas } from './scope.js'
import { type CrawlStart, locateStart } from './start.js'
import { GIVEN_SCHEMA, TargetSchemas } from './target-schemas.js'
import { Throttle } from './throttle.js'

/** A crawl that knows where it starts and what belongs to it, and has yet to be given a frontier. */
export class Crawler implements CrawlContext {
  readonly startUrl: string
  readonly api: CrawlContext['api']
  readonly operations: ApiOperations | undefined
  readonly scope: CrawlScope
  readonly redirects: Redirects
  readonly input: CrawlInput
  readonly sampler: Sampler | undefined
  /** The links of the schema that it starts at, followed or not. */
  readonly startLinks: readonly CrawlLink[]
  readonly schemas: TargetSchemas
  /** The first jobs. */
  readonly seeds: readonly Job[]
  readonly #call: Call

  private constructor(
    readonly client: ClientServices,
    readonly credentials: Credentials,
    readonly settings: CrawlSettings,
    start: CrawlStart,
    call: Call,
  ) {
    this.startUrl = start.startUrl
    this.api = start.api
    this.operations = start.operations
    const { trustedOrigins, limits } = client.http.settings
    this.scope = new CrawlScope([start.startUrl, ...trustedOrigins], settings, start.operations)
    this.redirects = new Redirects(this.scope, limits.maxRedirects)
    this.input = new CrawlInput(settings.input)
    this.sampler = settings.sample === Infinity ? undefined : new Sampler(settings.sample, start.operations)
    this.schemas = new TargetSchemas(client.schemas, credentials, start.schema)
    this.startLinks = 'links' in start ? start.links.flatMap((link) => toCrawlLinks(link, this)) : []
    this.seeds = this.#seedsOf(start)
    for (const seed of this.seeds) this.sampler?.record(seed)
    this.#call = call
  }

  static async prepare(client: ClientServices, given: unknown, options: CrawlOptions): Promise<Crawler> {
    const settings = resolveCrawlSettings(options)
    const call = toCall({ ...options, cache: options.cache ?? 'no-store' })
    const start = await locateStart(client, given, call)
    const credentials = await Credentials.of(client, start.startUrl, onTheWay(call).headers)
    return new Crawler(client, credentials, settings, start, call)
  }

  /** `limit` replaces `maxResources`. If the crawl `isResumable`, a very long `Retry-After` stops it. */
  async *run(
    frontier: Frontier,
    limit = this.settings.maxResources,
    isResumable = true,
  ): AsyncGenerator<JobResult, void, undefined> {
    const { signal, end } = scopedSignal(this.#call.signal)
    try {
      await frontier.open(this.#plan())
      // The seeds are visited in any case, and take their places in a shared sample first.
      await this.sampler?.claim(this.seeds, frontier)
      await frontier.add(this.seeds)
      const throttle = new Throttle(frontier.turns ?? new LocalTurns(), this.settings.rate, signal)
      const paced = pacedDownload(this.client.http, throttle, signal, isResumable)
      const download = learningTokens(paced, this.credentials)
      const runner = new JobRunner(this, download, { ...this.#call, signal })
      const settings = { ...this.settings, maxResources: limit }
      const schedule = new Schedule(frontier, runner, settings, this.sampler, signal)
      for (let result = await schedule.next(); result !== undefined; result = await schedule.next()) {
        yield result
        schedule.release(result.job)
      }
    } finally {
      end()
      await frontier.close()
    }
  }

  #plan(): Plan {
    const { maxDepth, rels, origins, include, exclude, sample, infer } = this.settings
    return {
      start: [...new Set(this.seeds.map(({ url }) => url))],
      maxDepth: maxDepth === Infinity ? undefined : maxDepth,
      rels,
      origins: origins.length === 0 ? undefined : origins,
      include,
      exclude,
      sample: sample === Infinity ? undefined : sample,
      infer: infer ? undefined : false,
    }
  }

  #seedsOf(start: CrawlStart): Job[] {
    const concealed = (from: Source | undefined): Source | undefined =>
      from && { ...from, url: this.schemas.conceal(from.url) }
    if ('target' in start) {
      const { url, link, expectation, from } = start.target
      const schema = link === undefined ? expectation && GIVEN_SCHEMA : this.schemas.nameOf(link, url)
      // The caller's schema is about the whole document, whatever the fragment.
      const href = this.credentials.conceal(link === undefined ? withoutFragment(url) : url)
      return [jobFor({ href, type: link?.mediaType, schema }, concealed(from), 0)]
    }
    const links = this.startLinks.filter((link) => this.scope.follows(link))
    if (links.length === 0) {
      const summary = `There is no link to start at in the schema ${start.schemaUri}`.trim()
      throw new LinkError('link-not-found', summary, {
        advice:
          'A crawl needs one that allows GET, has all the input that it needs, and fits any rels and patterns that are given.\n' +
          'Give input as `input`, or --input name=value. `hypernav links --from-schema` lists what each link takes.',
      })
    }
    const url = this.schemas.conceal(start.schemaUri)
    return withBestSchemas(
      links.map((link) => jobFor(link, concealed(start.from), 0, { url, rel: link.rel })),
    )
  }
}
