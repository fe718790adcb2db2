import { html } from './markup.js'

export const STYLE = html`<style>
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --text: #1b2230; --soft: #5b6577; --line: #d8dde6;
  --good: #17753c; --bad: #c0242b; --bad-tint: #fdeeee; --doubt: #8f5c00;
  --mono: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12151b; --card: #1b2029; --text: #e6e9ef; --soft: #9ba5b7; --line: #343c4a;
    --good: #5fd08a; --bad: #ff8085; --bad-tint: #371d21; --doubt: #e8b654;
  }
}
body { max-width: 1180px; margin: 0 auto; padding: 28px 24px; background: var(--page); color: var(--text);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0 0 16px; font-size: 22px }
h2 { margin: 28px 0 10px; font-size: 17px }
code { font: 13px var(--mono) }
.note { margin: 8px 0; color: var(--soft); font-size: 13px }
.bad { color: var(--bad) }
.doubt { color: var(--doubt) }
.good { color: var(--good) }
.card { background: var(--card); border: 1px solid var(--line); border-radius: 8px }
.figures { display: flex; flex-wrap: wrap; gap: 12px }
.figures div { flex: 1 0 110px; padding: 10px 16px }
.figures b { display: block; font-size: 24px; line-height: 1.25 }
.alert { margin: 0 0 12px; padding: 10px 16px; border: 1px solid; border-left-width: 6px; border-radius: 8px;
  background: var(--card) }
.valid { --verdict: var(--good) }
.unchecked { --verdict: var(--doubt); --outline: dashed }
.invalid, .broken { --verdict: var(--bad) }
.map { padding: 12px }
.legend { display: flex; flex-wrap: wrap; gap: 4px 18px }
.legend i { display: inline-block; width: 18px; height: 10px; margin-right: 6px; border-radius: 3px }
.node, .legend i { border: 1.5px var(--outline, solid) var(--verdict); background: var(--card) }
.node.invalid, .node.broken, .legend .invalid { background: var(--bad-tint) }
.node { box-sizing: border-box; padding: 5px 9px; border-radius: 8px; color: var(--soft);
  font-size: 12px; line-height: 1.35 }
.node span { display: block }
.node .name { color: var(--text); font-size: 14px; font-weight: bold }
.node .rel { font-style: italic }
.node .fault { color: var(--bad) }
.tree, .tree ul { margin: 0; padding: 0; list-style: none; min-width: 0 }
.tree li { position: relative; padding: 4px 0 }
.tree ul { margin-left: 8px }
.tree ul > li { padding-left: 10px }
.tree ul > li::before, .tree ul > li::after { content: ""; position: absolute; left: 0; border: 0 solid var(--soft) }
.tree ul > li::before { top: 0; bottom: 0; border-left-width: 1px }
.tree ul > li:last-child::before { height: 24px }
.tree ul > li::after { top: 24px; width: 10px; border-top-width: 1px }
.leaves { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(135px, 100%), 1fr)); gap: 6px }
.leaves:not(.many) { display: block }
ul ul .many { padding: 6px; border: 1px solid var(--soft); border-radius: 12px; background: var(--page) }
svg { display: none; margin: auto }
svg text { font: 12px var(--mono); fill: var(--soft); text-anchor: middle; dominant-baseline: central }
marker path { fill: var(--soft); fill: context-stroke }
.box rect { fill: var(--card); stroke: var(--verdict); stroke-width: 1.5 }
.box .name { font-size: 14px; font-weight: bold; fill: var(--text) }
.box .fault, .box.broken .name, .label .broken { fill: var(--bad) }
.box .doubt { fill: var(--doubt) }
.box.unchecked rect { stroke-dasharray: 5 3 }
.box.invalid rect, .box.broken rect { fill: var(--bad-tint) }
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
details .note { margin: 4px 16px 10px }
.with-graph { display: none }
@media (min-width: 1100px) {
  .tree li > .node { flex: none; width: 178px }
  .tree li { display: flex; align-items: flex-start }
  .tree ul, .leaves { flex: 1 }
  .tree ul { position: relative; margin: -4px 0 -4px 14px }
  .tree ul::before { content: ""; position: absolute; top: 24px; left: -14px; width: 14px; border-top: 1px solid var(--soft) }
  .tree ul > li:first-child::before { top: 24px }
  .tree ul > li:only-child::before { display: none }
  .leaves { grid-template-columns: repeat(auto-fill, minmax(min(160px, 100%), 1fr)) }
  .leaves:not(.many) { max-width: 178px }
  svg, .with-graph { display: block }
  svg + .tree, .with-graph + .with-tree { display: none }
}
@media (max-width: 640px) {
  body { padding: 16px 10px }
  h1 { font-size: 18px }
  .figures { gap: 8px }
  .figures div { flex-basis: auto; padding: 8px 10px; white-space: nowrap }
  .map { padding: 6px }
  table, tbody, tr, td { display: block }
  tr { padding: 6px 0; border-top: 1px solid var(--line) }
  td { padding: 1px 16px; border: 0 }
  tr:has(th) { display: none }
  .examples td:nth-child(2)::before { content: "from "; color: var(--soft) }
}
</style>`
