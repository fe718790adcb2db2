import type { Issue } from '../errors.js'
import { valueAt } from '../json/pointer.js'
import { type JsonObject, member } from '../json/value.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import type { InstanceLocation } from '../validator/evaluate/instance-location.js'
import type { Answer, ApiServer, MediaContent } from './answers.js'
import type { BodyLink, FormField } from './formats/link-format.js'
import type { InstancePointer } from './instance-pointer.js'
import type { LinkDialect } from './link-dialects.js'
import type { LinkSchema } from './link-schema.js'
import { isPagingRel } from './paging-names.js'
import { inputNameOf, isPointerVariable, pathsOfVariable } from './pointer-variables.js'
import { EMPTY, SELF } from './template/early-syntax.js'
import type { Variable } from './template/expression.js'
import type { Template } from './template/template.js'

/** A link description object of any draft, in one shape. One with several rels becomes several of these. */
export interface LinkDescription {
  /** `schema`, `header`, `openapi`, `inferred`, or the name of a body's format. */
  readonly source: string
  readonly definition: JsonObject
  /** The schema that has the link, and where in it. */
  readonly definedIn?: { readonly owner: SchemaNode; readonly location: SchemaLocation } | undefined
  readonly dialect: LinkDialect
  readonly rel: string | undefined
  /** The rel in lower case, with `definedby` as `describedby`; empty if there is none. */
  readonly relKey: string
  readonly title: string | undefined
  /** The method that the description names, and those that its `targetHints` allow. */
  readonly method: string | undefined
  readonly allow?: readonly string[] | undefined
  readonly href: Template
  /** What the schema's document gives as the root of its API. */
  readonly apiRoot?: string | undefined
  readonly anchor?: Template | undefined
  readonly anchorPointer?: InstancePointer | undefined
  readonly pointers?: ReadonlyMap<string, InstancePointer> | undefined
  readonly requiredVariables: readonly string[]
  readonly targetType: string | undefined
  readonly bodyType?: string | undefined
  /** Describes the input for the URI: its variables, or in the early drafts the query. */
  readonly inputSchema?: LinkSchema | undefined
  readonly bodySchema?: LinkSchema | undefined
  readonly targetSchema?: LinkSchema | undefined
  readonly headerSchema?: LinkSchema | undefined
  /** If set, the variables come from input or else from here, and never from the instance. */
  readonly presets?: ReadonlyMap<string, unknown> | undefined
  readonly form?: Form | undefined
  /** Other rel keys that find the link. */
  readonly aliases?: readonly string[] | undefined
  /** What it counts as in a graph, if not as its rel says. */
  readonly inGraph?: BodyLink['inGraph']
  /** Set for an operation of a whole API. `targetSchema` and `bodySchema` are then only the likeliest of these. */
  readonly contract?: Contract | undefined
  /** What is sent if the caller gives no body. */
  readonly presetBody?: unknown
}

/** All that an operation takes and answers. */
export interface Contract {
  readonly servers: readonly ApiServer[]
  /** The operation or its path lists `servers`, in place of the document's. */
  readonly hasOwnServers: boolean
  readonly bodies: readonly MediaContent[]
  readonly needsBody: boolean
  readonly answers: readonly Answer<LinkDescription>[]
  /** The parts of its description that could not be read. */
  readonly problems: readonly Issue[]
}

/** What a form in a body asks for. */
export interface Form extends Pick<BodyLink, 'encode'> {
  readonly fields: readonly FormField[]
}

export function isMethod(text: string): boolean {
  return /^[a-z-]+$/i.test(text)
}

export function relKeyOf(rel: string): string {
  const key = rel.toLowerCase()
  return key === 'definedby' ? 'describedby' : key
}

export function isPaging({ relKey }: LinkDescription): boolean {
  return isPagingRel(relKey)
}

/** The method that using the link means, unless the caller names one. */
export function methodOf({ method, allow }: LinkDescription): string {
  if (method !== undefined) return method
  if (allow === undefined) return 'GET'
  // The order of the list means nothing.
  const usual = ['GET', 'POST', 'PUT', 'PATCH'].find((each) => allow.includes(each))
  return usual ?? allow.find((each) => each !== 'HEAD' && each !== 'OPTIONS') ?? 'HEAD'
}

/** The name under which input gives a variable. */
export function inputName({ name, written }: Variable): string {
  if (written === SELF) return '$'
  if (written === EMPTY) return ''
  return isPointerVariable(name) ? inputNameOf(name) : name
}

/** The other name under which input gives a variable. Heroku has hyphens in its names; underscores save quoting them. */
export function withUnderscores(name: string): string {
  return name.replaceAll('-', '_')
}

/** The value of a variable: from the input that the link has accepted, or else from the instance. */
export function valueOfVariable(
  description: LinkDescription,
  variable: Variable,
  place: InstanceLocation,
  input: ReadonlyMap<string, unknown>,
): unknown {
  const given = input.size === 0 ? undefined : input.get(inputName(variable))
  return given === undefined ? readVariable(description, variable, place) : given
}

/** The value that the instance at a place gives a variable. */
export function readVariable(
  description: LinkDescription,
  variable: Pick<Variable, 'name' | 'written'>,
  place: InstanceLocation,
): unknown {
  const { name, written } = variable
  if (description.presets !== undefined) return description.presets.get(name)
  const pointer = description.pointers?.get(name)
  if (pointer !== undefined) return pointer.valueFrom(place)
  if (name === written) return member(place.value, name)
  if (description.dialect.inputFillsGaps) {
    if (written === SELF) return place.value
    if (written === EMPTY) return member(place.value, '')
  }
  if (!isPointerVariable(name)) return member(place.value, name)
  for (const path of pointerPaths(description, name)) {
    const value = valueAt(place.value, path)
    if (value !== undefined && value !== null) return value
  }
  return undefined
}

const pathsByVariable = (): Map<string, string[][]> => new Map()

/** The properties that can fill a pointer variable, best first. */
export function pointerPaths({ definedIn }: LinkDescription, variable: string): string[][] {
  if (definedIn === undefined) return []
  const { owner, location } = definedIn
  const known = owner.memo(pathsByVariable)
  let paths = known.get(variable)
  if (paths === undefined) {
    paths = pathsOfVariable(variable, location, owner, owner.compiler.resolver())
    known.set(variable, paths)
  }
  return paths
}
