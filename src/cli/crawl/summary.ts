import { type CoverageResult, shownPercent } from '../../crawl/report/coverage.js'
import type { CrawlSummary } from '../../crawl/report/findings.js'
import { headlineOf, type Tally } from '../../crawl/report/tally.js'
import { counted, figure, shortened } from '../../crawl/report/wording.js'
import { redactUrl } from '../../redact.js'
import type { Output, Span, Style } from '../output.js'

const MOST_CAUSES = 5

const shown = (text: string): string => shortened(redactUrl(text), 200)

/** The commonest faults with an example of each, the coverage, the counts, and all that limits what they mean. */
export function printSummary(summary: CrawlSummary, seconds: number, stderr: Output): void {
  const { tally, coverage, notes, failedGates, stoppedEarly } = summary
  printCauses(tally, stderr)
  if (coverage !== undefined) printCoverage(coverage, stderr)
  printCounts(tally, seconds, stderr)
  for (const note of notes) stderr.line(['yellow', note])
  for (const gate of failedGates) stderr.line(['red', gate])
  if (stoppedEarly !== undefined) stderr.line(['yellow', stoppedEarly])
}

function printCoverage(coverage: CoverageResult, stderr: Output): void {
  const { reached, missed, total } = coverage
  const share = `${figure(reached.length)} of ${counted(total, 'GET operation')} (${shownPercent(coverage)})`
  stderr.line(`Coverage: ${share}`, missed.length > 0 ? '. Not reached:' : '')
  for (const { template, reason } of missed)
    stderr.line(`  ${shortened(template, 200)}`, ['dim', `  ${shown(reason)}`])
}

function printCauses(tally: Tally, stderr: Output): void {
  for (const verdict of ['broken', 'invalid'] as const) {
    const causes = tally.causesOf(verdict)
    for (const { title, count, examples } of causes.slice(0, MOST_CAUSES)) {
      stderr.line(['red', `${figure(count)} ${verdict}:`], ` ${shown(title)}`)
      for (const { url, via, error } of examples.slice(0, 1)) {
        const origin = via === null ? '' : ` (${shown(via.rel)} of ${shown(via.url)})`
        stderr.line(`  ${shown(url)}`, ['dim', origin])
        if (error.code !== 'http-status') stderr.line(`  ${shown(headlineOf(error))}`)
      }
      if (count > 1) stderr.line(['dim', `  and ${figure(count - 1)} more`])
    }
    if (causes.length > MOST_CAUSES) stderr.line(`and ${counted(causes.length - MOST_CAUSES, 'rarer cause')}`)
  }
}

function printCounts(tally: Tally, seconds: number, stderr: Output): void {
  const skipped = counted(tally.skippedLinks, 'malformed link')
  if (tally.skippedLinks > 0) stderr.line(['yellow', `Skipped ${skipped}; see "warnings" in the lines.`])
  const { valid, unchecked, invalid, broken, 'not-reached': notReached } = tally.counts
  const part = (count: number, what: string, style: Style): Span =>
    count > 0 ? [style, `${figure(count)} ${what}`] : `0 ${what}`
  stderr.line(
    `${counted(tally.total, 'resource')} in ${seconds.toFixed(1)} s: `,
    unchecked > 0 ? ['yellow', `${figure(unchecked)} unchecked, `] : '',
    part(valid, 'valid', 'green'),
    ', ',
    part(invalid, 'invalid', 'red'),
    ', ',
    part(broken, 'broken', 'red'),
    notReached > 0 ? `, ${figure(notReached)} not reached` : '',
  )
}
