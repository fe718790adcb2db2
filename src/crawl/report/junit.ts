import type { CrawlSummary } from './findings.js'
import { caseNameOf, type JunitCase, type JunitCases } from './junit-cases.js'
import { html, type Markup } from './markup.js'
import { counted, figure, shortened } from './wording.js'

/** A test case. It has passed if it has no outcome. */
interface Result {
  readonly name: string
  readonly outcome?: 'failure' | 'skipped'
  readonly message?: string
  readonly details?: readonly string[]
}

const LONGEST_TEXT = 1000

/** The result of a crawl in the JUnit XML that CI systems read. What `html` escapes is well-formed XML too. */
export function renderJunit(summary: CrawlSummary, { byName }: JunitCases): string {
  const { start, coverage, notes } = summary
  const resources = new Map([...byName].map(([name, found]) => [name, resultOf(name, found)]))
  for (const { template, reason } of coverage?.missed ?? []) {
    const name = caseNameOf(template)
    if (resources.get(name)?.outcome !== 'failure')
      resources.set(name, skipped(name, `Not reached: ${reason}`))
  }
  for (const name of (coverage?.reached ?? []).map(caseNameOf)) {
    if (!resources.has(name))
      resources.set(name, skipped(name, 'Its resources are counted under another case'))
  }
  const sorted = [...resources.values()].sort((first, second) => first.name.localeCompare(second.name, 'en'))
  const results = [...resultsOfCrawl(summary), ...sorted]
  const count = (outcome: Result['outcome']): number =>
    results.filter((each) => each.outcome === outcome).length
  const totals = html`tests="${results.length}" failures="${count('failure')}" errors="0"`
  return html`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="hypernav crawl" ${totals}>
<testsuite name="${cut(start)}" ${totals} skipped="${count('skipped')}">
${results.map(testCase)}${notes.length > 0 && html`<system-out>${linesOf(notes)}</system-out>\n`}</testsuite>
</testsuites>
`.source
}

function resultsOfCrawl({ stoppedEarly, failedGates }: CrawlSummary): Result[] {
  const name = 'The crawl runs to its end'
  return [
    stoppedEarly === undefined ? { name } : { name, outcome: 'failure', message: stoppedEarly },
    ...failedGates.map((message): Result => ({ name: message, outcome: 'failure', message })),
  ]
}

function resultOf(name: string, { counts, faults }: JunitCase): Result {
  const { valid, invalid, broken, unchecked } = counts
  const visited = counted(valid + invalid + broken + unchecked, 'resource')
  if (faults.length > 0) {
    const more = invalid + broken - faults.length
    const message = `${figure(invalid)} invalid and ${figure(broken)} broken of ${visited}`
    const details = more > 0 ? [...faults, `and ${figure(more)} more`] : faults
    return { name, outcome: 'failure', message, details }
  }
  if (unchecked > 0) return skipped(name, `${figure(unchecked)} unchecked of ${visited}`)
  return valid > 0 ? { name } : skipped(name, 'Not reached')
}

const skipped = (name: string, message: string): Result => ({ name, outcome: 'skipped', message })

function testCase({ name, outcome, message = '', details = [] }: Result): Markup {
  const body =
    outcome !== undefined && html`<${outcome} message="${cut(message)}">${linesOf(details)}</${outcome}>`
  return html`<testcase classname="hypernav.crawl" name="${cut(name)}">${body}</testcase>\n`
}

function linesOf(texts: readonly string[]): Markup[] {
  return texts.map((text) => html`${cut(text)}\n`)
}

function cut(text: string): string {
  return shortened(text, LONGEST_TEXT)
}
