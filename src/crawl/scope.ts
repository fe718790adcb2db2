import { essenceOf, isJsonMediaType } from '../http/media-type.js'
import type { Source } from '../http/messages.js'
import { originOf } from '../json/uri.js'
import { relKeyOf } from '../links/link-description.js'
import { type CrawlLink, type Job, jobFor } from './job.js'
import type { CrawlSettings } from './options.js'

/** Decides which links a crawl follows. */
export class CrawlScope {
  readonly #origins: ReadonlySet<string | undefined>
  readonly #rels: ReadonlySet<string> | undefined
  readonly #maxDepth: number

  /** The origins of `urls` are in the crawl, beside those of the settings. */
  constructor(urls: readonly string[], { origins, rels, maxDepth }: CrawlSettings) {
    this.#origins = new Set([...urls.map((url) => originOf(url) ?? url), ...origins])
    this.#rels = rels && new Set(rels)
    this.#maxDepth = maxDepth
  }

  includes(url: string): boolean {
    return this.#origins.has(originOf(url))
  }

  /** A further range is more of the same resource, whatever the rels. */
  follows({ rel, href, type, range }: CrawlLink): boolean {
    const hasRel = range !== undefined || (this.#rels?.has(relKeyOf(rel)) ?? true)
    return hasRel && this.includes(href) && (type === undefined || mayBeJson(type))
  }

  /** What is to be done about the links of a document that is at `depth`. */
  jobsFor(links: readonly CrawlLink[], from: Source, depth: number): Job[] {
    if (depth >= this.#maxDepth) return []
    const jobs = links
      .filter((link) => this.follows(link))
      .map((link) => jobFor(link, from, depth + 1, { url: from.url, rel: link.rel }))
    return withSchemasFirst(jobs)
  }
}

/** The first link to a URL is the one that counts, so it should be one that says what to expect there. */
export function withSchemasFirst(jobs: Job[]): Job[] {
  const describesWhole = ({ schema, fragment }: Job): boolean =>
    schema !== undefined && fragment === undefined
  if (jobs.every(describesWhole)) return jobs
  const described = new Set(jobs.filter(describesWhole).map(({ url }) => url))
  return jobs.filter((job) => describesWhole(job) || job.range !== undefined || !described.has(job.url))
}

function mayBeJson(mediaTypes: string): boolean {
  const isJsonOrAny = (type: string): boolean =>
    isJsonMediaType(type) || ['', '*/*', 'application/*'].includes(type)
  return mediaTypes.split(',').map(essenceOf).some(isJsonOrAny)
}
