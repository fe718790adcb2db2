import { withoutFragment } from '../../json/uri.js'
import type { Via } from '../job.js'
import type { Line } from '../lines/line.js'
import type { Redirects } from '../redirects.js'
import type { CrawlScope } from '../scope.js'

/** An inferred link may get to a URL first, and hide that a stated link to it is broken. This finds those URLs. */
export class NotReachedLines {
  readonly #scope: CrawlScope
  readonly #lines: Line[] = []
  readonly #viaByUrl = new Map<string, Via>()

  constructor(scope: CrawlScope) {
    this.#scope = scope
  }

  add(line: Line): void {
    const { url, links, verdict, depth } = line
    if (verdict === 'not-reached') this.#lines.push(line)
    for (const link of links) {
      if (!link.inferred && this.#scope.whyNot(link, depth) === undefined)
        this.#viaByUrl.set(withoutFragment(link.href), { url, rel: link.rel })
    }
  }

  /** The lines that were not reached and that a stated link leads to, each with that link. */
  broken(redirects: Redirects): { line: Line; via: Via }[] {
    for (const { source, destination } of redirects.all()) {
      const via = this.#viaByUrl.get(source)
      if (via !== undefined && !this.#viaByUrl.has(destination)) this.#viaByUrl.set(destination, via)
    }
    return this.#lines.flatMap((line) => {
      const [via] = [...(line.redirects ?? []), line.url].flatMap((url) => this.#viaByUrl.get(url) ?? [])
      return via === undefined ? [] : [{ line, via }]
    })
  }
}
