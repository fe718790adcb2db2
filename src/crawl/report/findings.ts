import { listOf, preview } from '../../json/preview.js'
import { withoutFragment } from '../../json/uri.js'
import { relKeyOf } from '../../links/link-description.js'
import type { Crawler } from '../crawler.js'
import type { CrawlLink, Via } from '../job.js'
import type { Line } from '../lines/line.js'
import { Coverage, type CoverageResult } from './coverage.js'
import { Tally } from './tally.js'
import { counted } from './wording.js'

/** What a crawl must meet, beside having no faults. */
export interface Gates {
  /** In per cent. */
  readonly minCoverage?: number | undefined
  readonly requireSchema?: boolean | undefined
}

/** What the summary and the reports say of a crawl. */
export interface Subject {
  readonly start: string
  readonly tally: Tally
  /** Why it did not run to its end. */
  readonly stoppedEarly: string | undefined
  /** Undefined without an API. */
  readonly coverage: CoverageResult | undefined
  /** What a reader should know of how much was checked. */
  readonly notes: readonly string[]
  readonly failedGates: readonly string[]
}

/** Gathers, line by line, all that is said of a crawl at its end. */
export class Findings {
  readonly tally = new Tally()
  /** The lines that seemed not reached, and at the end turned out to be broken. */
  readonly recounted: Line[] = []
  readonly #crawler: Crawler
  readonly #coverage: Coverage | undefined
  readonly #unmetRels: Set<string>
  readonly #unmetPatterns: Set<string>
  /** An inferred link may get to a URL first, and hide that a stated link to it is broken. */
  readonly #notReached: Line[] = []
  readonly #stated = new Map<string, Via>()

  constructor(crawler: Crawler) {
    const { operations, scope, settings, startLinks } = crawler
    this.#crawler = crawler
    this.#coverage = operations && new Coverage(operations, scope)
    this.#unmetRels = new Set(settings.rels)
    this.#unmetPatterns = new Set(settings.include)
    this.#coverage?.addLinks(startLinks)
    this.#meet(startLinks)
  }

  add(line: Line): void {
    const { url, links, verdict, depth } = line
    const { scope } = this.#crawler
    this.tally.add(line)
    this.#meet(links)
    if (this.#unmetPatterns.size > 0)
      for (const pattern of scope.includedBy(url)) this.#unmetPatterns.delete(pattern)
    if (this.#coverage === undefined) return
    this.#coverage.add(line)
    if (verdict === 'not-reached') this.#notReached.push(line)
    for (const link of links) {
      if (!link.inferred && scope.whyNot(link, depth) === undefined)
        this.#stated.set(withoutFragment(link.href), { url, rel: link.rel })
    }
  }

  conclude(stoppedEarly: string | undefined, { minCoverage, requireSchema }: Gates): Subject {
    const { tally } = this
    for (const line of this.#notReached.splice(0)) {
      const via = this.#stated.get(line.redirects?.[0] ?? line.url)
      if (via === undefined) continue
      const broken: Line = { ...line, verdict: 'broken', via }
      tally.recount(line, broken)
      this.recounted.push(broken)
    }
    const coverage = this.#coverage?.result(stoppedEarly === undefined)
    const failedGates = [
      coverage &&
        minCoverage !== undefined &&
        percentOf(coverage) < minCoverage &&
        `The coverage of ${shownPercent(coverage)} is below the ${minCoverage}% that is required.`,
      requireSchema &&
        tally.withoutSchema > 0 &&
        `A schema is required, and none describes ${counted(tally.withoutSchema, 'resource')}.`,
    ].filter((text) => typeof text === 'string')
    const start = this.#crawler.credentials.conceal(this.#crawler.startUrl)
    return { start, tally, stoppedEarly, coverage, notes: this.#notes(), failedGates }
  }

  #meet(links: readonly CrawlLink[]): void {
    if (this.#unmetRels.size > 0) for (const { rel } of links) this.#unmetRels.delete(relKeyOf(rel))
  }

  #notes(): string[] {
    const { settings, input, client } = this.#crawler
    const { refusedInferred, withoutSchema } = this.tally
    const unmet = (what: string, names: Iterable<string>): string[] =>
      [...names].length === 0 ? [] : [`${what} ${listOf([...names], preview, 10)}.`]
    const isValidating = client.settings.validation !== 'off'
    return [
      ...(withoutSchema > 0 && isValidating
        ? [`No schema describes ${counted(withoutSchema, 'resource')}. --schema or --api can give one.`]
        : []),
      ...unmet('No link that a crawl can follow has the rel', this.#unmetRels),
      ...unmet('No resource matches the pattern', this.#unmetPatterns),
      ...unmet('No link in this run took the input', input.unused),
      ...(refusedInferred > 0
        ? [`Needs credentials (401 or 403): ${counted(refusedInferred, 'inferred URL')}.`]
        : []),
      ...(settings.sample === Infinity
        ? []
        : [`This is a sample of at most ${counted(settings.sample, 'resource')} of each operation or kind.`]),
    ]
  }
}

/** An API without a GET operation has none that was covered. */
function percentOf({ reached, missed }: CoverageResult): number {
  return (100 * reached.length) / Math.max(reached.length + missed.length, 1)
}

/** Rounded down, so that 89.99 does not look like 90. */
export function shownPercent(coverage: CoverageResult): string {
  return `${Math.floor(10 * percentOf(coverage)) / 10}%`
}
