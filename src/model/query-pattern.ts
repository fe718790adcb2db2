import { percentDecode, percentEncode } from '../json/pointer.js'
import type { TemplatePart, Variable } from '../links/template/expression.js'
import { OBJECT } from '../validator/json-types.js'
import { matchParts, separated, splitPair } from './match-parts.js'
import type { Shape } from './shape.js'
import { nestFields } from './text-values.js'

/** One parameter of a URL's query. */
interface QueryField {
  readonly name: string
  /** As written: all of it, and its value. */
  readonly raw: string
  readonly rawValue: string
}

/** A parameter that a template spells out, as `page={n}` or `version=2`. `{+query}` has no name. */
interface SpelledField {
  readonly name: string | undefined
  readonly value: readonly TemplatePart[]
}

type ShapeOfVariable = (variable: Variable) => Shape | undefined

/** The query of a template. It reads a URL's parameters in any order, and beside any others. */
export class QueryPattern {
  readonly #spelled: SpelledField[]
  /** Those of `{?a}` and `{&b}`. */
  readonly #named: Variable[] = []

  /** `parts` start with the `?`. */
  constructor(parts: readonly TemplatePart[]) {
    const fields: TemplatePart[][] = [[]]
    for (const part of parts) {
      if (typeof part === 'string') {
        const [same = '', ...others] = part.split(/^\?|&/)
        fields.at(-1)?.push(same)
        fields.push(...others.map((other) => [other]))
      } else if (part.operator.isQuery) {
        this.#named.push(...part.variables)
        fields.push([])
      } else fields.at(-1)?.push(part)
    }
    this.#spelled = fields
      .map((field) => field.filter(Boolean))
      .flatMap(([first, ...rest]): SpelledField[] => {
        if (first === undefined) return []
        if (typeof first !== 'string' || (!first.includes('=') && rest.length > 0))
          return [{ name: undefined, value: [first, ...rest] }]
        const [name, start] = splitPair(first)
        return [{ name, value: [start, ...rest].filter(Boolean) }]
      })
  }

  /** The variable that fills each parameter, by the parameter's name. */
  get variables(): Map<string, Variable> {
    const spelled = this.#spelled.flatMap(({ name, value }) => {
      const variable = value.flatMap((part) => (typeof part === 'string' ? [] : part.variables)).at(-1)
      return name === undefined || variable === undefined ? [] : [[name, variable] as const]
    })
    return new Map([...spelled, ...this.#named.map((variable) => [variable.name, variable] as const)])
  }

  /** The parameters that have no variable, with their values. */
  get constants(): [name: string, value: string][] {
    return this.#spelled.flatMap(({ name, value }) =>
      name !== undefined && value.every((part) => typeof part === 'string')
        ? [[name, percentDecode(value.join(''))]]
        : [],
    )
  }

  /** The text of each variable, and the parameters that are left. */
  read(
    query: string,
    shapeOf: ShapeOfVariable,
  ): { texts: Map<Variable, unknown>; rest: [string, unknown][] } {
    // A template that opens its query twice, as `{?a}{?b}`, writes a second "?".
    const opens = new RegExp(`&|\\?(?=(?:${this.#named.map(({ written }) => written).join('|') || '$'})=)`)
    const unread = new Set(query.split(opens).filter(Boolean).map(toField))
    const texts = new Map<Variable, unknown>()
    // Each step takes its fields out of `unread`. Those that could take any field come last.
    for (const field of this.#spelled) if (field.name !== undefined) this.#readSpelled(field, unread, texts)
    for (const variable of this.#named) readNamed(variable, unread, texts)
    this.#readExplodedObjects(shapeOf, unread, texts)
    for (const field of this.#spelled) if (field.name === undefined) this.#readSpelled(field, unread, texts)
    return { texts, rest: [...unread].map(toEntry) }
  }

  #readSpelled({ name, value }: SpelledField, unread: Set<QueryField>, texts: Map<Variable, unknown>): void {
    const fields = [...unread]
    const first = fields.find((field) => name === undefined || field.name === name)
    if (first === undefined) return
    // A reserved expansion may write "&" itself, so the unknown fields after it are part of its value.
    const isReserved = value.some((part) => typeof part === 'object' && part.operator.reserved)
    const isUnknown = (field: QueryField): boolean =>
      !this.variables.has(field.name) && !this.constants.some(([other]) => other === field.name)
    const spill = isReserved ? fields.slice(fields.indexOf(first) + 1).filter(isUnknown) : []
    const text = [name === undefined ? first.raw : first.rawValue, ...spill.map(({ raw }) => raw)].join('&')
    const [found] = matchParts(value, isReserved ? text : withSpaces(text), true)
    if (found !== undefined || name !== undefined) for (const field of [first, ...spill]) unread.delete(field)
    for (const [variable, each] of found ?? []) texts.set(variable, each)
  }

  /** `{?filter*}` writes the names of an object's members in place of its own. */
  #readExplodedObjects(
    shapeOf: ShapeOfVariable,
    unread: Set<QueryField>,
    texts: Map<Variable, unknown>,
  ): void {
    const objects = this.#named.filter(
      (each) => each.explode && !texts.has(each) && (shapeOf(each)?.types ?? OBJECT) & OBJECT,
    )
    const declares = (variable: Variable, { name }: QueryField): boolean =>
      shapeOf(variable)?.members.some(({ key }) => key === name || name.startsWith(`${key}[`)) ?? false
    const fallback =
      objects.find((each) => shapeOf(each)?.isObject && shapeOf(each)?.properties.size === 0) ?? objects[0]
    for (const variable of objects) {
      const own = take(
        unread,
        (field) => (objects.find((each) => declares(each, field)) ?? fallback) === variable,
      )
      if (own.length > 0) texts.set(variable, nestFields(own.map(toEntry), shapeOf(variable)?.properties))
    }
  }
}

/** Reads a variable from the fields that have its name, as `a=1&a=2` and `a[b]=1` do for `a`. */
function readNamed(variable: Variable, unread: Set<QueryField>, texts: Map<Variable, unknown>): void {
  const own = take(unread, ({ name }) => name === variable.name || name.startsWith(`${variable.name}[`))
  const entries = own.map((field): [string, unknown] => {
    const raw = withCommas(field.rawValue, variable)
    const mayBeList = !variable.explode && field.name === variable.name
    // Under the name "value", since the variable's own name may have brackets in it.
    return [
      `value${field.name.slice(variable.name.length)}`,
      mayBeList ? separated(raw, ',', false) : percentDecode(raw),
    ]
  })
  if (own.length > 0) texts.set(variable, nestFields(entries).value)
}

function take(unread: Set<QueryField>, isTaken: (field: QueryField) => boolean): QueryField[] {
  const taken = [...unread].filter(isTaken)
  for (const field of taken) unread.delete(field)
  return taken
}

/** Browsers write a space as "+". */
function withSpaces(raw: string): string {
  return raw.replaceAll('+', '%20')
}

/** A raw value with its spaces escaped, and with commas in place of the variable's own separator. */
function withCommas(rawValue: string, { separator }: Variable): string {
  const raw = withSpaces(rawValue)
  if (separator === undefined) return raw
  return raw.replaceAll(separator, ',').replace(new RegExp(percentEncode(separator), 'gi'), ',')
}

function toField(raw: string): QueryField {
  return { name: splitPair(withSpaces(raw))[0], raw, rawValue: splitPair(raw)[1] }
}

function toEntry({ name, rawValue }: QueryField): [name: string, text: string] {
  return [name, percentDecode(withSpaces(rawValue))]
}
