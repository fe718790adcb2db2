import { resolve } from 'node:path'
import { invalidOption } from '../errors.js'
import type { Crawler } from './crawler.js'
import type { Frontier } from './frontier.js'
import { Backlog } from './lines/backlog.js'
import { CrawlFile } from './lines/crawl-file.js'
import { type Line, toLine } from './lines/line.js'
import type { IfPresent } from './lines/output-file.js'
import { Findings, type Gates, type Subject } from './report/findings.js'
import { ReportFile } from './report/report-file.js'
import type { Tally } from './report/tally.js'

export interface RecordingOptions {
  /** The names of the file of lines and of the report, relative to `cwd`. */
  readonly out: string | undefined
  readonly report: string | undefined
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
  #file: CrawlFile | undefined
  #report: ReportFile | undefined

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
    { out, report, cwd, ifPresent, withData }: RecordingOptions,
  ): Promise<Recording> {
    if (out !== undefined && report !== undefined && resolve(cwd, out) === resolve(cwd, report))
      throw invalidOption(`${out} cannot hold both the lines and the report`)
    const recording = new Recording(crawler, withData)
    if (report !== undefined) recording.#report = await ReportFile.open(report, cwd, ifPresent)
    try {
      if (out !== undefined)
        recording.#file = await CrawlFile.open(out, cwd, ifPresent, (line) => recording.#recall(line))
    } catch (error) {
      await recording.#report?.close()
      throw error
    }
    return recording
  }

  /** Crawls, and yields each line once it is in the file. */
  async *run(frontier: Frontier): AsyncGenerator<Line, void, undefined> {
    const crawler = this.#crawler
    const limit = Math.max(crawler.settings.maxResources - this.tally.total, 0)
    for await (const result of crawler.run(frontier, limit)) {
      const line = toLine(result, crawler, this.#withData)
      // A shared frontier gives a job out again if its worker died just after writing the line.
      if (this.backlog.has(line)) continue
      this.#file?.append(line)
      this.#count(line)
      yield line
    }
  }

  /** Writes the report, if there is one. */
  async conclude(stoppedEarly: string | undefined, gates: Gates): Promise<Subject> {
    const subject = this.#findings.conclude(stoppedEarly, gates)
    await this.#report?.write(subject)
    return subject
  }

  async close(): Promise<void> {
    await Promise.all([this.#file?.close(), this.#report?.close()])
  }

  /** Workers' files that have been joined may have a resource twice. */
  #recall(line: Line): void {
    if (this.backlog.has(line)) return
    this.backlog.add(line)
    // Earlier releases wrote `valid` for a resource that no schema describes.
    this.#count(
      line.verdict === 'valid' && line.schemas?.length === 0 ? { ...line, verdict: 'unchecked' } : line,
    )
  }

  #count(line: Line): void {
    this.#findings.add(line)
    this.#report?.kinds.add(line)
  }
}
