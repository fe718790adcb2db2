import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from '@dagrejs/dagre'
import { type Arrow, type Box, foundItsTarget } from './api-map.js'
import { type Connector, connectorsOf, type Label, labelsOf } from './connectors.js'
import { drawBox, sizeOf, widthOf } from './draw-box.js'
import { html, type Markup } from './markup.js'
import { counted, shortened } from './wording.js'

const LABEL_HEIGHT = 15
/** Beyond these, lines cross too often to be followed, or the text shrinks too far. */
const MOST_BOXES = 12
const MOST_CONNECTORS = 20
const MOST_WIDTH = 1300

/** Draws every link between the boxes, as SVG. Undefined if there are too many for that. */
export function drawGraph(boxes: readonly Box[]): Markup | undefined {
  if (boxes.length > MOST_BOXES) return undefined
  const connectors = connectorsOf(boxes)
  if (connectors.length > MOST_CONNECTORS || connectors.length < boxes.length - 1) return undefined
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>()
  graph.setGraph({ rankdir: 'LR', nodesep: 28, edgesep: 16, ranksep: 56, marginx: 16, marginy: 16 })
  const idOf = (box: Box): string => `box${boxes.indexOf(box)}`
  for (const box of boxes) graph.setNode(idOf(box), sizeOf(box))
  for (const connector of connectors) {
    const labels = labelsOf(connector)
    const width = Math.max(...labels.map(({ text }) => widthOf(text)))
    const weight = labels.some(({ arrow }) => foundItsTarget(arrow)) ? 8 : 1
    const height = labels.length * LABEL_HEIGHT
    graph.setEdge(idOf(connector.left), idOf(connector.right), { width, height, weight, labelpos: 'c' })
  }
  layout(graph)
  const { width = 0, height = 0 } = graph.graph()
  if (width > MOST_WIDTH) return undefined
  const placed = connectors.map((each) => {
    const [left, right] = [idOf(each.left), idOf(each.right)]
    return { each, edge: fromSideToSide(graph.edge(left, right), graph.node(left), graph.node(right)) }
  })
  return html`<svg role="img" aria-label="A map of the kinds of resource and the links between them"
  viewBox="0 0 ${width} ${height}" style="max-width:${width}px">
<marker id="head" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="9" markerHeight="9" markerUnits="userSpaceOnUse"
  orient="auto-start-reverse"><path d="M0 1L10 5L0 9z"/></marker>
${placed.map(({ each, edge }) => drawLine(each, edge))}
${placed.map(({ each, edge }) => drawLabels(each, edge))}
${boxes.map((box) => drawBox(box, graph.node(idOf(box))))}
</svg>`
}

/** The layout ends a line wherever it meets a box. Between the facing sides, fewer lines cross each other. */
function fromSideToSide(edge: EdgeLabel, left: NodeLabel, right: NodeLabel): EdgeLabel {
  const between = edge.points?.slice(1, -1) ?? []
  const port = ({ x = 0, y = 0, width, height }: NodeLabel, side: number, towards = y): Point => ({
    x: x + (side * width) / 2,
    y: y + (height / 2 - 6) * Math.tanh((towards - y) / 90),
  })
  return { ...edge, points: [port(left, 1, between[0]?.y), ...between, port(right, -1, between.at(-1)?.y)] }
}

function drawLine(connector: Connector, { points = [] }: EdgeLabel): Markup {
  const { forward, backward } = connector
  const styles = labelsOf(connector).map(({ arrow }) => styleOf(arrow))
  const style = styles.find((each) => each !== 'back') ?? 'back'
  return html`<path class="arrow ${style} ${forward !== undefined && 'forward'} ${backward !== undefined && 'backward'}" d="${curveThrough(points)}"/>`
}

function drawLabels(connector: Connector, { x = 0, y = 0, width = 0, height = 0 }: EdgeLabel): Markup {
  const top = y - height / 2
  const drawLabel = ({ arrow, text }: Label, row: number): Markup => {
    const details = [...arrow.rels]
      .slice(0, 10)
      .map(([rel, count]) => `${shortened(rel, 100)}: ${counted(count, 'link')}`)
    return html`<text class="${styleOf(arrow)}" x="${x}" y="${top + (row + 0.5) * LABEL_HEIGHT}"><title>${details.join('; ')}</title>${text}</text>`
  }
  return html`<g class="label"><rect x="${x - width / 2 - 3}" y="${top}" width="${width + 6}" height="${height}" rx="4"/>${labelsOf(connector).map(drawLabel)}</g>`
}

function styleOf(arrow: Arrow): string {
  return arrow.to.isBroken ? 'broken' : foundItsTarget(arrow) ? 'path' : 'back'
}

/** A curve that is level at each point between its ends, so that it stays in the lane the layout has left for it. */
function curveThrough(points: readonly Point[]): Markup[] {
  return points.map((end, index) => {
    const start = points[index - 1]
    if (start === undefined) return html`M${end.x} ${end.y}`
    const middle = (start.x + end.x) / 2
    return html`C${middle} ${start.y} ${middle} ${end.y} ${end.x} ${end.y}`
  })
}
