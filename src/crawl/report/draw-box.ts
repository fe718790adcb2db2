import type { Box } from './api-map.js'
import { type Caption, captionsOf, shortRel, someOf, worstVerdictIn } from './captions.js'
import { html, type Markup } from './markup.js'
import { shortened } from './wording.js'

interface Size {
  readonly width: number
  readonly height: number
}

/** In pixels. */
const [FONT_SIZE, NAME_FONT_SIZE] = [12, 14]
const LINE_HEIGHT = 18
const PADDING = 12

/** The fonts are monospaced, so text can be measured without a browser. East Asian scripts take two columns. */
export function widthOf(text: string, fontSize = FONT_SIZE): number {
  const columns = [...text].reduce((sum, character) => sum + (character >= '\u2e80' ? 2 : 1), 0)
  return columns * fontSize * 0.61
}

export function sizeOf(box: Box): Size {
  const widths = rowsOf(box).map(({ text, style }) =>
    widthOf(text, style === 'name' ? NAME_FONT_SIZE : FONT_SIZE),
  )
  return { width: Math.max(...widths) + 2 * PADDING, height: widths.length * LINE_HEIGHT + 1.5 * PADDING }
}

/** `x` and `y` are those of its centre. */
export function drawBox(
  box: Box,
  { x = 0, y = 0, width, height }: Size & { x?: number; y?: number },
): Markup {
  const captions = rowsOf(box)
  const top = y - ((captions.length - 1) * LINE_HEIGHT) / 2
  return html`<g class="box ${worstVerdictIn(box)}"><title>${shortened(box.name, 200)}</title>
<rect x="${x - width / 2}" y="${y - height / 2}" width="${width}" height="${height}" rx="8"/>
${captions.map(({ text, style }, row) => html`<text class="${style}" x="${x}" y="${top + row * LINE_HEIGHT}">${text}</text>`)}
</g>`
}

function rowsOf(box: Box): Caption[] {
  const own: Caption = { text: `↻ ${someOf([...box.ownRels].map(shortRel), 2)}`, style: 'own' }
  return box.ownRels.size > 0 ? [...captionsOf(box), own] : captionsOf(box)
}
