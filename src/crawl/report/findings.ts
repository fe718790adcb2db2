import { listOf, preview } from '../../json/preview.js'
import { relKeyOf } from '../../links/link-description.js'
import type { Crawler } from '../crawler.js'
import type { CrawlLink } from '../job.js'
import type { Line } from '../lines/line.js'
import { Coverage, type CoverageResult, shownPercent } from './coverage.js'
import { NotReachedLines } from './not-reached-lines.js'
import { Tally } from './tally.js'
import { counted } from './wording.js'

/** What a crawl must meet, beside having no faults. */
export interface Gates {
  /** In per cent. */
  readonly minCoverage?: number | undefined
  readonly requireSchema?: boolean | undefined
}

/** What the summary and the reports say of a crawl. */
export interface CrawlSummary {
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
  readonly #unseenRels: Set<string>
  readonly #unmatchedIncludes: Set<string>
  readonly #notReached: NotReachedLines | undefined

  constructor(crawler: Crawler) {
    const { operations, scope, settings, input, startLinks } = crawler
    this.#crawler = crawler
    this.#coverage = operations && new Coverage(operations, scope, input)
    this.#notReached = operations && new NotReachedLines(scope)
    this.#unseenRels = new Set(settings.rels)
    this.#unmatchedIncludes = new Set(settings.include)
    this.#coverage?.addLinks(startLinks)
    this.#noteRels(startLinks)
  }

  add(line: Line): void {
    this.tally.add(line)
    this.#coverage?.add(line)
    this.#notReached?.add(line)
    this.#noteRels(line.links)
    if (this.#unmatchedIncludes.size > 0)
      for (const pattern of this.#crawler.scope.includedBy(line.url)) this.#unmatchedIncludes.delete(pattern)
  }

  conclude(stoppedEarly: string | undefined, gates: Gates, isShared: boolean): CrawlSummary {
    const { tally } = this
    const { redirects } = this.#crawler
    for (const { line, via } of this.#notReached?.broken(redirects) ?? []) {
      const broken: Line = { ...line, verdict: 'broken', via }
      tally.recount(line, broken)
      this.recounted.push(broken)
    }
    this.#coverage?.addRedirects(redirects)
    const coverage = this.#coverage?.result(stoppedEarly === undefined)
    const failedGates = failuresOf(gates, tally, coverage)
    const notes = this.#notes()
    if (isShared && coverage?.missed.length)
      notes.push(
        "The coverage and its reasons are this worker's. For all, join the files and resume without Redis.",
      )
    const start = this.#crawler.credentials.conceal(this.#crawler.startUrl)
    return { start, tally, stoppedEarly, coverage, notes, failedGates }
  }

  #noteRels(links: readonly CrawlLink[]): void {
    if (this.#unseenRels.size > 0) for (const { rel } of links) this.#unseenRels.delete(relKeyOf(rel))
  }

  #notes(): string[] {
    const { settings, scope, input, client } = this.#crawler
    const { refusedInferred, withoutSchema } = this.tally
    const notes: string[] = []
    const noteAny = (what: string, names: ReadonlySet<string>): void => {
      if (names.size > 0) notes.push(`${what} ${listOf([...names], preview, 10)}.`)
    }
    if (withoutSchema > 0 && client.settings.validation !== 'off')
      notes.push(`No schema describes ${counted(withoutSchema, 'resource')}. --schema or --api can give one.`)
    noteAny('No link that a crawl can follow has the rel', this.#unseenRels)
    noteAny('No resource matches the pattern', this.#unmatchedIncludes)
    noteAny('Nothing was left out by the pattern', scope.unusedExcludes)
    noteAny('No link in this run took the input', input.unused)
    notes.push(...input.misfits.values())
    if (refusedInferred > 0)
      notes.push(`Needs credentials (401 or 403): ${counted(refusedInferred, 'inferred URL')}.`)
    if (settings.sample !== Infinity)
      notes.push(
        `This is a sample of at most ${counted(settings.sample, 'resource')} of each operation or kind.`,
      )
    return notes
  }
}

function failuresOf(
  { minCoverage = 0, requireSchema }: Gates,
  { withoutSchema }: Tally,
  coverage: CoverageResult | undefined,
): string[] {
  const failures: string[] = []
  if (coverage !== undefined && coverage.percent < minCoverage)
    failures.push(`The coverage of ${shownPercent(coverage)} is below the ${minCoverage}% that is required.`)
  if (requireSchema && withoutSchema > 0)
    failures.push(`A schema is required, and none describes ${counted(withoutSchema, 'resource')}.`)
  return failures
}
