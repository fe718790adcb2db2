import type { Line } from '../lines/line.js'
import type { IfPresent } from '../lines/output-file.js'
import type { CrawlSummary } from './findings.js'
import { JunitCases } from './junit-cases.js'
import { KindGraph } from './kind-graph.js'
import { ReportFile } from './report-file.js'

export interface ReportNames {
  readonly report: string | undefined
  readonly junit: string | undefined
}

/** The reports that a crawl was asked for, each with what it gathers from the lines. */
export class Reports {
  #page: { readonly file: ReportFile; readonly kinds: KindGraph } | undefined
  #junit: { readonly file: ReportFile; readonly cases: JunitCases } | undefined

  async open({ report, junit }: ReportNames, cwd: string, ifPresent: IfPresent): Promise<void> {
    if (report !== undefined)
      this.#page = { file: await ReportFile.open('report', report, cwd, ifPresent), kinds: new KindGraph() }
    if (junit !== undefined)
      this.#junit = {
        file: await ReportFile.open('JUnit report', junit, cwd, ifPresent),
        cases: new JunitCases(),
      }
  }

  add(line: Line): void {
    this.#page?.kinds.add(line)
    this.#junit?.cases.add(line)
  }

  async write(summary: CrawlSummary): Promise<void> {
    await this.#junit?.file.write((await import('./junit.js')).renderJunit(summary, this.#junit.cases))
    await this.#page?.file.write((await import('./page.js')).renderPage(summary, this.#page.kinds))
  }

  async close(): Promise<void> {
    await Promise.all([this.#page?.file.close(), this.#junit?.file.close()])
  }
}
