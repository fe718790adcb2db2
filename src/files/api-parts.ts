import { isString, member } from '../json/value.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'

type ObjectName =
  | 'document'
  | 'info object'
  | 'components object'
  | 'path item'
  | 'operation'
  | 'parameter'
  | 'request body'
  | 'response'
  | 'media type'
  | 'encoding'
  | 'example'
  | 'link'

/** A list, or a map whose keys are the author's own names: there, "schema" and "example" mean nothing. */
interface Collection {
  readonly of: ApiPart | 'schema'
  /** Keys that start with "x-" are extensions, and not names. */
  readonly isExtensible?: boolean
}

/** What a value in an OpenAPI document is, outside its schemas. */
export type ApiPart = ObjectName | Collection

/** What a field holds. Nothing is looked for in `data`, nor in the features that hypernav does not act on. */
export type ApiField = ApiPart | 'schema' | 'data' | 'callbacks' | 'webhooks' | 'security schemes'

const all = (field: ApiField, names: string): Record<string, ApiField> =>
  Object.fromEntries(names.split(' ').map((name) => [name, field]))

const ENCODINGS = {
  encoding: { of: 'encoding' },
  prefixEncoding: { of: 'encoding' },
  itemEncoding: 'encoding',
} as const

/** The fields of each object, in any version from 2.0 to 3.2. A header is a parameter without a name. */
const FIELDS: Readonly<Record<ObjectName, Readonly<Record<string, ApiField>>>> = {
  document: {
    ...all('data', 'openapi swagger $self $schema jsonSchemaDialect servers host basePath schemes'),
    ...all('data', 'consumes produces security tags externalDocs'),
    info: 'info object',
    paths: { of: 'path item', isExtensible: true },
    components: 'components object',
    definitions: { of: 'schema' },
    parameters: { of: 'parameter' },
    responses: { of: 'response' },
    webhooks: 'webhooks',
    securityDefinitions: 'security schemes',
  },
  'info object': all('data', 'title version termsOfService contact license'),
  'components object': {
    schemas: { of: 'schema' },
    responses: { of: 'response' },
    parameters: { of: 'parameter' },
    examples: { of: 'example' },
    requestBodies: { of: 'request body' },
    headers: { of: 'parameter' },
    links: { of: 'link' },
    pathItems: { of: 'path item' },
    mediaTypes: { of: 'media type' },
    callbacks: 'callbacks',
    securitySchemes: 'security schemes',
  },
  'path item': {
    ...all('operation', 'get put post delete options head patch trace query'),
    additionalOperations: { of: 'operation' },
    parameters: { of: 'parameter' },
    servers: 'data',
  },
  operation: {
    ...all('data', 'operationId tags externalDocs deprecated security servers consumes produces schemes'),
    parameters: { of: 'parameter' },
    requestBody: 'request body',
    responses: { of: 'response', isExtensible: true },
    callbacks: 'callbacks',
  },
  parameter: {
    ...all('data', 'name in required deprecated allowEmptyValue style explode allowReserved example'),
    ...all('data', 'type collectionFormat'),
    schema: 'schema',
    content: { of: 'media type' },
    examples: { of: 'example' },
  },
  'request body': { required: 'data', content: { of: 'media type' } },
  response: {
    schema: 'schema',
    examples: 'data',
    headers: { of: 'parameter' },
    content: { of: 'media type' },
    links: { of: 'link' },
    'x-links': { of: 'link' },
  },
  'media type': {
    ...all('schema', 'schema itemSchema'),
    ...ENCODINGS,
    example: 'data',
    examples: { of: 'example' },
  },
  encoding: {
    ...all('data', 'contentType style explode allowReserved'),
    ...ENCODINGS,
    headers: { of: 'parameter' },
  },
  example: all('data', 'value dataValue serializedValue externalValue'),
  link: all('data', 'operationId operationRef parameters requestBody server'),
}

/** The names that an object may have, beside extensions. A collection has no fixed ones. */
export function fieldNamesOf(part: ApiPart): string[] {
  return isString(part) ? ['$ref', 'summary', 'description', ...Object.keys(FIELDS[part])] : []
}

export function isApiPart(field: ApiField): field is ApiPart {
  return !isString(field) || Object.hasOwn(FIELDS, field)
}

/** What a member of a part holds. */
export function fieldOf(part: ApiPart, { key, value }: SchemaLocation): ApiField {
  if (isString(part)) return (Object.hasOwn(FIELDS[part], key) && FIELDS[part][key]) || 'data'
  const isReference = key === '$ref' && isString(value)
  return isReference || (part.isExtensible && key.startsWith('x-')) ? 'data' : part.of
}

/** In 2.0, a parameter outside the body has the keywords of its schema as its own fields. */
export function isOwnSchema(part: ApiPart, { value }: SchemaLocation): boolean {
  return part === 'parameter' && member(value, 'type') !== undefined && member(value, 'schema') === undefined
}

/** The places where the `discriminator` of a schema may have a reference, or the name of a component. */
export function mappingEntries(schema: SchemaLocation): SchemaLocation[] {
  if (!schema.dialect.keywords.has('discriminator') || schema.keywords.discriminator === undefined) return []
  const discriminator = schema.child('discriminator')
  return [...discriminator.child('mapping').members, discriminator.child('defaultMapping')]
}
