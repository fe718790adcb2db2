import { percentDecode, percentEncode } from '../json/pointer.js'
import type { Variable } from '../links/template/expression.js'
import { OBJECT } from '../validator/json-types.js'
import { matchParts, separated, splitPair, type TemplatePart } from './match-parts.js'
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
      } else if (part.operator.separator === '&') {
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

  /** The text of each variable, and the parameters that are left. `shapeOf` says what a variable takes. */
  read(
    query: string,
    shapeOf: (variable: Variable) => Shape | undefined,
  ): { texts: Map<Variable, unknown>; rest: [string, unknown][] } {
    const texts = new Map<Variable, unknown>()
    // A template that opens its query twice, as `{?a}{?b}`, writes a second "?".
    const opens = new RegExp(`&|\\?(?=(?:${this.#named.map(({ written }) => written).join('|') || '$'})=)`)
    let fields = query.split(opens).filter(Boolean).map(toField)
    const take = (isTaken: (field: QueryField) => boolean | undefined): QueryField[] => {
      const taken = fields.filter(isTaken)
      fields = fields.filter((field) => !isTaken(field))
      return taken
    }
    const readSpelled = ({ name, value }: SpelledField): void => {
      const first = fields.find((field) => name === undefined || field.name === name)
      if (first === undefined) return
      // A reserved expansion may write "&" itself.
      const isReserved = value.some((part) => typeof part === 'object' && part.operator.reserved)
      const spill = isReserved
        ? fields
            .slice(fields.indexOf(first) + 1)
            .filter(
              (field) =>
                !this.variables.has(field.name) && !this.constants.some(([other]) => other === field.name),
            )
        : []
      const text = [name === undefined ? first.raw : first.rawValue, ...spill.map(({ raw }) => raw)].join('&')
      const [found] = matchParts(value, isReserved ? text : withSpaces(text), true)
      if (found !== undefined || name !== undefined) take((field) => field === first || spill.includes(field))
      for (const [variable, each] of found ?? []) texts.set(variable, each)
    }
    for (const field of this.#spelled) if (field.name !== undefined) readSpelled(field)
    for (const variable of this.#named) {
      const own = take(({ name }) => name === variable.name || name.startsWith(`${variable.name}[`))
      const pairs = own.map(
        (field) =>
          [
            `value${field.name.slice(variable.name.length)}`,
            textOfField(withCommas(field, variable), !variable.explode && field.name === variable.name),
          ] as const,
      )
      if (own.length > 0) texts.set(variable, nestFields(pairs).value)
    }
    // An exploded object writes its members' names in place of its own.
    const objects = this.#named.filter(
      (each) => each.explode && !texts.has(each) && (shapeOf(each)?.types ?? OBJECT) & OBJECT,
    )
    const declares = (variable: Variable, { name }: QueryField): boolean =>
      shapeOf(variable)?.members.some(({ key }) => key === name || name.startsWith(`${key}[`)) ?? false
    const fallback =
      objects.find((each) => shapeOf(each)?.isObject && shapeOf(each)?.properties.size === 0) ?? objects[0]
    for (const variable of objects) {
      const own = take((field) => (objects.find((each) => declares(each, field)) ?? fallback) === variable)
      if (own.length > 0)
        texts.set(
          variable,
          nestFields(
            own.map((field) => [field.name, textOfField(field, false)]),
            shapeOf(variable)?.properties,
          ),
        )
    }
    for (const field of this.#spelled) if (field.name === undefined) readSpelled(field)
    return { texts, rest: fields.map((field) => [field.name, textOfField(field, false)]) }
  }
}

/** Browsers write a space as "+". */
function withSpaces(raw: string): string {
  return raw.replaceAll('+', '%20')
}

function withCommas(field: QueryField, { separator }: Variable): QueryField {
  if (separator === undefined) return field
  const rawValue = withSpaces(field.rawValue).replaceAll(separator, ',')
  return { ...field, rawValue: rawValue.replace(new RegExp(percentEncode(separator), 'gi'), ',') }
}

function toField(raw: string): QueryField {
  return { name: splitPair(withSpaces(raw))[0], raw, rawValue: splitPair(raw)[1] }
}

function textOfField({ rawValue }: QueryField, mayBeList: boolean): unknown {
  return mayBeList ? separated(withSpaces(rawValue), ',', false) : percentDecode(withSpaces(rawValue))
}
