import { parsePointer, percentDecode, valueAt } from '../json/pointer.js'
import { isArray, isObject, isString, member } from '../json/value.js'
import type { Exchange, LinkValue } from '../links/answers.js'
import { scalarText } from '../links/template/expression.js'

const EMBEDDED = /\{(\$[^{}]*)\}/
const EXPRESSION =
  /^\$(?:(url|method|statusCode)|(request|response)\.(?:body(?:#(.*))?|(path|query|header)\.(.+)))$/s

/** What a Link Object gives for a parameter or a body: a constant, a runtime expression, or a text with some in braces. */
export function linkValueOf(written: unknown): LinkValue {
  if (isArray(written) || isObject(written)) {
    const members = Object.entries(written).map(([key, each]) => [key, linkValueOf(each)] as const)
    return (exchange, part, budget) => {
      budget?.addMembers(members.length)
      const values = members.map(([key, value]) => [key, value(exchange, part, budget)] as const)
      return isArray(written) ? values.map(([, value]) => value) : Object.fromEntries(values)
    }
  }
  if (!isString(written)) return () => written
  const whole = expressionOf(written)
  if (whole !== undefined) return whole
  // Splitting puts the expressions at the odd positions.
  const pieces = written
    .split(EMBEDDED)
    .map((piece, index) => (index % 2 === 0 ? () => piece : expressionOf(piece)))
  return (exchange, part, budget) => {
    const values = pieces.map((piece) => piece?.(exchange, part))
    if (values.includes(undefined)) return undefined
    const texts = values.map((value) => {
      const text = scalarText(value)
      budget?.addText(text.length)
      return text
    })
    return texts.join('')
  }
}

/** Whether a text starts like a runtime expression, but is none. */
export function isMisspelt(written: unknown): boolean {
  return isString(written) && /^\$[a-z]/i.test(written) && expressionOf(written) === undefined
}

/** Whether a value reads a named member of the response's body, which an array does not have. */
export function readsMember(written: unknown): boolean {
  return isString(written) && /\$response\.body#\/(?!\d+(?:[/}]|$))/.test(written)
}

function expressionOf(text: string): LinkValue | undefined {
  const [whole, simple, side, pointer = '', place, name = ''] = EXPRESSION.exec(text) ?? []
  const keys = parsePointer(percentDecode(pointer))
  if (whole === undefined || keys === undefined) return undefined
  if (simple !== undefined)
    return ({ url, method, status }) => member({ url, method, statusCode: status }, simple)
  const isRequest = side === 'request'
  if (place === undefined) return ({ requestBody }, part) => valueAt(isRequest ? requestBody : part, keys)
  const headersOf = (exchange: Exchange): unknown =>
    isRequest ? exchange.requestHeaders : exchange.responseHeaders
  if (place === 'header') return (exchange) => member(headersOf(exchange), name.toLowerCase())
  return isRequest ? ({ parameters }) => member(parameters?.input, name) : undefined
}
