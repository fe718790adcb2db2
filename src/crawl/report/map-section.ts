import { type Box, toBoxes } from './api-map.js'
import { drawGraph } from './draw-graph.js'
import { drawTree } from './draw-tree.js'
import type { KindGraph } from './kind-graph.js'
import { code, html, type Markup } from './markup.js'
import { counted } from './wording.js'

const MOST_BOXES = 300

/** The map is a tree. A small API on a wide screen gets a graph of all its links instead. */
export function mapSection({ kinds, omitted }: KindGraph): Markup {
  const all = toBoxes(kinds)
  const kept = new Set(all.toSorted((first, second) => urgency(second) - urgency(first)).slice(0, MOST_BOXES))
  const boxes = all.filter((box) => kept.has(box))
  const hidden = all.reduce((sum, box) => sum + (kept.has(box) ? 0 : box.count + box.lists), omitted)
  const graph = drawGraph(boxes)
  const abridged = boxes.find(({ name, label }) => label.startsWith('…/') && name.endsWith(label.slice(1)))
  const prefix = abridged?.name.slice(0, 1 - abridged.label.length)
  return html`<h2>Map</h2>
<p class="note legend"><span><i class="valid"></i>all valid</span>
<span><i class="unchecked"></i>some unchecked</span><span><i class="invalid"></i>some invalid, or broken links</span>
${prefix !== undefined && html`<span>… stands for ${code(prefix)}</span>`}</p>
${graph !== undefined && html`<p class="note with-graph">A box is a kind of resource with its lists. The crawl found each box along a solid line; dashed lines are the other links, and red ones are broken. ↻ marks links within a box.</p>`}
<p class="note with-tree">A box is a kind of resource with its lists. Each box, or frame of boxes, hangs from the one where the crawl found it, by the rel in italics; the outermost are where it started. → names other boxes that it links to.</p>
<div class="card map">${graph ?? false}${drawTree(boxes)}</div>
${hidden > 0 && html`<p class="note">There is no room for the kinds of ${counted(hidden, 'more resource')}.</p>`}`
}

function urgency({ isBroken, invalid }: Box): number {
  return Number(isBroken || invalid > 0)
}
