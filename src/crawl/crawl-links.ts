import type { Snapshot } from '../client/navigation/snapshot.js'
import { nextRange } from '../client/paging/next-page.js'
import { arraysBetween } from '../client/paging/page-items.js'
import { SchemaError } from '../errors.js'
import { fragmentOf } from '../json/uri.js'
import type { AttachedLink } from '../links/attached-link.js'
import { isPaging } from '../links/link-description.js'
import { isBodySource, withoutHidden } from '../links/link-source.js'
import type { ApiOperations } from './api-operations.js'
import type { CrawlInput } from './crawl-input.js'
import type { Credentials } from './credentials.js'
import type { CrawlLink, Job } from './job.js'
import { mostVariedFirst, withSlugsAsIds } from './sample-groups.js'
import type { Sampler } from './sampler.js'
import type { TargetSchemas } from './target-schemas.js'

/** What it takes to turn the links of a document into plain data that can be stored. */
export interface CrawlLinkContext {
  readonly schemas: TargetSchemas
  readonly credentials: Credentials
  readonly input: CrawlInput
  readonly operations: ApiOperations | undefined
  readonly sampler: Sampler | undefined
}

/** The links of a resource and of its parts. In most OpenAPI documents only inferred ones lead beyond the lists. */
export function allLinksOf({ evaluated: { document } }: Snapshot): readonly AttachedLink[] {
  const stated = document.linksBelow('', undefined, 'describedby')
  const inferred = document.inferredLinks('', undefined, true)
  if (inferred.length === 0) return stated
  return [...stated, ...withoutHidden([...stated, ...inferred]).filter(({ source }) => source === 'inferred')]
}

/** Those of a resource's links that a crawl could follow, and its next range. `job` asked for the resource. */
export function crawlLinksOf(
  resource: Snapshot,
  links: readonly AttachedLink[],
  job: Job,
  context: CrawlLinkContext,
): CrawlLink[] {
  const found: CrawlLink[] = []
  const pageSchema = job.fragment === undefined ? job.schema : undefined
  for (const link of context.sampler ? mostVariedFirst(links) : links)
    for (const crawlLink of toCrawlLinks(link, context)) {
      // Another page is expected to be like this one, unless its link says otherwise.
      const isLikeThis =
        crawlLink.schema === undefined &&
        isPaging(link.description) &&
        arraysBetween(resource.place, link.place) === 0
      found.push(isLikeThis ? { ...crawlLink, schema: pageSchema } : crawlLink)
    }
  const range = nextRange(resource)
  if (range)
    found.push({ rel: 'next', href: job.url, type: job.type, schema: pageSchema, range, group: job.group })
  return context.sampler && context.operations === undefined ? withSlugsAsIds(found, job) : found
}

/** None for a link that writes, names a schema, or needs input that the crawl does not have. */
export function toCrawlLinks(
  link: AttachedLink,
  { schemas, credentials, input, sampler }: CrawlLinkContext,
): CrawlLink[] {
  const { relKey, form, source } = link.description
  if (link.method !== 'GET' || relKey === 'describedby') return []
  const given = isPaging(link.description) ? [] : input.targetsOf(link)
  const plain = form?.fields.length ? undefined : targetWithoutInput(link)
  return (plain === undefined ? given : [plain, ...given]).map((target) => {
    const href = credentials.conceal(target)
    return {
      rel: link.rel ?? link.title ?? '',
      href,
      type: link.mediaType,
      schema: schemas.nameOf(link, target),
      format: isBodySource(source) ? source : undefined,
      toPart: pointsAtPart(link, href) || undefined,
      inferred: source === 'inferred' || undefined,
      group: sampler?.groupOf(href, link.contextPlace.value),
    }
  })
}

/**
 * Whether the fragment must be a part of the target. That of a `self` link only names the part that has the link. In a
 * link that no schema gave, a fragment that is no pointer, such as `#me`, need not be a part either.
 */
function pointsAtPart({ description: { relKey, source } }: AttachedLink, href: string): boolean {
  const fragment = fragmentOf(href)
  return fragment !== '' && relKey !== 'self' && (source === 'schema' || fragment.startsWith('/'))
}

/** Loads the input schemas that say whether these links need input; undefined if there is none to load. */
export function loadInputSchemas(links: readonly AttachedLink[]): Promise<unknown> | undefined {
  const unloaded = links.filter(
    ({ description: { inputSchema }, method }) =>
      inputSchema !== undefined && inputSchema.compiled === undefined && method === 'GET',
  )
  if (unloaded.length === 0) return undefined
  const oneOfEach = new Map(unloaded.map((link) => [link.description, link]))
  const load = (link: AttachedLink): Promise<void> =>
    link.load().catch((error: unknown) => {
      // A link whose input schema is broken has no target, and the others are no worse for it.
      if (!(error instanceof SchemaError)) throw error
    })
  return Promise.all([...oneOfEach.values()].map(load))
}

/** A query may lack its variables, but not a path (`/books/{id}`), nor a page its cursor. */
function targetWithoutInput(link: AttachedLink): string | undefined {
  if (isPaging(link.description)) return link.href && link.attempt('identity')
  return link.attempt('identity') ?? (link.attempt('write') && link.attempt('expand'))
}
