import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from '@dagrejs/dagre'
import type { ApiMap, Arrow, Box } from './api-map.js'
import { html, type Markup } from './markup.js'
import { counted, figure, shortened } from './wording.js'

interface Caption {
  readonly text: string
  readonly style: 'name' | 'count' | 'fault' | 'own'
}

/** The fonts are monospaced, so text can be measured without a browser. In pixels. */
const CHARACTER = { name: 8.5, count: 7.3, fault: 7.3, own: 7.3 }
const LINE_HEIGHT = 18
const PADDING = 12
/** A map that is wider than the page shrinks only this far, and then scrolls. */
const LEAST_SCALE = 0.75

/** Lays the map out, and draws it as SVG. */
export function drawMap({ boxes, arrows }: ApiMap): Markup {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>()
  graph.setGraph({ rankdir: 'LR', nodesep: 28, edgesep: 16, ranksep: 44, marginx: 16, marginy: 16 })
  const idOf = (box: Box): string => `box${boxes.indexOf(box)}`
  for (const box of boxes) {
    const captions = captionsOf(box)
    const width = Math.max(...captions.map(({ text, style }) => columnsOf(text) * CHARACTER[style]))
    graph.setNode(idOf(box), {
      width: width + 2 * PADDING,
      height: captions.length * LINE_HEIGHT + 1.5 * PADDING,
    })
  }
  for (const arrow of arrows) {
    const size = { width: columnsOf(labelOf(arrow)) * CHARACTER.count, height: LINE_HEIGHT }
    graph.setEdge(idOf(arrow.from), idOf(arrow.to), { ...size, labelpos: 'c', weight: arrow.isPath ? 4 : 1 })
  }
  layout(graph)
  const { width = 0, height = 0 } = graph.graph()
  const placed = arrows.map((arrow) => ({ arrow, edge: graph.edge(idOf(arrow.from), idOf(arrow.to)) }))
  return html`<svg role="img" aria-label="A map of the kinds of resource and the links between them"
  viewBox="0 0 ${width} ${height}" style="max-width:${width}px;min-width:${width * LEAST_SCALE}px">
<marker id="head" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="9" markerHeight="9" markerUnits="userSpaceOnUse"
  orient="auto"><path d="M0 1L10 5L0 9z"/></marker>
${placed.map(({ arrow, edge }) => html`<path class="arrow ${styleOf(arrow)}" d="${curveThrough(edge.points ?? [])}"/>`)}
${placed.map(({ arrow, edge }) => drawLabel(arrow, edge))}
${boxes.map((box) => drawBox(box, graph.node(idOf(box))))}
</svg>`
}

function captionsOf({ name, count, invalid, isBroken, ownRels }: Box): Caption[] {
  // The end tells more: titles and paths tend to share their beginning.
  const captions: Caption[] = [
    { text: name.length > 26 ? `…${[...name].slice(-25).join('')}` : name, style: 'name' },
  ]
  if (isBroken) return [...captions, { text: counted(count, 'broken link'), style: 'fault' }]
  captions.push({ text: counted(count, 'resource'), style: 'count' })
  if (invalid > 0) captions.push({ text: `${figure(invalid)} invalid`, style: 'fault' })
  if (ownRels.size > 0) captions.push({ text: `↻ ${shortened([...ownRels].join(', '), 22)}`, style: 'own' })
  return captions
}

function drawBox(box: Box, { x = 0, y = 0, width, height }: NodeLabel): Markup {
  const style = box.isBroken ? 'broken' : box.invalid > 0 ? 'invalid' : box.isStart ? 'start' : ''
  const captions = captionsOf(box)
  const top = y - ((captions.length - 1) * LINE_HEIGHT) / 2
  return html`<g class="box ${style}"><title>${shortened(box.name, 200)}</title>
<rect x="${x - width / 2}" y="${y - height / 2}" width="${width}" height="${height}" rx="8"/>
${captions.map(({ text, style }, row) => html`<text class="${style}" x="${x}" y="${top + row * LINE_HEIGHT}">${text}</text>`)}
</g>`
}

function drawLabel(arrow: Arrow, { x = 0, y = 0 }: EdgeLabel): Markup {
  const details = [...arrow.rels].map(([rel, count]) => `${shortened(rel, 100)}: ${counted(count, 'link')}`)
  return html`<g class="label ${styleOf(arrow)}"><title>${details.join('; ')}</title><text x="${x}" y="${y}">${labelOf(arrow)}</text></g>`
}

function styleOf({ to, isPath }: Arrow): string {
  return to.isBroken ? 'broken' : isPath ? 'path' : 'back'
}

/** A rel that is a URI goes by its last segment. */
function labelOf({ rels }: Arrow): string {
  const names = [...rels.keys()].map(
    (rel) => rel.slice(Math.max(rel.lastIndexOf('/'), rel.lastIndexOf('#')) + 1) || rel,
  )
  return shortened(names.join(', '), 20)
}

/** Characters from the East Asian scripts on are about twice as wide. */
function columnsOf(text: string): number {
  return [...text].reduce((columns, character) => columns + (character >= '\u2e80' ? 2 : 1), 0)
}

/** A Catmull-Rom spline, which passes through the place of the label as through every other point. */
function curveThrough(points: readonly Point[]): Markup[] {
  return points.map((end, index) => {
    const start = points[index - 1]
    if (start === undefined) return html`M${end.x} ${end.y}`
    const [before, after] = [points[index - 2] ?? start, points[index + 1] ?? end]
    const handle = (at: Point, from: Point, to: Point): Markup =>
      html`${at.x + (to.x - from.x) / 6} ${at.y + (to.y - from.y) / 6}`
    return html`C${handle(start, before, end)} ${handle(end, after, start)} ${end.x} ${end.y}`
  })
}
