import { type CoverageResult, shownPercent } from './coverage.js'
import { code, html, type Markup } from './markup.js'
import { counted, figure, shortened } from './wording.js'

const LONGEST_REASON = 500

/** Every operation is listed: there are no more of them than the API's own document has. */
export function coverageSection(coverage: CoverageResult): Markup {
  const { reached, missed, total } = coverage
  return html`<h2>Coverage</h2>
<p>Reached ${figure(reached.length)} of ${counted(total, 'GET operation')} (${shownPercent(coverage)}).</p>
${
  missed.length > 0 &&
  html`<details class="card" open><summary><b class="doubt">${figure(missed.length)} not reached</b></summary>
<table class="missed"><tr><th>Operation<th>Reason
${missed.map(({ template, reason }) => html`<tr><td>${code(template)}<td>${shortened(reason, LONGEST_REASON)}`)}</table></details>`
}
${
  reached.length > 0 &&
  html`<details class="card"><summary><b>${figure(reached.length)} reached</b></summary>
<table>${reached.map((template) => html`<tr><td>${code(template)}`)}</table></details>`
}`
}
