import type { LinkDescription } from '../../links/link-description.js'
import { isPointerVariable } from '../../links/pointer-variables.js'
import { type Layout, layoutOf } from '../../model/layout.js'
import {
  addressVariableOf,
  alternativeNamesOf,
  type LinkVariable,
  ownerOf,
  type Path,
  pathsOf,
} from '../../model/link-variable.js'
import { type Shape, shapeOf } from '../../model/shape.js'
import { valueOfText } from '../../model/text-values.js'
import type { MockEndpoint } from './mock-endpoints.js'
import { keyNameOf } from './named-keys.js'

/** The end of a path beside a list, that says that records are added: `/bulk`, `:batchCreate`, `/createWithList`. */
const BULK =
  /[/:]_?(?:(?:bulk|batch)[-_]?)?(?:bulk|batch|(?:create|import|insert|add)(?:[-_]?(?:many|bulk|batch|with\w+))?)$/i

/** All that the links say about the URLs of one pattern. */
export class Route {
  /** The endpoint that says what a GET gives, and the schema of that. */
  readonly readEndpoint: MockEndpoint | undefined
  readonly schema: Shape | undefined
  readonly layout: Layout | undefined
  readonly variables: readonly LinkVariable[]
  /** It has a URL for each record, which ends in the record's key. */
  readonly isItem: boolean
  /** The record here, also if it cannot be read. */
  readonly recordShape: Shape
  /** The properties of a record that its key may be the value of, best first. */
  readonly keyPaths: readonly Path[]
  /** No link says which property the key is, so `id` is only a guess. */
  readonly isKeyGuessed: boolean
  /** It is from an OpenAPI document: its operations have contracts, and its records no links. */
  readonly hasContract: boolean

  /** For the route of an item, `ofList` are the endpoints of its list. */
  constructor(
    readonly path: string,
    readonly endpoints: readonly MockEndpoint[],
    ofList: readonly MockEndpoint[] = [],
    /** Routes of one kind have the same records. It differs from the path only for a variant with records of its own. */
    readonly kind = path,
  ) {
    this.readEndpoint = this.endpointsFor('GET').sort((one, other) => weightOf(other) - weightOf(one))[0]
    this.schema = this.readEndpoint?.answer
    this.layout = this.schema && layoutOf(this.schema, path)
    const main = this.readEndpoint ?? endpoints[0]
    this.variables = main?.pathVariables ?? []
    this.hasContract = main?.operation.link.contract !== undefined
    if (this.hasContract) {
      this.isItem = /\{\}(?:\.\w+)?$/.test(path) && this.layout?.list === undefined
      this.recordShape =
        (this.isItem ? this.#recordAmong(ofList) : undefined) ?? this.layout?.record ?? shapeOf()
      const variable = this.isItem ? this.variables.at(-1) : undefined
      const key =
        variable && keyNameOf(variable, listPathOf(path, this.variables.length - 1), this.recordShape)
      this.keyPaths = key === undefined ? [] : [[key]]
      this.isKeyGuessed = false
      return
    }
    this.isItem = /\{\}[^/]*$/.test(path) && this.layout?.list === undefined
    const owner =
      this.isItem && this.readEndpoint === undefined && main ? ownerOf(main.operation.link) : undefined
    this.recordShape = this.layout?.record ?? owner ?? shapeOf()
    const named = this.isItem ? this.#findKeyPaths() : []
    const isByPointer = isPointerVariable(this.variables.at(-1)?.variable.name ?? '')
    const hasSpareId =
      this.isItem && this.recordShape.properties.has('id') && !this.#urlProperties().includes('id')
    this.isKeyGuessed = named.length === 0
    this.keyPaths = hasSpareId && (isByPointer || this.isKeyGuessed) ? [...named, ['id']] : named
  }

  get methods(): string[] {
    const methods = this.endpoints.flatMap(({ operation: { method } }) =>
      method === 'GET' ? ['GET', 'HEAD'] : [method],
    )
    return [...new Set([...methods, 'OPTIONS'])]
  }

  get keyShapes(): Shape[] {
    return this.keyPaths.flatMap((path) => this.recordShape.at(path) ?? [])
  }

  /** The last word of the path, such as "books". */
  get noun(): string {
    return this.path.split('/').findLast((segment) => !segment.includes('{}')) ?? ''
  }

  /** The path of the list that a POST here adds to. */
  get listPath(): string {
    return this.path.replace(BULK, '')
  }

  endpointsFor(method: string): MockEndpoint[] {
    return this.endpoints.filter(({ operation }) => operation.method === method)
  }

  isTargetOf(link: LinkDescription): boolean {
    return this.endpoints.some(({ operation }) => operation.link === link)
  }

  /** Whether a text from a URL is valid for one of the properties that the key may be. */
  acceptsKey(text: string): boolean {
    return this.keyShapes.some((shape) => shape.accepts(valueOfText(shape, text)))
  }

  expand(texts: readonly string[]): string {
    const rest = [...texts]
    const last = this.endpoints[0]?.pathParts.at(-1)
    const slash = this.hasContract && typeof last === 'string' && last.endsWith('/') ? '/' : ''
    return this.path.replaceAll('{}', () => encodeURIComponent(rest.shift() ?? '')) + slash
  }

  /**
   * The schema of an item that has no GET: that of its list's records, or of the answer to a write. If its GET gives a
   * union, it is the branch that the list has.
   */
  #recordAmong(ofList: readonly MockEndpoint[]): Shape | undefined {
    const own = this.layout?.record
    const others = (own ? ['GET'] : ['GET', 'POST', 'PUT', 'PATCH'])
      .flatMap((method) =>
        [...ofList, ...this.endpoints].filter(({ operation }) => operation.method === method),
      )
      .flatMap(({ answer, path }) => (answer ? layoutOf(answer, path).record : []))
    if (own === undefined) return others.find(({ isObject }) => isObject)
    const branches = own.choices.flatMap((choice) => choice.branches.map(({ origin }) => origin))
    return others.find(({ origin }) => branches.includes(origin))
  }

  /** The properties that hold whole URLs. */
  #urlProperties(): string[] {
    return this.recordShape.links.flatMap((link) => addressVariableOf(link)?.name ?? [])
  }

  #findKeyPaths(): Path[] {
    const { recordShape } = this
    const variable = this.variables.at(-1)
    if (variable === undefined || recordShape.origin === undefined) return []
    const urlProperties = this.#urlProperties()
    const isOwn =
      variable.link.relKey === 'self' &&
      !isPointerVariable(variable.variable.name) &&
      !addressVariableOf(variable.link)
    const isUsable = (path: Path): boolean =>
      path.length > 0 && !urlProperties.includes(path.join()) && (isOwn || recordShape.at(path) !== undefined)
    const named = pathsOf(variable, recordShape.origin).filter(isUsable)
    const direct = named.filter((path) => path.length === 1)
    const placed = direct.length > 0 ? direct : named
    // A pointer variable may lead to a definition that no property uses. A property of the same name then stands in.
    const alike = alternativeNamesOf(variable)
      .filter((name) => !placed.some((path) => path.at(-1) === name))
      .flatMap((name) => [[name], ...[...recordShape.properties.keys()].map((key) => [key, name])])
      .filter((path) => recordShape.at(path) !== undefined)
    return [...placed, ...alike.slice(0, 1)]
  }
}

/** The path of the list that a variable picks from: `/books` for the first of `/books/{}/reviews/{}`. */
export function listPathOf(path: string, variableIndex: number): string {
  return upToVariable(path, variableIndex).replace(/\/?\{\}$/, '')
}

/** `/books/{}` for the first variable of `/books/{}/reviews/{}`. */
export function upToVariable(path: string, variableIndex: number): string {
  return `${path.split('{}', variableIndex + 1).join('{}')}{}`
}

/** Of several GETs at one path, a schema's `self` link decides the answer; or else the schema with most properties. */
function weightOf({ answer, operation: { link }, path, isEntry }: MockEndpoint): number {
  if (isEntry) return Infinity
  if (answer === undefined) return -1
  const isOwn = link.relKey === 'self' && answer === ownerOf(link)
  const { record, list } = layoutOf(answer, path)
  return (isOwn ? 1e6 : 0) + record.properties.size + (list === undefined ? 0 : 1)
}
