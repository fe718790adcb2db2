import { html } from './markup.js'

export const STYLE = html`<style>
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --text: #1b2230; --soft: #5b6577; --line: #d8dde6;
  --accent: #2456c4; --good: #17753c; --bad: #c0242b; --bad-tint: #fdeeee;
  --mono: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12151b; --card: #1b2029; --text: #e6e9ef; --soft: #9ba5b7; --line: #343c4a;
    --accent: #86abff; --good: #5fd08a; --bad: #ff8085; --bad-tint: #371d21;
  }
}
body { max-width: 1180px; margin: 0 auto; padding: 28px 24px; background: var(--page); color: var(--text);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0 0 16px; font-size: 22px }
h2 { margin: 28px 0 10px; font-size: 17px }
code { font: 13px var(--mono) }
.note { margin: 8px 0; color: var(--soft); font-size: 13px }
.bad { color: var(--bad) }
.good { color: var(--good) }
.card { background: var(--card); border: 1px solid var(--line); border-radius: 8px }
.figures { display: flex; flex-wrap: wrap; gap: 12px }
.figures div { flex: 1 0 110px; padding: 10px 16px }
.figures b { display: block; font-size: 24px; line-height: 1.25 }
.map { overflow-x: auto; padding: 8px }
svg { display: block; margin: auto }
.islands { display: flex; flex-wrap: wrap; justify-content: center; align-items: center }
.islands svg { margin: 4px }
svg text { font: 12px var(--mono); fill: var(--soft); text-anchor: middle; dominant-baseline: central }
marker path { fill: var(--soft); fill: context-stroke }
.box rect { fill: var(--card); stroke: var(--soft); stroke-width: 1.2 }
.box .name { font-size: 14px; font-weight: bold; fill: var(--text) }
.box .fault, .box.broken .name, .label .broken { fill: var(--bad) }
.box.start rect { stroke: var(--accent); stroke-width: 2 }
.box.invalid rect, .box.broken rect { stroke: var(--bad); stroke-width: 2 }
.box.broken rect { fill: var(--bad-tint) }
.arrow { fill: none; stroke: var(--soft); stroke-width: 1.5 }
.arrow.forward { marker-end: url(#head) }
.arrow.backward { marker-start: url(#head) }
.arrow.back { stroke-width: 1; stroke-dasharray: 4 3; opacity: .65 }
.arrow.broken { stroke: var(--bad) }
.label rect { fill: var(--card) }
.label .path { fill: var(--text) }
details { margin-bottom: 8px }
summary { padding: 10px 16px; cursor: pointer }
summary .count { float: right; margin-left: 16px }
summary code { margin-left: 8px; color: var(--soft) }
table { width: 100%; border-collapse: collapse; font-size: 13px }
th, td { padding: 6px 16px; border-top: 1px solid var(--line); text-align: left; vertical-align: top }
th { color: var(--soft); font-weight: normal }
.examples { table-layout: fixed }
.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
details .note { margin: 4px 16px 10px }
</style>`
