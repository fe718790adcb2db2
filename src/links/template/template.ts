import { parse } from 'uri-template'
import { percentDecode } from '../../json/pointer.js'
import {
  type Expression,
  encodeReserved,
  expandExpression,
  OPERATORS,
  TemplateError,
  type Variable,
} from './expression.js'

const VARIABLE_NAME = /^(?:\w|%[\da-f]{2})(?:\.?(?:\w|%[\da-f]{2}))*$/i

/** An RFC 6570 URI Template. */
export class Template {
  readonly variables: readonly Variable[]
  /** The expression, if the template is nothing but one variable. */
  readonly sole: Expression | undefined

  constructor(readonly parts: readonly (string | Expression)[]) {
    this.variables = parts.flatMap((part) => (typeof part === 'string' ? [] : part.variables))
    const [first] = parts
    const isSole = parts.length === 1 && this.variables.length === 1 && typeof first === 'object'
    this.sole = isSole && (first.operator.symbol === '' || first.operator.symbol === '+') ? first : undefined
  }

  static parse(text: string): Template {
    if (!/[{}]/.test(text)) return Template.literal(text)
    // The parser lets through a stray brace, a prefix of any length and a "(...)" extension.
    if (/[{}]/.test(text.replace(/\{[^{}]*\}/g, ''))) throw new TemplateError('its braces do not pair up')
    for (const [expression, inner = ''] of text.matchAll(/\{([^}]*)\}/g)) {
      const names = inner
        .replace(/^[+#./;?&]/, '')
        .split(',')
        .map((spec) => spec.replace(/(?:\*|:[1-9]\d{0,3})$/, ''))
      if (!names.every((name) => VARIABLE_NAME.test(name)))
        throw new TemplateError(`${expression} is not a valid expression`)
    }
    let index = 0
    let inQuery = false
    const parts = parse(text).ast.parts.map((part): string | Expression => {
      if (part.type === 'literal') {
        inQuery ||= /[?#]/.test(part.value)
        return encodeReserved(part.value)
      }
      const symbol = part.operator || ''
      inQuery ||= symbol === '?' || symbol === '&' || symbol === '#'
      const variables = part.variables.map(({ name, modifier }) => ({
        written: name,
        name: percentDecode(name),
        index: index++,
        explode: modifier?.type === 'explode',
        prefix: modifier?.type === 'substr' ? modifier.length : undefined,
        inPath: !inQuery,
        optional: symbol === '?' || symbol === '&',
      }))
      return { operator: OPERATORS[symbol], variables }
    })
    return new Template(parts)
  }

  static literal(text: string): Template {
    return new Template([encodeReserved(text)])
  }

  /** `values` are in the order of `variables`; undefined is no value. */
  expand(values: readonly unknown[]): string {
    let text = ''
    for (const part of this.parts) text += typeof part === 'string' ? part : expandExpression(part, values)
    return text
  }

  /** The template with all variables filled in but those that `isOpen` picks. */
  expandPartly(values: readonly unknown[], isOpen: (variable: Variable) => boolean): string {
    const expandPart = ({ operator, variables }: Expression): string => {
      const filled = expandExpression(
        { operator, variables: variables.filter((each) => !isOpen(each)) },
        values,
      )
      const open = variables
        .filter(isOpen)
        .map(
          ({ written, explode, prefix }) =>
            `${written}${explode ? '*' : ''}${prefix === undefined ? '' : `:${prefix}`}`,
        )
      if (open.length === 0) return filled
      if (filled === '') return `{${operator.symbol}${open.join()}}`
      if (operator.separator !== ',') return `${filled}{${operator.separator}${open.join()}}`
      return `${filled},{${operator.reserved ? '+' : ''}${open.join()}}`
    }
    return this.parts.map((part) => (typeof part === 'string' ? part : expandPart(part))).join('')
  }
}
