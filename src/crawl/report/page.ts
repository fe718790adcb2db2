import { toApiMap } from './api-map.js'
import { drawMap } from './draw-map.js'
import type { Subject } from './findings.js'
import type { Kind } from './kind-graph.js'
import { html, type Markup } from './markup.js'
import { STYLE } from './style.js'
import type { Cause, Example } from './tally.js'
import { counted, figure, shortened } from './wording.js'

const MOST_CAUSES = 50
const OPEN_CAUSES = 3
const LONGEST_TEXT = 300

/** The report, as one page that runs nothing and loads nothing. */
export function renderPage({ start, tally, stoppedEarly }: Subject, kinds: readonly Kind[]): string {
  const { valid, invalid, broken, unchecked } = tally.counts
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
${stoppedEarly !== undefined && html`<p class="bad">The crawl was stopped before its end, so this is only a part of the API.</p>`}
<div class="figures">
${tile(tally.total, 'visited')}${tile(valid, 'valid', 'good')}${unchecked > 0 && tile(unchecked, 'unchecked')}
${tile(invalid, 'invalid', 'bad')}${tile(broken, 'broken', 'bad')}
</div>
${tally.withoutSchema > 0 && html`<p class="note">No schema describes ${figure(tally.withoutSchema)} of them.</p>`}
${kinds.length > 0 && mapSection(kinds)}
${causesSection('Broken links', tally.causesOf('broken'), 'link')}
${causesSection('Violations', tally.causesOf('invalid'), 'resource')}
${tally.total > broken && kindsSection(kinds.filter(({ isBroken }) => !isBroken))}
</html>
`.source
}

function mapSection(kinds: readonly Kind[]): Markup {
  const map = toApiMap(kinds)
  return html`<h2>Map</h2>
<div class="card map">${drawMap(map)}</div>
<p class="note">The crawl found resources along the solid lines; dashed ones lead to resources that it knew.
↻ marks links within a kind.
${map.mergedKinds > 0 && `One box stands for the ${counted(map.mergedKinds, 'rarest kind')}.`}
${map.omittedArrows > 0 && `Not drawn: ${counted(map.omittedArrows, 'arrow')}.`}</p>`
}

function causesSection(heading: string, causes: readonly Cause[], noun: string): Markup {
  const rest = causes.length - MOST_CAUSES
  return html`<h2>${heading}</h2>
${causes.length === 0 && html`<p class="note">None were found.</p>`}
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

function exampleRow({ url, via, error: { code: errorCode, instanceLocation, message } }: Example): Markup {
  // The other lines are advice, and for a status the first says only what the heading does.
  const [headline = '', ...rest] = message.split('\n')
  const explanation =
    errorCode === 'http-status' ? rest.find((line) => line.startsWith('The server says')) : undefined
  return html`<tr><td>${code(url)}<td>${via === null ? 'the start' : [code(via.url), ` (${shortened(via.rel, 100)})`]}
<td>${Boolean(instanceLocation) && [code(instanceLocation ?? ''), ' ']}${shortened(explanation ?? headline, LONGEST_TEXT)}`
}

function kindsSection(kinds: Kind[]): Markup {
  const row = ({ name, count, invalid, rels }: Kind): Markup =>
    html`<tr><td>${code(name)}<td>${shortened([...rels.keys()].join(', '), LONGEST_TEXT)}<td class="number">${figure(count)}
<td class="number ${invalid > 0 && 'bad'}">${figure(invalid)}`
  return html`<h2>Kinds of resource</h2>
<details class="card" ${kinds.length <= MOST_CAUSES && 'open'}><summary>${counted(kinds.length, 'kind')}</summary>
<table><tr><th>Kind<th>Rels<th class="number">Resources<th class="number">Invalid
${kinds.sort((first, second) => second.count - first.count).map(row)}</table>
</details>`
}

function code(text: string): Markup {
  return html`<code>${shortened(text, LONGEST_TEXT)}</code>`
}
