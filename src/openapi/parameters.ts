import { percentEncode } from '../json/pointer.js'
import { preview } from '../json/preview.js'
import { member } from '../json/value.js'
import {
  encodeReserved,
  operatorOf,
  queryOperatorAfter,
  type TemplatePart,
  type Variable,
} from '../links/template/expression.js'
import { Template } from '../links/template/template.js'
import { StandIn } from '../validator/compile/stand-in.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { type OpenApiReader, textAt } from './reader.js'

/** A Parameter Object of any version. */
export interface DeclaredParameter {
  readonly name: string
  /** Its `in`. */
  readonly place: string
  readonly isRequired: boolean
  readonly schema: SchemaLocation | undefined
  readonly location: SchemaLocation
}

const PLACES = ['path', 'query', 'querystring', 'header', 'cookie', 'body', 'formData']
const SEPARATORS: ReadonlyMap<unknown, string> = new Map([
  ['spaceDelimited', ' '],
  ['ssv', ' '],
  ['pipeDelimited', '|'],
  ['pipes', '|'],
  ['tsv', '\t'],
])
const SYMBOLS: ReadonlyMap<unknown, string> = new Map([
  ['label', '.'],
  ['matrix', ';'],
])

/** The parameters of a path and of its operation. The latter replace their namesakes. */
export async function readParameters(
  reader: OpenApiReader,
  ...holders: SchemaLocation[]
): Promise<DeclaredParameter[]> {
  const parameters = new Map<string, DeclaredParameter>()
  for (const holder of holders) {
    for (const [, location] of await reader.objects(holder.child('parameters'))) {
      const [name, place] = [textAt(location, 'name'), textAt(location, 'in')]
      if (name === undefined || place === undefined) {
        reader.note('malformed-operation', location, 'a parameter needs a "name" and an "in"')
        continue
      }
      if (!PLACES.includes(place))
        reader.note('malformed-operation', location.child('in'), `a parameter cannot be in ${preview(place)}`)
      const isRequired = member(location.value, 'required') === true
      parameters.set(`${place} ${name}`, { name, place, isRequired, schema: schemaOf(location), location })
    }
  }
  return [...parameters.values()]
}

/** In 2.0 a parameter is its own schema. */
function schemaOf(parameter: SchemaLocation): SchemaLocation | undefined {
  if (member(parameter.value, 'schema') !== undefined) return parameter.child('schema')
  if (member(parameter.value, 'type') !== undefined) return StandIn.without(parameter, 'required')
  const schema = parameter.child('content').members[0]?.child('schema')
  return schema?.value === undefined ? undefined : schema
}

/** An object schema with the parameters as properties. Those of the path are required by the template instead. */
export function objectOf(
  parameters: readonly DeclaredParameter[],
  operation: SchemaLocation,
): StandIn | undefined {
  if (parameters.length === 0) return undefined
  const properties = Object.fromEntries(parameters.map(({ name, schema }) => [name, schema?.value ?? {}]))
  const required = parameters
    .filter(({ isRequired, place }) => isRequired && place !== 'path')
    .map(({ name }) => name)
  const schemas = parameters.flatMap(({ schema }) => schema ?? [])
  return new StandIn(operation, { type: 'object', properties, required: [...new Set(required)] }, schemas)
}

export const isInQuery = ({ place }: DeclaredParameter): boolean =>
  place === 'query' || place === 'querystring'

/** A path and its query as a URI Template, with each parameter written in its style. */
export function templateOf(path: string, parameters: readonly DeclaredParameter[]): Template {
  let count = 0
  const variable = (name: string, parameter: DeclaredParameter | undefined, symbol: unknown): Variable => ({
    written: percentEncode(name),
    name,
    index: count++,
    prefix: undefined,
    inPath: symbol !== '?',
    isQueryParameter: symbol === '?',
    hasOwnDelimiter: symbol !== undefined,
    ...styleOf(parameter),
  })
  // Splitting puts the names of the variables at the odd positions.
  const pieces = path.replace(/#.*/s, '').split(/\{([^{}]+)\}/)
  const parts = pieces.map((piece, index): TemplatePart => {
    if (index % 2 === 0) return encodeReserved(piece)
    const parameter = parameters.find(({ name, place }) => name === piece && place === 'path')
    const symbol = SYMBOLS.get(member(parameter?.location.value, 'style'))
    return { operator: operatorOf(symbol), variables: [variable(piece, parameter, symbol)] }
  })
  const variables = parameters.filter(isInQuery).map((parameter) => variable(parameter.name, parameter, '?'))
  const query = variables.length > 0 ? [{ operator: queryOperatorAfter(path), variables }] : []
  return new Template([...parts.filter(Boolean), ...query])
}

function styleOf(
  parameter: DeclaredParameter | undefined,
): Pick<Variable, 'explode' | 'notation' | 'separator'> {
  const { value } = parameter?.location ?? {}
  // A parameter with a `type` is Swagger 2.0's, whose lists are joined by commas even in the query.
  const usual = member(value, 'type') === undefined && parameter && isInQuery(parameter) ? 'form' : 'simple'
  const style = member(value, 'style') ?? member(value, 'collectionFormat') ?? usual
  const isJson =
    parameter?.place !== 'querystring' && /json/.test(Object.keys(member(value, 'content') ?? {}).join())
  if (isJson) return { explode: false, notation: 'json', separator: SEPARATORS.get(style) }
  return {
    explode: (member(value, 'explode') ?? (style === 'form' || style === 'multi')) === true,
    notation: style === 'deepObject' ? 'brackets' : undefined,
    separator: SEPARATORS.get(style),
  }
}
