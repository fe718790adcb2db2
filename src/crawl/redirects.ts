import { PolicyError } from '../errors.js'
import type { Source } from '../http/messages.js'
import { tooManyRedirects } from '../http/redirect.js'
import { type Job, keyOf } from './job.js'
import type { CrawlScope } from './scope.js'

/** Turns a redirect into a job, so that its target passes the scope and the seen set as any link's does. */
export class Redirects {
  readonly #scope: CrawlScope
  readonly #limit: number
  /** Where each URL redirects to. Without it, a loop of URLs that all have links to them would go unreported. */
  readonly #targets = new Map<string, string>()

  constructor(scope: CrawlScope, limit: number) {
    this.#scope = scope
    this.#limit = limit
  }

  /** Each URL that has redirected in this run, and where it ends. The lines lack those that end at a known URL. */
  *all(): Generator<{ source: string; destination: string }> {
    for (const [source, first] of this.#targets) {
      let destination = first
      for (let hops = 0; hops < this.#limit; hops++)
        destination = this.#targets.get(destination) ?? destination
      yield { source, destination }
    }
  }

  /** Undefined if the redirect leaves the crawl. Throws for a loop, a chain that is too long, or a start that leaves. */
  follow(job: Job, url: string, from: Source): Job | undefined {
    if (!this.#scope.hasOriginOf(url)) {
      if (job.depth > 0) return undefined
      throw new PolicyError('not-allowed', `${job.url} redirects to ${url}, which is outside the crawl`, {
        url: job.url,
        advice: 'Start there instead, or add its origin to the crawl.',
      })
    }
    if (job.depth > 0 && this.#scope.whyNotAt(url) !== undefined) return undefined
    const redirects = [...(job.redirects ?? []), job.url]
    const passed = [...redirects]
    this.#targets.set(keyOf(job), url)
    let next: string | undefined = url
    while (next !== undefined) {
      if (passed.includes(next) || passed.length > this.#limit)
        throw tooManyRedirects([...passed, next], this.#limit)
      passed.push(next)
      next = this.#targets.get(keyOf({ url: next, range: job.range }))
    }
    return { ...job, url, from, redirects }
  }
}
