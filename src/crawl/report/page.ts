import { coverageSection } from './coverage-section.js'
import type { CrawlSummary } from './findings.js'
import type { KindGraph } from './kind-graph.js'
import { mapSection } from './map-section.js'
import { code, html, type Markup } from './markup.js'
import { STYLE } from './style.js'
import type { Cause, Example } from './tally.js'
import { counted, figure, shortened } from './wording.js'

const MOST_CAUSES = 50
const OPEN_CAUSES = 3
const LONGEST_TEXT = 300
const LONGEST_NOTICE = 1000

/** The report, as one page that runs nothing and loads nothing. */
export function renderPage(summary: CrawlSummary, graph: KindGraph): string {
  const { start, tally, stoppedEarly, coverage, notes, failedGates } = summary
  const { valid, invalid, broken, unchecked, 'not-reached': notReached } = tally.counts
  const tile = (count: number, what: string, style = ''): Markup =>
    html`<div class="card"><b class="${count > 0 && style}">${figure(count)}</b>${what}</div>`
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="generator" content="hypernav">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>Crawl of ${start}</title>
${STYLE}
<h1>Crawl of ${start}</h1>
${stoppedEarly !== undefined && alert(`The crawl stopped before its end, so this is only a part of the API. ${stoppedEarly}`)}
${failedGates.map(alert)}
<div class="figures">
${tile(tally.total, 'visited')}${tile(valid, 'valid', 'good')}${unchecked > 0 && tile(unchecked, 'unchecked', 'doubt')}
${tile(invalid, 'invalid', 'bad')}${tile(broken, 'broken', 'bad')}${notReached > 0 && tile(notReached, 'not reached', 'doubt')}
</div>
${notes.map((note) => html`<p class="note">${shortened(note, LONGEST_NOTICE)}</p>`)}
${notReached > 0 && html`<p class="note">"Not reached" counts inferred URLs that were answered with a 4xx, which is no fault.</p>`}
${!tally.hasFaults && html`<h2>Faults</h2><p>None were found${unchecked > 0 && `, but ${counted(unchecked, 'resource')} went unchecked`}.</p>`}
${broken > 0 && causesSection('Broken links', tally.causesOf('broken'), 'link')}
${invalid > 0 && causesSection('Violations', tally.causesOf('invalid'), 'resource')}
${coverage !== undefined && coverageSection(coverage)}
${graph.kinds.length > 0 && mapSection(graph)}
</html>
`.source
}

function alert(text: string): Markup {
  return html`<p class="alert bad">${shortened(text, LONGEST_NOTICE)}</p>`
}

function causesSection(heading: string, causes: readonly Cause[], noun: string): Markup {
  const rest = causes.length - MOST_CAUSES
  return html`<h2>${heading}</h2>
${causes.slice(0, MOST_CAUSES).map((cause, index) => causeCard(cause, noun, index < OPEN_CAUSES))}
${rest > 0 && html`<p class="note">The crawl's lines have ${counted(rest, 'rarer cause')} too.</p>`}`
}

function causeCard({ title, where, count, examples }: Cause, noun: string, isOpen: boolean): Markup {
  return html`<details class="card" ${isOpen && 'open'}>
<summary><b class="count">${counted(count, noun)}</b><b class="bad">${shortened(title, LONGEST_TEXT)}</b>${code(where)}</summary>
<table class="examples"><tr><th>Resource<th>Linked from<th>Fault${examples.map(exampleRow)}</table>
${count > examples.length && html`<p class="note">and ${figure(count - examples.length)} more</p>`}
</details>`
}

function exampleRow({ url, via, error }: Example): Markup {
  const { instanceLocation = '', message } = error
  // The first line of an HTTP error only repeats the heading, so the server's own words are better.
  const [headline = '', ...rest] = message.split('\n')
  const explanation =
    error.code === 'http-status' ? rest.find((line) => line.startsWith('The server says')) : undefined
  return html`<tr><td>${code(url)}<td>${via === null ? 'the start' : [code(via.url), ` (${shortened(via.rel, 100)})`]}
<td>${instanceLocation !== '' && [code(instanceLocation), ' ']}${shortened(explanation ?? headline, LONGEST_TEXT)}`
}
