import { essenceOf, isJsonMediaType } from '../http/media-type.js'
import type { Source } from '../http/messages.js'
import { originOf, pathIndex, withoutFragment, withoutQueryOrFragment } from '../json/uri.js'
import { relKeyOf } from '../links/link-description.js'
import type { ApiOperations } from './api-operations.js'
import { type CrawlLink, FALLBACK_PREFIX, type Job, jobFor } from './job.js'
import type { CrawlSettings } from './options.js'
import { PathPattern } from './path-pattern.js'

/** Decides which links a crawl follows. */
export class CrawlScope {
  /** The patterns of `exclude` that have left out no link, redirect or operation so far. */
  readonly unusedExcludes: Set<string>
  readonly #origins: ReadonlySet<string | undefined>
  readonly #settings: CrawlSettings
  readonly #include: readonly PathPattern[] | undefined
  readonly #exclude: readonly PathPattern[] | undefined
  readonly #api: ApiOperations | undefined
  readonly #rootPaths: readonly string[]

  /** The origins of `urls` are in the crawl, beside those of the settings. */
  constructor(urls: readonly string[], settings: CrawlSettings, api: ApiOperations | undefined) {
    this.#origins = new Set([...urls.map((url) => originOf(url) ?? url), ...settings.origins])
    this.#settings = settings
    this.#include = settings.include?.map((text) => new PathPattern(text))
    this.#exclude = settings.exclude?.map((text) => new PathPattern(text))
    this.unusedExcludes = new Set(settings.exclude)
    this.#api = api
    this.#rootPaths = urls
      .flatMap((url) => api?.rootsOf(url) ?? [])
      .map((root) => root.slice(pathIndex(root)))
  }

  hasOriginOf(url: string): boolean {
    return this.#origins.has(originOf(url))
  }

  follows(link: CrawlLink): boolean {
    return this.whyNot(link) === undefined
  }

  /** Why a link is not followed. `depth` is that of its document. A further range is followed whatever the rels. */
  whyNot({ rel, href, type, range, inferred }: CrawlLink, depth = -1): string | undefined {
    const { rels, infer, maxDepth } = this.#settings
    if (!this.hasOriginOf(href)) return 'is on an origin outside the crawl'
    if (type !== undefined && !mayBeJson(type)) return `answers with ${type}, not JSON`
    if (inferred && !infer) return 'only an inferred link leads to it'
    if (range === undefined && rels !== undefined && !rels.includes(relKeyOf(rel)))
      return 'no link with one of the given rels leads to it'
    return this.whyNotAt(href) ?? (depth >= maxDepth ? 'is beyond the greatest depth' : undefined)
  }

  /** Why the patterns leave out a URL. */
  whyNotAt(url: string): string | undefined {
    if (this.#include === undefined && this.#exclude === undefined) return undefined
    return this.#whyNotAtPaths(this.#pathsOf(url))
  }

  /** Why the patterns leave out every URL of an operation, whose path has `{}` for each variable. */
  whyNotAtTemplate(path: string): string | undefined {
    return this.#whyNotAtPaths([path, ...this.#rootPaths.map((root) => root + path)], true)
  }

  #whyNotAtPaths(paths: readonly string[], areTemplates = false): string | undefined {
    const excluding = matching(paths, this.#exclude)
    for (const text of excluding) this.unusedExcludes.delete(text)
    if (excluding.length > 0) return 'is excluded'
    const isWanted = (pattern: PathPattern): boolean =>
      paths.some((path) => pattern.admits(path, areTemplates))
    return this.#include === undefined || this.#include.some(isWanted) ? undefined : 'is not included'
  }

  /** The patterns of `include` that a URL matches. */
  includedBy(url: string): string[] {
    return matching(this.#pathsOf(url), this.#include)
  }

  /** What is to be done about the links of a document that is at `depth`. */
  jobsFor(links: readonly CrawlLink[], from: Source, depth: number): Job[] {
    if (depth >= this.#settings.maxDepth) return []
    const followed = links.filter((link) => this.follows(link))
    const toJob = (link: CrawlLink): Job => jobFor(link, from, depth + 1, { url: from.url, rel: link.rel })
    const visits = withBestSchemas(followed.map(toJob))
    const checks = followed
      .filter(({ toPart }) => toPart)
      .map((link) => ({ ...toJob(link), url: link.href, schema: undefined, fragment: undefined }))
    if (checks.length === 0) return visits
    const checked = new Set(checks.map(({ url }) => withoutFragment(url)))
    return [...visits.map((job) => (checked.has(job.url) ? { ...job, hasChecks: true } : job)), ...checks]
  }

  /** A pattern may be written for the whole path, or for that below the API's root. */
  #pathsOf(url: string): string[] {
    const starts = [pathIndex(url), ...(this.#api?.rootsOf(url) ?? []).map(({ length }) => length)]
    return starts.map((start) => withoutQueryOrFragment(url.slice(start)))
  }
}

/** Only the first job for a URL is done, so this drops those that say less than another of what to expect there. */
export function withBestSchemas(jobs: Job[]): Job[] {
  const rankOf = ({ schema, fragment }: Job): number => {
    if (schema === undefined || fragment !== undefined) return 0
    return schema.startsWith(FALLBACK_PREFIX) ? 1 : 2
  }
  if (jobs.every((job) => rankOf(job) === 2)) return jobs
  const best = new Map<string, number>()
  for (const job of jobs) best.set(job.url, Math.max(rankOf(job), best.get(job.url) ?? 0))
  return jobs.filter((job) => job.range !== undefined || rankOf(job) === best.get(job.url))
}

function matching(paths: readonly string[], patterns: readonly PathPattern[] = []): string[] {
  return patterns.filter((pattern) => paths.some((path) => pattern.matches(path))).map(({ text }) => text)
}

function mayBeJson(mediaTypes: string): boolean {
  const isJsonOrAny = (type: string): boolean =>
    isJsonMediaType(type) || ['', '*/*', 'application/*'].includes(type)
  return mediaTypes.split(',').map(essenceOf).some(isJsonOrAny)
}
