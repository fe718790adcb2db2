import type { Tally } from '../../crawl/report/tally.js'
import { counted, figure, shortened } from '../../crawl/report/wording.js'
import { redactUrl } from '../../redact.js'
import type { Output, Span, Style } from '../output.js'

const MOST_CAUSES = 5

/** The commonest faults with an example of each, and the counts. */
export function printSummary(tally: Tally, seconds: number, stderr: Output): void {
  const shown = (text: string): string => shortened(redactUrl(text), 200)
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
    }
    if (causes.length > MOST_CAUSES) stderr.line(`and ${counted(causes.length - MOST_CAUSES, 'rarer cause')}`)
  }
  if (tally.skippedLinks > 0) {
    stderr.line([
      'yellow',
      `Skipped ${counted(tally.skippedLinks, 'malformed link')}; see "warnings" in the lines.`,
    ])
  }
  const { valid, unchecked, invalid, broken } = tally.counts
  const part = (count: number, what: string, style: Style): Span =>
    count > 0 ? [style, `${figure(count)} ${what}`] : `0 ${what}`
  stderr.line(
    `${counted(tally.total, 'resource')} in ${seconds.toFixed(1)} s: `,
    unchecked > 0 ? `${figure(unchecked)} unchecked, ` : '',
    part(valid, 'valid', 'green'),
    tally.withoutSchema > 0 ? ` (${figure(tally.withoutSchema)} without a schema), ` : ', ',
    part(invalid, 'invalid', 'red'),
    ', ',
    part(broken, 'broken', 'red'),
  )
}
