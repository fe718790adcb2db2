import type { Issue } from '../errors.js'
import { percentDecode } from '../json/pointer.js'
import { isObject, type JsonObject } from '../json/value.js'
import type { Endpoint } from './endpoint.js'
import { matchParts } from './match-parts.js'
import { inputShapeOf } from './parameters.js'
import { shapeOf } from './shape.js'
import { SeparatedText } from './text-values.js'
import { parameterOf, UrlInput } from './url-input.js'

/** A URL whose path fits an endpoint. It is read when its input is first asked for. */
export class Match<Each extends Endpoint = Endpoint> {
  readonly #url: string
  #input: UrlInput | undefined

  constructor(
    readonly endpoint: Each,
    url: string,
  ) {
    this.#url = url
  }

  /** The values of the variables and other parameters, with the types that the operation's input schema asks for. */
  get input(): JsonObject {
    return this.#read().values
  }

  /** Why that schema refuses the input. */
  get errors(): readonly Issue[] {
    return this.#read().errors
  }

  get pathErrors(): Issue[] {
    return this.errors.filter((issue) =>
      this.endpoint.pathVariables.some(({ name }) => name === parameterOf(issue)),
    )
  }

  /** The text of each variable of the path; empty for one that has none. */
  get pathTexts(): string[] {
    const { texts } = this.#read()
    const textOf = (text: unknown): string =>
      isObject(text) && !(text instanceof SeparatedText) ? Object.entries(text).join() : String(text ?? '')
    return this.endpoint.pathVariables.map(({ variable }) => textOf(texts.get(variable)))
  }

  /** `pathTexts`, but with a number or boolean where the input schema makes the text one. */
  get pathValues(): unknown[] {
    // The values that an OpenAPI link passes on are not validated, so they can stay texts and spare reading the URL.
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

  #read(): UrlInput {
    this.#input ??= this.#bestInput()
    return this.#input
  }

  /** A URL can often be split in several ways. The first that the schema accepts counts, or else the first of all. */
  #bestInput(): UrlInput {
    const { endpoint } = this
    const shape = inputShapeOf(endpoint.operation) ?? shapeOf()
    let first: UrlInput | undefined
    const splits = [false, true].flatMap((allowsGaps) => endpoint.splitsOf(this.#url, allowsGaps))
    for (const { path, query } of splits) {
      const { texts, rest } = endpoint.query.read(query, (variable) =>
        shape.properties.get(endpoint.nameOf(variable)),
      )
      for (const inPath of matchParts(endpoint.pathParts, path, true)) {
        const input = new UrlInput(endpoint, shape, new Map([...inPath, ...texts]), rest)
        if (input.errors.length === 0) return input
        first ??= input
      }
    }
    return first ?? new UrlInput(endpoint, shapeOf(), new Map(), [])
  }
}
