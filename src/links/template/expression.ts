import { percentEncode } from '../../json/pointer.js'
import { toQueryPairs } from '../../json/query.js'
import { stringifyJson } from '../../json/stringify.js'
import { isArray, isContainer, isObject } from '../../json/value.js'

/** A template that breaks RFC 6570, or cannot be expanded with the value it is given. */
export class TemplateError extends Error {}

export interface Variable {
  readonly written: string
  /** The name, percent-decoded. */
  readonly name: string
  /** Its position among the variables of the template. */
  readonly index: number
  readonly explode: boolean
  readonly prefix: number | undefined
  readonly inPath: boolean
  /** It is in `{?a}` or `{&a}`, and so leaves no trace when it has no value. */
  readonly isQueryParameter: boolean
  /** Its operator writes what comes before it, such as the `/` of `{/id}`, so no gap stays where it has no value. */
  readonly hasOwnDelimiter: boolean
  /** Beyond RFC 6570: the value is written as JSON, or its members as `name[member]`. */
  readonly notation?: 'json' | 'brackets' | undefined
  /** Beyond RFC 6570: what separates the items of a list in place of a comma. */
  readonly separator?: string | undefined
}

/** A column of the table in RFC 6570, appendix A. */
export interface Operator {
  readonly symbol: string
  readonly first: string
  readonly separator: string
  readonly named: boolean
  readonly ifEmpty: string
  readonly reserved: boolean
  /** It is `?` or `&`. */
  readonly isQuery: boolean
}

export interface Expression {
  readonly operator: Operator
  readonly variables: readonly Variable[]
}

export type TemplatePart = string | Expression

/** Throws if a URL may not be so long. It is asked as the text grows, since a template can repeat a long value. */
export interface UrlLimit {
  checkUrlLength(length: number): void
}

function operator(symbol: string, separator: string, traits: Partial<Operator> = {}): Operator {
  const isQuery = separator === '&'
  return { symbol, first: symbol, separator, named: false, ifEmpty: '', reserved: false, isQuery, ...traits }
}

const SIMPLE = operator('', ',')

const OPERATORS: ReadonlyMap<unknown, Operator> = new Map(
  [
    operator('+', ',', { first: '', reserved: true }),
    operator('#', ',', { reserved: true }),
    operator('.', '.'),
    operator('/', '/'),
    operator(';', ';', { named: true }),
    operator('?', '&', { named: true, ifEmpty: '=' }),
    operator('&', '&', { named: true, ifEmpty: '=' }),
  ].map((each) => [each.symbol, each]),
)

/** The operator with this symbol, or else that of a plain `{name}`. */
export const operatorOf = (symbol: unknown): Operator => OPERATORS.get(symbol) ?? SIMPLE

/** The operator that adds parameters to a URL, which may have a query already. */
export const queryOperatorAfter = (url: string): Operator => operatorOf(url.includes('?') ? '&' : '?')

/** Encodes only what a URI cannot hold; existing escapes stay. */
export function encodeReserved(text: string): string {
  return text.replace(/%(?![\da-f]{2})|[^\w\-.~:/?#[\]@!$&'()*+,;=%]+/gi, percentEncode)
}

/** A scalar as text. Integers keep every digit, where `String` would write 1e+21. */
export function scalarText(value: unknown): string {
  const isHuge = typeof value === 'number' && Math.abs(value) >= 1e21 && Number.isFinite(value)
  return String(isHuge ? BigInt(value) : value)
}

export function expandExpression(
  { operator, variables }: Expression,
  values: readonly unknown[],
  limit: UrlLimit | undefined,
): string {
  let text = ''
  let isFirst = true
  for (const variable of variables) {
    const value = values[variable.index]
    if (value === undefined) continue
    const written = variable.notation === 'json' ? jsonText(value, variable) : value
    const expanded = isContainer(written)
      ? composite(written, variable, operator, limit)
      : scalar(written, variable, operator, limit)
    if (expanded === undefined) continue
    text += (isFirst ? operator.first : operator.separator) + expanded
    limit?.checkUrlLength(text.length)
    isFirst = false
  }
  return text
}

export function joinWithin<Item>(
  limit: UrlLimit | undefined,
  items: readonly Item[],
  textOf: (item: Item) => string,
  separator: string,
): string {
  let text = ''
  for (const [index, item] of items.entries()) {
    text += (index === 0 ? '' : separator) + textOf(item)
    limit?.checkUrlLength(text.length)
  }
  return text
}

function encode(value: unknown, { reserved }: Operator, limit: UrlLimit | undefined): string {
  if (Number.isSafeInteger(value)) return `${value}`
  const text = scalarText(value)
  // Encoding can make a text nine times as long.
  limit?.checkUrlLength(text.length)
  return reserved ? encodeReserved(text) : percentEncode(text)
}

function assignment(name: string, text: string, { ifEmpty }: Operator): string {
  return text === '' ? name + ifEmpty : `${name}=${text}`
}

function scalar(
  value: unknown,
  { written, prefix }: Variable,
  operator: Operator,
  limit: UrlLimit | undefined,
): string {
  // A prefix counts characters, and each has at most two code units.
  const cut =
    prefix === undefined ? value : [...scalarText(value).slice(0, 2 * prefix)].slice(0, prefix).join('')
  const text = encode(cut, operator, limit)
  return operator.named ? assignment(written, text, operator) : text
}

function composite(
  value: object,
  variable: Variable,
  operator: Operator,
  limit: UrlLimit | undefined,
): string | undefined {
  const { written, name, explode, prefix } = variable
  if (prefix !== undefined) {
    throw new TemplateError(`"${name}" is cut to a prefix, so it must not be a list or object`)
  }
  if (isArray(value)) limit?.checkUrlLength(value.length - 1)
  const entries = Object.entries(value).filter(([, member]) => member !== undefined)
  if (entries.length === 0) return undefined
  const encoded = (each: unknown): string => encode(each, operator, limit)
  const pair = ([key, member]: [string, unknown]): string =>
    operator.named
      ? assignment(encoded(key), encoded(member), operator)
      : `${encoded(key)}=${encoded(member)}`

  const hasBrackets = variable.notation === 'brackets'
  if (hasBrackets || entries.some(([, member]) => isContainer(member))) {
    // RFC 6570 has no nested values; in a query, the bracket convention gives them a meaning.
    if (!variable.isQueryParameter)
      throw new TemplateError(`"${name}" is in the path, so it must not be nested`)
    const pairs = nestedPairs(explode && isObject(value) && !hasBrackets ? value : { [name]: value }, name)
    return joinWithin(limit, pairs, pair, '&')
  }
  if (!explode) {
    const items = isArray(value) ? entries.map(([, item]) => item) : entries.flat()
    const separator = variable.separator === undefined ? ',' : percentEncode(variable.separator)
    const text = joinWithin(limit, items, encoded, separator)
    return operator.named ? assignment(written, text, operator) : text
  }
  const item = ([, member]: [string, unknown]): string => scalar(member, variable, operator, limit)
  return joinWithin(limit, entries, isArray(value) ? item : pair, operator.separator)
}

function jsonText(value: unknown, { name }: Variable): string {
  try {
    return stringifyJson(value)
  } catch (cause) {
    throw new TemplateError(`"${name}" cannot be written as JSON`, { cause })
  }
}

function nestedPairs(fields: object, name: string): [string, string][] {
  try {
    return toQueryPairs(fields)
  } catch (cause) {
    throw new TemplateError(`"${name}" is cyclic or holds a file, so it cannot be in a query`, { cause })
  }
}
