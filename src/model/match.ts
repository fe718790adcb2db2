import type { Issue } from '../errors.js'
import { parsePointer, percentDecode } from '../json/pointer.js'
import { isObject, type JsonObject } from '../json/value.js'
import { forbids } from '../links/link-input.js'
import type { Variable } from '../links/template/expression.js'
import type { Endpoint } from './endpoint.js'
import { matchParts, type VariableTexts } from './match-parts.js'
import { inputShapeOf, takesQuery } from './parameters.js'
import { type Shape, shapeOf } from './shape.js'
import { nestFields, valueOfText } from './text-values.js'

/** One way to read a URL. */
interface Reading {
  readonly texts: VariableTexts
  readonly input: JsonObject
  readonly errors: readonly Issue[]
}

/** A URL whose path fits an endpoint. It is read when its input is first asked for. */
export class Match<Each extends Endpoint = Endpoint> {
  readonly #url: string
  #reading: Reading | undefined

  constructor(
    readonly endpoint: Each,
    url: string,
  ) {
    this.#url = url
  }

  /** The values of the variables and other parameters, with the types that the operation's input schema asks for. */
  get input(): JsonObject {
    return this.#read().input
  }

  /** Why that schema refuses the input. */
  get errors(): readonly Issue[] {
    return this.#read().errors
  }

  get pathErrors(): Issue[] {
    return this.errors.filter((issue) =>
      this.endpoint.pathVariables.some(({ name }) => name === nameAt(issue)),
    )
  }

  /** The text of each variable of the path; empty for one that has none. */
  get pathTexts(): string[] {
    const { texts } = this.#read()
    const textOf = (text: unknown): string =>
      isObject(text) && !('pieces' in text) ? Object.entries(text).join() : String(text ?? '')
    return this.endpoint.pathVariables.map(({ variable }) => textOf(texts.get(variable)))
  }

  /** The same, as a number or boolean where the input has one that is written so. */
  get pathValues(): unknown[] {
    // A contract does not judge the values that a link brings along, so they can stay texts.
    const texts = this.endpoint.operation.link.contract && this.endpoint.plainValues(this.#url)
    if (texts?.every((text) => !text.includes(','))) return texts.map(percentDecode)
    const values = this.endpoint.pathVariables.map(({ name }) => this.input[name])
    return this.pathTexts.map((text, index) => (String(values[index]) === text ? values[index] : text))
  }

  /** Whether the URL has the parameters that the link always has, such as `version=2`. */
  get hasConstants(): boolean {
    const query = new URL(this.#url).searchParams
    return this.endpoint.query.constants.every(([name, value]) => query.getAll(name).includes(value))
  }

  /** A URL can often be split in several ways. The first that the schema accepts counts. */
  #read(): Reading {
    if (this.#reading !== undefined) return this.#reading
    const { pathParts, operation } = this.endpoint
    const shape = inputShapeOf(operation) ?? shapeOf()
    const splits = [false, true].flatMap((allowsGaps) => this.endpoint.splitsOf(this.#url, allowsGaps))
    let first: Reading | undefined
    for (const { path, query } of splits) {
      const { texts, rest } = this.endpoint.query.read(query, (variable) =>
        shape.properties.get(this.#nameOf(variable)),
      )
      for (const inPath of matchParts(pathParts, path, true)) {
        const reading = this.#judge(new Map([...inPath, ...texts]), rest, shape)
        first ??= reading
        if (reading.errors.length === 0) return this.#keep(reading)
      }
    }
    return this.#keep(first ?? { texts: new Map(), input: {}, errors: [] })
  }

  #keep(reading: Reading): Reading {
    this.#reading = reading
    return reading
  }

  #nameOf(variable: Variable): string {
    return this.endpoint.variables.find((each) => each.variable === variable)?.name ?? variable.name
  }

  #judge(texts: VariableTexts, rest: readonly [string, unknown][], shape: Shape): Reading {
    const { operation, variables, query, pathParts } = this.endpoint
    const schema = operation.inputSchema?.usable()
    // A variable that is also cut to a prefix somewhere has its whole value in the other place.
    const ordered = [...texts].sort(
      ([one], [other]) => (one.prefix ?? Infinity) - (other.prefix ?? Infinity) || 0,
    )
    const ofVariables = ordered.map(([variable, text]) => [this.#nameOf(variable), text] as const)
    // What takes no input was filled from an instance, and is not the schema's to judge.
    const isInput = ([name]: readonly [string, unknown]): boolean =>
      schema === undefined || !forbids(schema, name)
    const sent = new Set([
      ...pathParts.flatMap((part) => (typeof part === 'string' ? [] : part.variables)),
      ...query.variables.values(),
      ...texts.keys(),
    ])
    const isWhole = (name: string): boolean =>
      variables.some(
        (each) => each.name === name && sent.has(each.variable) && each.variable.prefix === undefined,
      )
    // Nor can it judge what the URL has only a prefix of, or has in its fragment, or has no place for.
    const isHidden = (name: string): boolean =>
      !isWhole(name) &&
      (variables.some((each) => each.name === name) ||
        !(takesQuery(operation) || rest.some(([other]) => other === name)))
    const given = valueOfText(shape, {
      ...nestFields(rest, shape.properties),
      ...Object.fromEntries(ofVariables.filter(isInput)),
    })
    const input = isObject(given) ? given : {}
    const implied = [...shape.required].flatMap((name) => {
      const property = shape.member(name)
      // An empty list or object leaves no trace in a URL, and a server fills in a default.
      const traceless =
        isWhole(name) || takesQuery(operation)
          ? [[], {}].filter((value) => (property.isArray || property.isObject) && property.accepts(value))
          : []
      return [...property.keywords('default'), ...traceless]
        .slice(0, 1)
        .map((value) => [name, value] as const)
    })
    const judged = { ...Object.fromEntries(implied), ...input }
    const errors = shape
      .errorsIn(judged, (object, name) => object === judged && isHidden(name))
      .filter((issue) => !variables.some(({ name }) => name === nameAt(issue) && isHidden(name)))
    const filled = valueOfText(shapeOf(), Object.fromEntries(ofVariables.filter((each) => !isInput(each))))
    return { texts, input: { ...(isObject(filled) ? filled : {}), ...input }, errors }
  }
}

/** The name of the parameter that an issue is about. */
function nameAt({ instanceLocation }: Issue): string | undefined {
  return parsePointer(instanceLocation)?.[0]
}
