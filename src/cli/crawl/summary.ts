import type { CoverageResult } from '../../crawl/report/coverage.js'
import { type Subject, shownPercent } from '../../crawl/report/findings.js'
import type { Tally } from '../../crawl/report/tally.js'
import { counted, figure, shortened } from '../../crawl/report/wording.js'
import { redactUrl } from '../../redact.js'
import type { Output, Span, Style } from '../output.js'

const MOST_CAUSES = 5

const shown = (text: string): string => shortened(redactUrl(text), 200)

/** The commonest faults with an example of each, the coverage, the counts, and all that limits what they mean. */
export function printSummary(subject: Subject, seconds: number, stderr: Output): void {
  const { tally, coverage, notes, failedGates, stoppedEarly } = subject
  printCauses(tally, stderr)
  if (coverage !== undefined) printCoverage(coverage, stderr)
  printCounts(tally, seconds, stderr)
  for (const note of notes) stderr.line(['yellow', note])
  for (const gate of failedGates) stderr.line(['red', gate])
  if (stoppedEarly !== undefined) stderr.line(['yellow', stoppedEarly])
}

function printCoverage(coverage: CoverageResult, stderr: Output): void {
  const { reached, missed } = coverage
  const all = counted(reached.length + missed.length, 'GET operation')
  stderr.line(
    `Coverage: ${figure(reached.length)} of ${all} (${shownPercent(coverage)})${missed.length > 0 ? '. Not reached:' : ''}`,
  )
  for (const { template, reason } of missed)
    stderr.line(`  ${shortened(template, 200)}`, ['dim', `  ${shown(reason)}`])
}

function printCauses(tally: Tally, stderr: Output): void {
  for (const verdict of ['broken', 'invalid'] as const) {
    const causes = tally.causesOf(verdict)
    for (const { title, count, examples } of causes.slice(0, MOST_CAUSES)) {
      stderr.line(['red', `${figure(count)} ${verdict}:`], ` ${shown(title)}`)
      for (const { url, via, error } of examples.slice(0, 1)) {
        const [headline = ''] = error.message.split('\n')
        stderr.line(`  ${shown(url)}`, [
          'dim',
          via === null ? '' : ` (${shown(via.rel)} of ${shown(via.url)})`,
        ])
        if (error.code !== 'http-status')
          stderr.line(`  ${shown(`${error.instanceLocation ?? ''} ${headline}`.trim())}`)
      }
      if (count > 1) stderr.line(['dim', `  and ${figure(count - 1)} more`])
    }
    if (causes.length > MOST_CAUSES) stderr.line(`and ${counted(causes.length - MOST_CAUSES, 'rarer cause')}`)
  }
}

function printCounts(tally: Tally, seconds: number, stderr: Output): void {
  if (tally.skippedLinks > 0) {
    stderr.line([
      'yellow',
      `Skipped ${counted(tally.skippedLinks, 'malformed link')}; see "warnings" in the lines.`,
    ])
  }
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
