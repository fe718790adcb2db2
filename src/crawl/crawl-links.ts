import { nextRange } from '../client/navigation/next-page.js'
import { arraysBetween } from '../client/navigation/page-items.js'
import type { Snapshot } from '../client/navigation/snapshot.js'
import { SchemaError } from '../errors.js'
import type { AttachedLink } from '../links/attached-link.js'
import { isPaging } from '../links/link-description.js'
import { isBodySource } from '../links/link-source.js'
import type { Credentials } from './credentials.js'
import type { CrawlLink, Job } from './job.js'
import type { TargetSchemas } from './target-schemas.js'

/** Picks the links that a crawl could follow, and makes plain data of them. */
export class CrawlLinkFinder {
  readonly #schemas: TargetSchemas
  readonly #credentials: Credentials

  constructor(schemas: TargetSchemas, credentials: Credentials) {
    this.#schemas = schemas
    this.#credentials = credentials
  }

  /** The leads of a resource that has these links, and which `job` asked for. */
  inResource(resource: Snapshot, links: readonly AttachedLink[], job: Job): CrawlLink[] {
    const leads: CrawlLink[] = []
    const pageSchema = job.fragment === undefined ? job.schema : undefined
    for (const link of links) {
      const lead = this.ofLink(link)
      if (lead === undefined) continue
      // Another page is expected to be like this one, unless its link says otherwise.
      const isLikeThis =
        lead.schema === undefined &&
        isPaging(link.description) &&
        arraysBetween(resource.place, link.place) === 0
      leads.push(isLikeThis ? { ...lead, schema: pageSchema } : lead)
    }
    const range = nextRange(resource)
    if (range) leads.push({ rel: 'next', href: job.url, type: job.type, schema: pageSchema, range })
    return leads
  }

  /** Undefined for a link that writes, needs input or names a schema. */
  ofLink(link: AttachedLink): CrawlLink | undefined {
    const { relKey, form, source } = link.description
    if (link.method !== 'GET' || relKey === 'describedby' || form?.fields.length) return undefined
    const target = targetWithoutInput(link)
    if (target === undefined) return undefined
    return {
      rel: link.rel ?? link.title ?? '',
      href: this.#credentials.conceal(target),
      type: link.mediaType,
      schema: this.#schemas.nameOf(link),
      format: isBodySource(source) ? source : undefined,
    }
  }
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
