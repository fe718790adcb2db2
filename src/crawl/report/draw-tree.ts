import { redactUrl } from '../../redact.js'
import type { Box } from './api-map.js'
import { captionsOf, shortRel, someOf, worstVerdictIn } from './captions.js'
import { html, type Markup } from './markup.js'
import { shortened } from './wording.js'

interface Branch {
  readonly box: Box
  readonly depth: number
  readonly children: Branch[]
}

/** So many columns fit on the page. What lies deeper begins a tree of its own. */
const MOST_COLUMNS = 5

/** Draws each box beside the one from which it was found. It is HTML, so that it fits any width and any number. */
export function drawTree(boxes: readonly Box[]): Markup {
  const roots: Branch[] = []
  const branches = new Map<Box, Branch>()
  for (const box of boxes) {
    const found = box.via && branches.get(box.via.box)
    const parent = found !== undefined && found.depth + 1 < MOST_COLUMNS ? found : undefined
    const branch = { box, depth: parent === undefined ? 0 : parent.depth + 1, children: [] }
    branches.set(box, branch)
    const siblings = parent?.children ?? roots
    siblings.push(branch)
  }
  return html`<ul class="tree">${drawBranches(roots)}</ul>`
}

/** The boxes with nothing below them share one row, which wraps. */
function drawBranches(branches: readonly Branch[]): Markup {
  const sorted = branches.toSorted((first, second) => first.box.label.localeCompare(second.box.label, 'en'))
  const leaves = sorted.filter(({ children }) => children.length === 0)
  const forks = sorted.filter(({ children }) => children.length > 0)
  return html`${forks.map((fork) => html`<li>${drawNode(fork)}<ul>${drawBranches(fork.children)}</ul></li>`)}
${leaves.length > 0 && html`<li><div class="leaves ${leaves.length > 1 && 'many'}">${leaves.map(drawNode)}</div></li>`}`
}

function drawNode({ box, depth }: Branch): Markup {
  const { via, arrows, name } = box
  const rel = via && (depth === 0 ? `${shortRel(via.rel)} of ${via.box.label}` : shortRel(via.rel))
  const others = [...arrows.keys()].filter((to) => to.via?.box !== box && !isAbove(to, box))
  const labels = others.map(({ label }) => label)
  const row = (style: string, text: string): Markup => html`<span class="${style}">${breakable(text)}</span>`
  return html`<div class="node ${worstVerdictIn(box)}" title="${shortened(name, 200)}">
${rel !== undefined && rel !== 'self' && row('rel', rel)}${captionsOf(box).map(({ text, style }) => row(style, text))}
${labels.length > 0 && row('own', `→\u00a0${someOf(labels, 2)}`)}</div>`
}

function isAbove(other: Box, { via }: Box): boolean {
  return via !== undefined && (via.box === other || isAbove(other, via.box))
}

/** Lets a long name wrap between its words. Secrets are masked first, as they cannot be seen in the pieces. */
function breakable(text: string): Markup[] {
  return redactUrl(text)
    .split(/(?<=[a-z])(?=[A-Z])|(?<=_)|(?<=\w)(?=\/)/)
    .map((word, index) => html`${index > 0 && html`<wbr>`}${word}`)
}
