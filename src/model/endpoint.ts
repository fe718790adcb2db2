import { escapeRegExp } from '../json/escape-regexp.js'
import type { Expression, TemplatePart, Variable } from '../links/template/expression.js'
import type { LinkVariable } from './link-variable.js'
import { matchParts } from './match-parts.js'
import type { Operation } from './operation.js'
import { QueryPattern } from './query-pattern.js'

/** A URL with the expressions of several templates in it: a link's own, and those of the bases around it. */
export interface UrlPattern {
  /** Absolute, unless it starts with a variable for the root, as `{+root}/books` does. */
  readonly parts: readonly TemplatePart[]
  readonly variables: readonly LinkVariable[]
}

export interface UrlSplit {
  readonly path: string
  readonly query: string
}

const MOST_CUTS = 16

/** An operation at a URL pattern. */
export class Endpoint {
  readonly parts: readonly TemplatePart[]
  /** What comes before the query. */
  readonly pathParts: readonly TemplatePart[]
  /** Below the API's root, with `{}` for each of `pathVariables`, and no slash at its end. */
  readonly path: string
  readonly pathVariables: readonly LinkVariable[]
  readonly variables: readonly LinkVariable[]
  /** Each of its variables is a plain `{name}`, which stays within one segment. */
  readonly hasFixedSegments: boolean
  /** The segments of `path`, up to the first that a variable of another kind is in. */
  readonly segments: readonly string[]
  readonly #queryParts: readonly TemplatePart[]
  #query: QueryPattern | undefined
  /** Matches the path without `matchParts`, which is slower. False if the path is too complex for that. */
  #plainPath: RegExp | false | undefined

  constructor(
    readonly operation: Operation,
    { parts, variables }: UrlPattern,
    root: string,
  ) {
    const [sent] = splitAt(parts, '#', ({ operator }) => operator.symbol === '#')
    const [pathParts, queryParts] = splitAt(sent, '?', ({ operator }) => operator.isQuery)
    const [first, ...rest] = pathParts
    const below = typeof first === 'string' ? [first.slice(root.length), ...rest] : rest
    const inPath = below.flatMap((part) => (typeof part === 'string' ? [] : part.variables))
    this.parts = parts
    this.pathParts = pathParts
    this.#queryParts = queryParts
    this.variables = variables
    this.pathVariables = inPath.flatMap(
      (variable) => variables.find((each) => each.variable === variable) ?? [],
    )
    this.path = below
      .map(outlineOf)
      .join('')
      .replace(/^(?!\/)/, '/')
      .replace(/\/+$/, '')
    const firstComplex = typeof first === 'string' ? below.findIndex((part) => !isPlain(part)) : 0
    const before = below.slice(0, Math.max(firstComplex, 0)).map(outlineOf).join('')
    this.hasFixedSegments = firstComplex < 0
    this.segments = firstComplex < 0 ? this.path.split('/').slice(1) : before.split('/').slice(1, -1)
  }

  get query(): QueryPattern {
    this.#query ??= new QueryPattern(this.#queryParts)
    return this.#query
  }

  /** The name under which input gives one of its variables. */
  nameOf(variable: Variable): string {
    return this.variables.find((each) => each.variable === variable)?.name ?? variable.name
  }

  /** Whether a URL has the path of this endpoint. A gap is a variable that is empty or has no value. */
  fits(url: string, allowsGaps: boolean): boolean {
    return this.plainValues(url) !== undefined || this.splitsOf(url, allowsGaps).length > 0
  }

  /** The values in a URL's path as they are written, where a regular expression can tell them. */
  plainValues(url: string): string[] | undefined {
    this.#plainPath ??= this.hasFixedSegments && toRegExp(this.pathParts, this.path)
    return this.#plainPath ? this.#plainPath.exec(url)?.slice(1) : undefined
  }

  /** The ways to cut a URL into a path that fits this endpoint and a query, the likeliest first. */
  splitsOf(url: string, allowsGaps: boolean): UrlSplit[] {
    const last = this.pathParts.at(-1)
    const fits = (path: string): boolean =>
      (typeof last !== 'string' || path.endsWith(last)) &&
      matchParts(this.pathParts, path, allowsGaps).next().done !== true
    return this.#cutsOf(url).flatMap((cut) => {
      const exact = url.slice(0, cut)
      // Servers differ on a slash at the end.
      const other = exact.endsWith('/') ? exact.replace(/\/+$/, '') : `${exact}/`
      const path = (allowsGaps ? [exact] : [exact, other]).find(fits)
      return path === undefined ? [] : { path, query: url.slice(cut + 1) }
    })
  }

  /** Where the query may start: also at "&" if `{?a}{&b}` has no `a`, and later if `{+x}` wrote either sign itself. */
  #cutsOf(url: string): number[] {
    const usual = url.includes('?') ? url.indexOf('?') : url.length
    const ampersand = typeof this.#queryParts[0] === 'object' ? url.slice(0, usual).indexOf('&') : -1
    const cuts = ampersand < 0 ? [usual] : [ampersand, usual]
    if (!this.pathParts.some((part) => typeof part === 'object' && part.operator.reserved)) return cuts
    const others = [...url.matchAll(/[?&]/g)].slice(0, MOST_CUTS).map(({ index }) => index)
    return [...new Set([...cuts, ...others, url.length])]
  }

  /** The path with its variables' names, such as "/books/{id}". */
  get template(): string {
    return this.pathVariables.reduce(
      (text, { name }) => text.replace('{}', () => `{${name}}`),
      this.path || '/',
    )
  }
}

/** The parts before the first delimiter, and those from it on. */
function splitAt(
  parts: readonly TemplatePart[],
  delimiter: string,
  opens: (expression: Expression) => boolean,
): [TemplatePart[], TemplatePart[]] {
  const index = parts.findIndex((part) => (typeof part === 'string' ? part.includes(delimiter) : opens(part)))
  const part = parts[index]
  if (part === undefined) return [[...parts], []]
  const cut = typeof part === 'string' ? part.indexOf(delimiter) : 0
  const [before, after] = typeof part === 'string' ? [part.slice(0, cut), part.slice(cut)] : ['', part]
  return [[...parts.slice(0, index), before].filter(Boolean), [after, ...parts.slice(index + 1)]]
}

/** Only for a path with at most one variable in a segment, on which a regular expression does not backtrack. */
function toRegExp(parts: readonly TemplatePart[], path: string): RegExp | false {
  const source = parts.map((part) => (typeof part === 'string' ? escapeRegExp(part) : '([^/?]+)')).join('')
  return !/\{\}[^/]*\{\}/.test(path) && new RegExp(`^${source}(?:$|\\?)`)
}

function isPlain(part: TemplatePart): boolean {
  return typeof part === 'string' || (part.operator.symbol === '' && part.variables.length === 1)
}

function outlineOf(part: TemplatePart): string {
  if (typeof part === 'string') return part
  const { first, separator, named } = part.operator
  return first + part.variables.map(({ written }) => (named ? `${written}={}` : '{}')).join(separator)
}
