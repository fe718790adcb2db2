import { percentDecode, percentEncode, percentEscape } from '../../json/pointer.js'

/** Draft-04's stand-ins for what RFC 6570 cannot name: the instance itself, and the empty name. */
export const SELF = '%73elf'
export const EMPTY = '%65mpty'

function asVariableName(name: string): string {
  return name === '' ? EMPTY : percentEncode(name).replace(/[-.~]/g, percentEscape)
}

/** Up to draft-03, a name between braces has any characters. Later operators are kept, as schemas mix them in. */
export function fromDraft03(href: string): string {
  return href.replace(/\{([^{}]*)\}/g, (expression, name: string) => {
    if (name === '@' || name === '-this') return `{${SELF}}`
    return /^[+?&][\w,*]+$/.test(name) ? expression : `{${asVariableName(name)}}`
  })
}

/** Draft-04, section 5.1.1.1: `(...)` escapes a name, with `))` for `)`, and `$` is the instance. */
export function fromDraft04(href: string): string {
  // The bound on a name keeps a run of unclosed brackets from taking quadratic time.
  return href.replace(/\{(?:\((?:[^)]|\)\)){0,1000}\)(?!\))|[^{}(])*\}/g, (expression) =>
    expression.replace(/\(((?:[^)]|\)\))*)\)|\$/g, (_, escaped?: string) =>
      escaped === undefined ? SELF : asVariableName(unescaped(escaped)),
    ),
  )
}

function unescaped(name: string): string {
  const decoded = percentDecode(name)
  // A pointer variable is percent-encoded inside its brackets as well.
  return decoded.includes('#/') ? decoded : name.replaceAll('))', ')')
}

/** JSON-LD names such as `{@id}` are not valid in RFC 6570, but can mean only one thing. */
export function withAtSignsEncoded(href: string): string {
  return href.replace(/\{[^{}]*\}/g, (expression) => expression.replace(/(?<=[{,+#./;?&])@(?=\w)/g, '%40'))
}

/** `/items/:item_id`, as Rails and Express write a route. Only a whole name after a slash in the path counts. */
export function withColonsAsVariables(href: string): string {
  let inPath = true
  return href.replace(/\{[^{}]*\}|[?#]|(?<=^|\/):([a-z_]\w*)(?=$|[/?#.{])/gi, (match, name?: string) => {
    inPath &&= !/^\{?[?#]/.test(match)
    return inPath && name !== undefined ? `{${name}}` : match
  })
}
