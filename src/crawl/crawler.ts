import { scopedSignal } from '../client/abortable.js'
import { type Call, onTheWay, toCall } from '../client/navigation/call.js'
import type { ClientServices } from '../client/services.js'
import { LinkError } from '../errors.js'
import type { Source } from '../http/messages.js'
import { withoutFragment } from '../json/uri.js'
import { toCrawlLink } from './crawl-links.js'
import { Credentials } from './credentials.js'
import { pacedDownload } from './downloader.js'
import type { Frontier, Plan } from './frontier.js'
import { type Job, jobFor } from './job.js'
import { type CrawlContext, type JobResult, JobRunner } from './job-runner.js'
import { LocalTurns } from './local-turns.js'
import { type CrawlOptions, type CrawlSettings, resolveCrawlSettings } from './options.js'
import { Schedule } from './schedule.js'
import { CrawlScope, withSchemasFirst } from './scope.js'
import { type CrawlStart, locateStart } from './start.js'
import { GIVEN_SCHEMA, TargetSchemas } from './target-schemas.js'
import { Throttle } from './throttle.js'

/** A crawl that knows where it starts and what belongs to it, and has yet to be given a frontier. */
export class Crawler implements CrawlContext {
  readonly startUrl: string
  readonly api: CrawlContext['api']
  readonly scope: CrawlScope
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
    this.scope = new CrawlScope([start.startUrl, ...client.http.settings.trustedOrigins], settings)
    this.schemas = new TargetSchemas(client.schemas, credentials, start.schema)
    this.seeds = this.#seedsOf(start)
    this.#call = call
  }

  static async prepare(client: ClientServices, given: unknown, options: CrawlOptions): Promise<Crawler> {
    const settings = resolveCrawlSettings(options)
    const call = toCall({ ...options, cache: options.cache ?? 'no-store' })
    const start = await locateStart(client, given, call)
    const credentials = await Credentials.of(client, start.startUrl, onTheWay(call).headers)
    return new Crawler(client, credentials, settings, start, call)
  }

  /** `limit` replaces `maxResources`. */
  async *run(
    frontier: Frontier,
    limit = this.settings.maxResources,
  ): AsyncGenerator<JobResult, void, undefined> {
    const { signal, end } = scopedSignal(this.#call.signal)
    try {
      await frontier.open(this.#plan())
      await frontier.add(this.seeds)
      const throttle = new Throttle(frontier.turns ?? new LocalTurns(), this.settings.rate, signal)
      const download = pacedDownload(this.client.http, throttle, signal)
      const runner = new JobRunner(this, download, { ...this.#call, signal })
      const schedule = new Schedule(frontier, runner, { ...this.settings, maxResources: limit }, signal)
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
    const { maxDepth, rels, origins } = this.settings
    return {
      start: [...new Set(this.seeds.map(({ url }) => url))],
      maxDepth: maxDepth === Infinity ? undefined : maxDepth,
      rels,
      origins: origins.length === 0 ? undefined : origins,
    }
  }

  #seedsOf(start: CrawlStart): Job[] {
    const concealed = (from: Source | undefined): Source | undefined =>
      from && { ...from, url: this.schemas.conceal(from.url) }
    if ('target' in start) {
      const { url, link, expectation, from } = start.target
      const schema = link === undefined ? expectation && GIVEN_SCHEMA : this.schemas.nameOf(link)
      // The caller's schema is about the whole document, whatever the fragment.
      const href = this.credentials.conceal(link === undefined ? withoutFragment(url) : url)
      return [jobFor({ href, type: link?.mediaType, schema }, concealed(from), 0)]
    }
    const links = start.links
      .flatMap((link) => toCrawlLink(link, this) ?? [])
      .filter((link) => this.scope.follows(link))
    if (links.length === 0) {
      const summary = `There is no link to start at in the schema ${start.schemaUri}`.trim()
      throw new LinkError('link-not-found', summary, {
        advice:
          'A crawl needs one that allows GET, needs no input, and has one of the rels if any are given.',
      })
    }
    const url = this.schemas.conceal(start.schemaUri)
    return withSchemasFirst(
      links.map((link) => jobFor(link, concealed(start.from), 0, { url, rel: link.rel })),
    )
  }
}
