import type { Box } from './api-map.js'
import { html, type Markup } from './markup.js'
import { counted, figure, shortened } from './wording.js'

interface Caption {
  readonly text: string
  readonly style: 'name' | 'count' | 'fault' | 'own'
}

interface Size {
  readonly width: number
  readonly height: number
}

/** In pixels. */
const [FONT_SIZE, NAME_FONT_SIZE] = [12, 14]
const LINE_HEIGHT = 18
const PADDING = 12
const LONGEST_NAME = 26

/** The fonts are monospaced, so text can be measured without a browser. East Asian scripts take two columns. */
export function widthOf(text: string, fontSize = FONT_SIZE): number {
  const columns = [...text].reduce((sum, character) => sum + (character >= '\u2e80' ? 2 : 1), 0)
  return columns * fontSize * 0.61
}

export function sizeOf(box: Box): Size {
  const widths = captionsOf(box).map(({ text, style }) =>
    widthOf(text, style === 'name' ? NAME_FONT_SIZE : FONT_SIZE),
  )
  return { width: Math.max(...widths) + 2 * PADDING, height: widths.length * LINE_HEIGHT + 1.5 * PADDING }
}

/** `x` and `y` are those of its centre. */
export function drawBox(
  box: Box,
  { x = 0, y = 0, width, height }: Size & { x?: number; y?: number },
): Markup {
  const style = box.isBroken ? 'broken' : box.invalid > 0 ? 'invalid' : box.isStart ? 'start' : ''
  const captions = captionsOf(box)
  const top = y - ((captions.length - 1) * LINE_HEIGHT) / 2
  return html`<g class="box ${style}"><title>${shortened(box.name, 200)}</title>
<rect x="${x - width / 2}" y="${y - height / 2}" width="${width}" height="${height}" rx="8"/>
${captions.map(({ text, style }, row) => html`<text class="${style}" x="${x}" y="${top + row * LINE_HEIGHT}">${text}</text>`)}
</g>`
}

/** A box as a drawing of its own, with room for its outline. */
export function drawIsland(box: Box): Markup {
  const size = sizeOf(box)
  const [width, height] = [size.width + 4, size.height + 4]
  return html`<svg width="${width}" height="${height}">${drawBox(box, { ...size, x: width / 2, y: height / 2 })}</svg>`
}

function captionsOf({ name, count, invalid, isBroken, ownRels }: Box): Caption[] {
  const captions: Caption[] = [{ text: shortName(name), style: 'name' }]
  if (isBroken) return [...captions, { text: counted(count, 'broken link'), style: 'fault' }]
  captions.push({ text: counted(count, 'resource'), style: 'count' })
  if (invalid > 0) captions.push({ text: `${figure(invalid)} invalid`, style: 'fault' })
  if (ownRels.size > 0) captions.push({ text: `↻ ${shortened([...ownRels].join(', '), 22)}`, style: 'own' })
  return captions
}

/** The end tells more: paths share their beginning, and so do titles such as "Shop API - Book". */
function shortName(name: string): string {
  const own = [...(name.split(' - ').at(-1) || name)]
  return own.length > LONGEST_NAME ? `…${own.slice(1 - LONGEST_NAME).join('')}` : own.join('')
}
