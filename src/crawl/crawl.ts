import type { Client } from '../client/client.js'
import type { Ref } from '../client/ref.js'
import { Crawler } from './crawler.js'
import type { JobResult } from './job-result.js'
import { MemoryFrontier } from './memory-frontier.js'
import type { CrawlOptions } from './options.js'
import { verdictOf } from './verdict.js'
import type { Visit } from './visit.js'

/**
 * Visits, once each, the resources that can be reached from `start` by links that allow GET and need no input.
 * A broken link or an invalid resource is a visit like any other. Leaving the loop stops the crawl.
 *
 * @example
 * for await (const { url, via, error } of crawl(client, 'https://shop.example/', { rate: 20 })) {
 *   if (error) console.log(`${url}, linked from ${via?.url}: ${error.message}`)
 * }
 */
export async function* crawl(
  client: Client,
  start: string | URL | Ref,
  options: CrawlOptions = {},
): AsyncGenerator<Visit, void, undefined> {
  const crawler = await Crawler.prepare(client.services, start, options)
  const isResumable = options.frontier !== undefined
  for await (const result of crawler.run(options.frontier ?? new MemoryFrontier(), undefined, isResumable)) {
    yield toVisit(result, crawler)
  }
}

function toVisit(result: JobResult, { credentials, client }: Crawler): Visit {
  const { job, resource, error } = result
  const { url, depth, via, redirects, range } = job
  return {
    url: credentials.reveal(url),
    verdict: verdictOf(result, client.settings.validation),
    depth,
    via: via && { url: credentials.reveal(via.url), rel: via.rel },
    redirects: redirects?.map((each) => credentials.reveal(each)),
    range,
    resource,
    error,
  }
}
