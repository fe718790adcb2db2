import { resolve } from 'node:path'
import { invalidOption } from '../errors.js'
import type { Crawler } from './crawler.js'
import type { Frontier } from './frontier.js'
import { Backlog } from './lines/backlog.js'
import { CrawlFile } from './lines/crawl-file.js'
import { FailedLines, isWorthRetrying } from './lines/failed-lines.js'
import { lockFile, type Unlock } from './lines/file-lock.js'
import { type Line, toLine, upgraded } from './lines/line.js'
import type { IfPresent } from './lines/output-file.js'
import { type CrawlSummary, Findings, type Gates } from './report/findings.js'
import { type ReportNames, Reports } from './report/reports.js'
import type { Tally } from './report/tally.js'

interface RecordingOptions extends ReportNames {
  /** The name of the file of lines. Like those of the reports, it is relative to `cwd`. */
  readonly out: string | undefined
  readonly cwd: string
  readonly ifPresent: IfPresent
  readonly withData: boolean
}

/** A crawl as the command line makes it: as lines, in a file that may have some already, with a tally and a report. */
export class Recording {
  /** Covers the lines that were there before too. */
  readonly tally: Tally
  /** What the lines that were there before leave to be done. */
  readonly backlog: Backlog
  readonly #crawler: Crawler
  readonly #findings: Findings
  readonly #withData: boolean
  /** The numbers of the lines that others have replaced. */
  readonly #obsolete = new Set<number>()
  /** They are counted when the run ends, unless it replaces them. */
  readonly #failed = new FailedLines((number) => this.#obsolete.add(number))
  readonly #unlocks: (Unlock | undefined)[] = []
  readonly #reports = new Reports()
  #file: CrawlFile | undefined

  private constructor(crawler: Crawler, withData: boolean) {
    this.#crawler = crawler
    this.#withData = withData
    this.#findings = new Findings(crawler)
    this.tally = this.#findings.tally
    this.backlog = new Backlog(crawler)
  }

  /** Whatever is wrong with the files shows now, before the crawl has begun. */
  static async open(
    crawler: Crawler,
    { out, report, junit, cwd, ifPresent, withData }: RecordingOptions,
  ): Promise<Recording> {
    const names = [out, report, junit].filter((name) => name !== undefined)
    const paths = names.map((name) => resolve(cwd, name))
    const repeated = names.find((name, index) => paths.indexOf(resolve(cwd, name)) < index)
    if (repeated !== undefined)
      throw invalidOption(
        `${repeated} cannot hold both outputs`,
        'Give --out, --report and --junit a file each.',
      )
    const recording = new Recording(crawler, withData)
    try {
      for (const name of names) recording.#unlocks.push(await lockFile(name, cwd))
      await recording.#reports.open({ report, junit }, cwd, ifPresent)
      if (out !== undefined)
        recording.#file = await CrawlFile.open(out, cwd, ifPresent, (line, number) =>
          recording.#recall(upgraded(line, crawler.credentials.formerMasks), number),
        )
    } catch (error) {
      await recording.close()
      throw error
    }
    return recording
  }

  /** Crawls, and yields each line once it is in the file. */
  async *run(frontier: Frontier): AsyncGenerator<Line, void, undefined> {
    const crawler = this.#crawler
    const notRetried = this.#failed.lines.filter((line) => !this.backlog.retries(line))
    const limit = Math.max(crawler.settings.maxResources - this.tally.total - notRetried.length, 0)
    try {
      for await (const result of crawler.run(frontier, limit)) {
        const line = toLine(result, crawler, this.#withData)
        // A shared frontier gives a job out again if its worker died just after writing the line.
        if (this.backlog.has(line)) continue
        this.#file?.append(line)
        this.#failed.dropAnsweredBy(line)
        this.#count(line)
        yield line
      }
    } finally {
      this.#settleFailed()
    }
  }

  /** Writes the reports, if there are any. */
  async conclude(stoppedEarly: string | undefined, gates: Gates, isShared: boolean): Promise<CrawlSummary> {
    const summary = this.#findings.conclude(stoppedEarly, gates, isShared)
    for (const line of this.#findings.recounted) this.#reports.add(line)
    await this.#reports.write(summary)
    return summary
  }

  async close(): Promise<void> {
    try {
      await Promise.all([this.#file?.close(this.#obsolete), this.#reports.close()])
    } finally {
      for (const unlock of this.#unlocks) await unlock?.()
    }
  }

  /** Takes in a line of an earlier run. */
  #recall(line: Line, number: number): void {
    // Workers' files that have been joined may have a resource twice.
    if (this.backlog.has(line)) {
      this.#obsolete.add(number)
      return
    }
    this.backlog.add(line)
    this.#failed.dropAnsweredBy(line)
    if (isWorthRetrying(line)) this.#failed.add(line, number)
    else this.#count(line)
  }

  #settleFailed(): void {
    const { isDone } = this.backlog
    for (const line of this.#failed.lines) {
      // A retry that gave no line was redirected, to a resource that has its own or out of the crawl.
      if (isDone && this.backlog.retries(line)) this.#failed.dropAnsweredBy(line)
      else this.#count(line)
    }
  }

  #count(line: Line): void {
    this.#findings.add(line)
    this.#reports.add(line)
  }
}
