import { LimitError, ParseError } from '../errors.js'

export interface ParseOptions {
  /** The URL or file name that errors give. */
  readonly source: string
  readonly maxDepth: number
}

export function tooDeep({ source, maxDepth }: ParseOptions): LimitError {
  return new LimitError('limits.maxDepth', `${source} nests more than ${maxDepth} levels deep`, {
    url: source,
  })
}

/** Says why `text` stops being JSON at `index`, without quoting more than one character of it. */
export function syntaxError(text: string, index: number, expected: string, source: string): ParseError {
  const start = text.search(/\S/)
  if (start < 0) return new ParseError('not-json', `${source} is empty`, { url: source })
  if (text[start] === '<') return markupError(text, source)
  const place = describePosition(text, index)
  const found = text.codePointAt(index)
  if (found === undefined) {
    return new ParseError('invalid-json', `The JSON of ${source} is cut off at ${place}`, {
      url: source,
      advice: `It ends where ${expected} should follow.`,
    })
  }
  const fault = `expected ${expected} but found ${describeCharacter(found)} at ${place}`
  const advice = adviceFor(text, index)
  return index <= start && advice === undefined
    ? new ParseError('not-json', `${source} is not JSON: ${fault}`, { url: source })
    : new ParseError('invalid-json', `${source} is not valid JSON: ${fault}`, { url: source, advice })
}

export function describePosition(text: string, index: number): string {
  let line = 1
  let lineStart = 0
  for (let at = 0; at < index; at++) {
    if (text[at] === '\n' || (text[at] === '\r' && text[at + 1] !== '\n')) {
      line++
      lineStart = at + 1
    }
  }
  return `line ${line}, column ${index - lineStart + 1} (position ${index})`
}

function markupError(text: string, source: string): ParseError {
  const isHtml = /<(?:!doctype html|html|head|body|form|title|h1|p|div)\b/i.test(text.slice(0, 1024))
  return new ParseError('not-json', `${source} is ${isHtml ? 'an HTML page' : 'XML or HTML'}, not JSON`, {
    url: source,
    advice: 'It may be a login or error page. Check the URL, the credentials and the Accept header.',
  })
}

function describeCharacter(codePoint: number): string {
  if (codePoint > 0x20 && codePoint < 0x7f) return JSON.stringify(String.fromCodePoint(codePoint))
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`
}

function adviceFor(text: string, index: number): string | undefined {
  const rest = text.slice(index, index + 2)
  if (/^\/[/*]/.test(rest)) return 'JSON has no comments.'
  if (/^['‘’“”]/.test(rest)) return 'JSON takes straight double quotes only.'
  if (/^[\]}]/.test(rest) && text.slice(0, index).trimEnd().endsWith(',')) {
    return 'Remove the comma before it. JSON has no trailing commas.'
  }
  return undefined
}
