import { parseRule, type RuleToNode } from 'uri-template'
import { messageOf } from '../../errors.js'
import { percentDecode, percentEncode } from '../../json/pointer.js'
import { withoutFragment } from '../../json/uri.js'
import { isString } from '../../json/value.js'
import {
  type Expression,
  encodeReserved,
  expandExpression,
  joinWithin,
  operatorOf,
  queryOperatorAfter,
  TemplateError,
  type TemplatePart,
  type UrlLimit,
  type Variable,
} from './expression.js'

const BAD_PREFIX = /\{[^{}]*:(?:0|\d{5})/
const NAME = /^(?:\w|%[\da-f]{2})(?:\.?(?:\w|%[\da-f]{2}))*$/i
/** What a URL parser would not leave as it is: a host, a dot segment, or a quote in the query. */
const NORMALISED_AWAY = /^\/\/|\/(?:\.|%2e){1,2}(?:[/?#]|$)|'/i

const NO_VARIABLES: readonly Variable[] = []

/** An RFC 6570 URI Template. */
export class Template {
  /** The expression, if the template is nothing but one variable. */
  readonly sole: Expression | undefined
  /** It is a path from the root that needs no normalising, as long as its values stay in place. */
  readonly isPlainPath: boolean = false
  readonly #encodesValues: boolean = true

  /** `url` is given for a template that is nothing but that absolute URL. */
  constructor(
    readonly parts: readonly TemplatePart[],
    readonly url?: string,
    readonly variables: readonly Variable[] = parts.flatMap((part) =>
      typeof part === 'string' ? [] : part.variables,
    ),
  ) {
    if (url !== undefined) return
    const [first] = parts
    const isSole = parts.length === 1 && this.variables.length === 1 && typeof first === 'object'
    this.sole = isSole && (first.operator.symbol === '' || first.operator.symbol === '+') ? first : undefined
    const sample = this.expand(this.variables.map(() => 'x'))
    this.#encodesValues = parts.every((part) => typeof part === 'string' || !part.operator.reserved)
    this.isPlainPath = this.#encodesValues && sample[0] === '/' && !NORMALISED_AWAY.test(sample)
  }

  /** The parser's grammar is wider than RFC 6570 in its braces, names and prefixes, so those are checked here. */
  static parse(text: string): Template {
    if (BAD_PREFIX.test(text)) throw new TemplateError('a prefix must be from 1 to 9999')
    let index = 0
    let inQuery = false
    const parts = syntaxOf(text).map((part): TemplatePart => {
      if (part.type === 'literal') {
        if (part.value.includes('}')) throw new TemplateError('its braces do not pair up')
        inQuery ||= /[?#]/.test(part.value)
        return encodeReserved(part.value)
      }
      const operator = operatorOf(part.operator)
      inQuery ||= operator.isQuery || operator.symbol === '#'
      const variables = part.variables.map(({ name: written, modifier, extension }) => {
        if (!NAME.test(written) || isString(extension))
          throw new TemplateError(`"${written}" is not a valid variable`)
        return {
          written,
          name: percentDecode(written),
          index: index++,
          explode: modifier?.type === 'explode',
          prefix: modifier?.type === 'substr' ? modifier.length : undefined,
          inPath: !inQuery,
          isQueryParameter: operator.isQuery,
          hasOwnDelimiter: operator.first !== '',
        }
      })
      return { operator, variables }
    })
    return new Template(parts)
  }

  /** A template of parts from anywhere. Empty texts are dropped, and the variables are numbered anew. */
  static ofParts(parts: readonly TemplatePart[]): Template {
    let index = 0
    const renumbered = ({ operator, variables }: Expression): Expression => ({
      operator,
      variables: variables.map((variable) => ({ ...variable, index: index++ })),
    })
    return new Template(parts.filter(Boolean).map((part) => (isString(part) ? part : renumbered(part))))
  }

  static literal(url: string): Template {
    return new Template([url], url, NO_VARIABLES)
  }

  /** An absolute URL with a query parameter for each name, as a form has. */
  static withQuery(url: string, names: readonly string[]): Template {
    const address = withoutFragment(url).replace(/[?&]$/, '')
    const variables = [...new Set(names)].map((name, index) => ({
      written: percentEncode(name),
      name,
      index,
      explode: false,
      prefix: undefined,
      inPath: false,
      isQueryParameter: true,
      hasOwnDelimiter: true,
    }))
    return new Template([address, { operator: queryOperatorAfter(address), variables }])
  }

  /** `values` are in the order of `variables`; undefined is no value. */
  expand(values: readonly unknown[], limit?: UrlLimit): string {
    let text = ''
    for (const part of this.parts) {
      text += typeof part === 'string' ? part : expandExpression(part, values, limit)
      limit?.checkUrlLength(text.length)
    }
    return text
  }

  /** Whether these values are sure to make no empty segment and no dot segment. */
  staysInPlace(values: readonly unknown[]): boolean {
    return this.#encodesValues && values.every(isOrdinary)
  }

  /** The template with all variables filled in but those that `isOpen` picks. */
  expandPartly(values: readonly unknown[], isOpen: (variable: Variable) => boolean, limit: UrlLimit): string {
    const expandPart = ({ operator, variables }: Expression): string => {
      const filled = expandExpression(
        { operator, variables: variables.filter((each) => !isOpen(each)) },
        values,
        limit,
      )
      const open = variables.filter(isOpen).map(varspecOf)
      if (open.length === 0) return filled
      if (filled === '') return `{${operator.symbol}${open.join()}}`
      if (operator.separator !== ',') return `${filled}{${operator.separator}${open.join()}}`
      return `${filled},{${operator.reserved ? '+' : ''}${open.join()}}`
    }
    return joinWithin(limit, this.parts, (part) => (typeof part === 'string' ? part : expandPart(part)), '')
  }
}

function syntaxOf(text: string): RuleToNode['template']['parts'] {
  try {
    return parseRule(text, 'template').parts
  } catch (cause) {
    const found = /but (.*) found/.exec(messageOf(cause))?.[1] ?? 'something else'
    const isUnclosed = found === 'end of input' || found === '"{"'
    throw new TemplateError(
      isUnclosed ? 'its braces do not pair up' : `${found} cannot stand there in an expression`,
      { cause },
    )
  }
}

/** A variable as a template has it, with its modifier (RFC 6570, section 2.3). */
function varspecOf({ written, explode, prefix }: Variable): string {
  return `${written}${explode ? '*' : ''}${prefix === undefined ? '' : `:${prefix}`}`
}

function isOrdinary(value: unknown): boolean {
  return typeof value === 'number' || (typeof value === 'string' && value !== '' && value[0] !== '.')
}
