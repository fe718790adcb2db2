import type { Issue } from '../errors.js'
import { parsePointer } from '../json/pointer.js'
import { isObject, type JsonObject } from '../json/value.js'
import { forbids } from '../links/link-input.js'
import type { Variable } from '../links/template/expression.js'
import type { Endpoint } from './endpoint.js'
import type { VariableTexts } from './match-parts.js'
import { takesQuery } from './parameters.js'
import { type Shape, shapeOf } from './shape.js'
import { nestFields, valueOfText } from './text-values.js'

type NamedText = readonly [name: string, text: unknown]

/** The input that one way of splitting a URL stands for, and what the operation's input schema says of it. */
export class UrlInput {
  readonly values: JsonObject
  readonly errors: readonly Issue[]

  /** `others` are the parameters of the query that are no variables. */
  constructor(
    readonly endpoint: Endpoint,
    readonly shape: Shape,
    readonly texts: VariableTexts,
    readonly others: readonly NamedText[],
  ) {
    const schema = endpoint.operation.inputSchema?.usable()
    const named = this.#namedTexts()
    // A variable that takes no input was filled from an instance, and is not the schema's to judge.
    const filled = named.filter(([name]) => schema !== undefined && forbids(schema, name))
    const given = named.filter((each) => !filled.includes(each))
    const input = objectOf(shape, { ...nestFields(others, shape.properties), ...Object.fromEntries(given) })
    this.values = { ...objectOf(shapeOf(), Object.fromEntries(filled)), ...input }
    this.errors = this.#errorsIn({ ...this.#implied(), ...input })
  }

  /** A variable that is cut to a prefix in one place may be whole in another, which then comes last and counts. */
  #namedTexts(): NamedText[] {
    const lengthOf = ({ prefix }: Variable): number => prefix ?? Number.MAX_SAFE_INTEGER
    return [...this.texts]
      .sort(([one], [other]) => lengthOf(one) - lengthOf(other))
      .map(([variable, text]) => [this.endpoint.nameOf(variable), text])
  }

  /** Required values that leave no trace in a URL: a default that the server fills in, or an empty list or object. */
  #implied(): JsonObject {
    const entries = [...this.shape.required].flatMap((name) => {
      const property = this.shape.member(name)
      const mayBeEmpty =
        (property.isArray || property.isObject) &&
        (this.#isWhole(name) || takesQuery(this.endpoint.operation))
      const empty = mayBeEmpty ? [[], {}].filter((value) => property.accepts(value)) : []
      return [...property.keywords('default'), ...empty].slice(0, 1).map((value) => [name, value] as const)
    })
    return Object.fromEntries(entries)
  }

  /** The schema cannot judge a value that the URL has only a prefix of, or has in its fragment, or has no place for. */
  #errorsIn(input: JsonObject): Issue[] {
    const isCut = (name: string | undefined): boolean =>
      this.endpoint.variables.some((each) => each.name === name && !this.#isWhole(each.name))
    const hasPlace = (name: string): boolean =>
      this.#isWhole(name) ||
      takesQuery(this.endpoint.operation) ||
      this.others.some(([other]) => other === name)
    return this.shape
      .errorsIn(input, (object, name) => object === input && (isCut(name) || !hasPlace(name)))
      .filter((issue) => !isCut(parameterOf(issue)))
  }

  /** Whether a variable of this name reaches the server with all of its value. */
  #isWhole(name: string): boolean {
    const { variables, pathParts, query } = this.endpoint
    const isSent = (variable: Variable): boolean =>
      this.texts.has(variable) ||
      pathParts.some((part) => typeof part !== 'string' && part.variables.includes(variable)) ||
      [...query.variables.values()].includes(variable)
    return variables.some(
      (each) => each.name === name && each.variable.prefix === undefined && isSent(each.variable),
    )
  }
}

/** The name of the parameter that an issue is about. */
export function parameterOf({ instanceLocation }: Issue): string | undefined {
  return parsePointer(instanceLocation)?.[0]
}

function objectOf(shape: Shape, texts: object): JsonObject {
  const value = valueOfText(shape, texts)
  return isObject(value) ? value : {}
}
