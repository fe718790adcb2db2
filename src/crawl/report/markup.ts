import { printable } from '../../printable.js'
import { redactUrl } from '../../redact.js'
import { shortened } from './wording.js'

const LONGEST_CODE = 300
/** Besides the control characters, which `printable` takes care of. */
const NOT_IN_XML = /[\ufffe\uffff\p{Surrogate}]/gu

/** HTML, SVG or XML. Only `html` makes it, so text cannot be mistaken for it. */
class Markup {
  constructor(readonly source: string) {}
}

export type { Markup }

/** False stands for nothing, so that a condition can be written with `&&`. */
type Content = Markup | string | number | false | readonly Content[]

/** A template whose strings are escaped, for elements and quoted attributes, and lose the secrets of their URLs. */
export function html(literals: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  return new Markup(String.raw({ raw: literals }, ...contents.map(render)))
}

export function code(text: string): Markup {
  return html`<code>${shortened(text, LONGEST_CODE)}</code>`
}

function render(content: Content): string {
  if (content === false) return ''
  if (content instanceof Markup) return content.source
  if (typeof content === 'number') return String(Math.round(content * 10) / 10)
  if (typeof content !== 'string') return content.map(render).join('')
  return printable(redactUrl(content))
    .replace(NOT_IN_XML, '\ufffd')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}
