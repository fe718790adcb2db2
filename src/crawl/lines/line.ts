import type { Issue } from '../../errors.js'
import { withoutSecrets } from '../../issue.js'
import { asArray } from '../../json/value.js'
import type { Crawler } from '../crawler.js'
import type { Credentials } from '../credentials.js'
import type { FormerMasks } from '../former-masks.js'
import type { CrawlLink, Via } from '../job.js'
import type { JobResult } from '../job-result.js'
import { verdictOf } from '../verdict.js'
import type { Verdict } from '../visit.js'
import { kindOf } from './kind.js'

/** It changes when a property is taken away or changes its meaning, not when one is added. */
export const LINE_VERSION = 1

export const VERDICTS = [
  'valid',
  'invalid',
  'broken',
  'unchecked',
  'not-reached',
] as const satisfies Verdict[]

/** Why a link is broken, or with the properties of an Issue, one way in which a resource is invalid. */
export interface LineError extends Partial<Issue> {
  readonly code: string
  readonly message: string
  /** How many warnings this one stands for, if a body has too many to list. */
  readonly count?: number
}

/** One resource in a crawl's output. docs/crawling.md describes each property. */
export interface Line {
  readonly version: typeof LINE_VERSION
  readonly url: string
  readonly range?: string | undefined
  readonly redirects?: readonly string[] | undefined
  readonly status: number | null
  readonly depth: number
  readonly via: Via | null
  readonly verdict: Verdict
  readonly errors: readonly LineError[]
  readonly warnings?: readonly LineError[] | undefined
  readonly inferred?: boolean | undefined
  readonly group?: string | undefined
  readonly operation?: string | undefined
  readonly kind?: string | undefined
  readonly schemas?: readonly string[] | undefined
  readonly private?: boolean | undefined
  readonly links: readonly CrawlLink[]
  readonly data?: unknown
}

export function toLine(
  result: JobResult,
  { credentials, client, schemas, operations }: Crawler,
  withData: boolean,
): Line {
  const { job, status, resource, error, links } = result
  const errors: readonly LineError[] =
    resource === undefined
      ? asArray(error).map(({ code, message }) => ({ code, message }))
      : withoutSecrets(resource.errors).map((issue) => ({ code: 'invalid-response', ...issue }))
  const skipped = withoutSecrets(resource?.evaluated.document.stated.body?.warnings ?? []).map((issue) => ({
    code: 'malformed-link',
    ...issue,
  }))
  return {
    version: LINE_VERSION,
    url: job.url,
    range: job.range,
    redirects: job.redirects,
    status: status ?? null,
    depth: job.depth,
    via: job.via ?? null,
    verdict: verdictOf(result, client.settings.validation),
    errors: errors.map((each) => censored(each, credentials)),
    warnings: skipped.length === 0 ? undefined : skipped.map((each) => censored(each, credentials)),
    inferred: job.inferred,
    group: job.group,
    operation: operations?.operationOf(job.url)?.template,
    kind: resource && kindOf(resource, job.url),
    schemas: resource?.schemas.map((uri) => schemas.conceal(uri)),
    private: resource?.response.source.isPrivate,
    links,
    data: withData ? resource?.place.value : undefined,
  }
}

/** A line that an earlier release may have written, with the URLs and the verdict that it would have today. */
export function upgraded(written: Line, masks: FormerMasks): Line {
  const lacksSchema = written.verdict === 'valid' && written.schemas?.length === 0
  const line: Line = lacksSchema ? { ...written, verdict: 'unchecked' } : written
  if (masks.isEmpty) return line
  return {
    ...line,
    url: masks.fillIn(line.url),
    redirects: line.redirects?.map((url) => masks.fillIn(url)),
    via: line.via && { ...line.via, url: masks.fillIn(line.via.url) },
    links: line.links.map((link) => ({ ...link, href: masks.fillIn(link.href) })),
  }
}

function censored(error: LineError, credentials: Credentials): LineError {
  const { message, instanceLocation, schemaLocation } = error
  return {
    ...error,
    message: credentials.censor(message),
    ...(instanceLocation && { instanceLocation: credentials.censor(instanceLocation) }),
    ...(schemaLocation && { schemaLocation: credentials.censor(schemaLocation) }),
  }
}
