import { SchemaError } from '../../errors.js'
import { listOf, preview } from '../../json/preview.js'
import { isObject, type JsonObject, member } from '../../json/value.js'
import { declaredMetaSchema } from '../dialects/meta-schema-uris.js'
import { draft03 } from '../dialects/numbered-drafts.js'
import { draft2020 } from '../dialects/vocabulary-drafts.js'
import type { SchemaLocation } from './schema-location.js'

/** Every kind of document has these, so they are no sign of a schema. */
const COMMON = /^(?:\$?id|title|description|default|examples?|\$comment|x-.*)$/

const FORMATS: readonly (readonly [name: string, isOne: (document: JsonObject) => unknown])[] = [
  ['a Postman collection', ({ info, item, collection }) => (info && item) ?? member(collection, 'item')],
  ['an AsyncAPI document', ({ asyncapi }) => asyncapi],
  [
    'a version of OpenAPI that is not read',
    ({ openapi, swagger, swaggerVersion }) => openapi ?? swagger ?? swaggerVersion,
  ],
  ['a HAR file', ({ log }) => member(log, 'entries')],
]

/** What the root of a document is, if it is no schema. Read as one, it would accept anything. */
export function kindOfOtherDocument(location: SchemaLocation): string | undefined {
  const { value, parent, dialect, document } = location
  if (parent !== undefined || !isObject(value)) return undefined
  if (document.isOpenApi) return 'an OpenAPI document'
  if (value instanceof Promise) return 'a Promise; await it first'
  const names = Object.keys(value).filter((name) => !COMMON.test(name) && !name.startsWith('$schema'))
  const isKeyword = (name: string): boolean =>
    [dialect, draft03, draft2020].some((each) => document.environment.keyword(each, name))
  if (names.some(isKeyword)) return undefined
  const isModule = Object.prototype.toString.call(value) === '[object Module]'
  if (isModule && 'default' in value) return 'a module; give its `default`'
  if (names.length === 0) return undefined
  const [format] = FORMATS.find(([, isOne]) => isOne(value)) ?? []
  if (format !== undefined || /json-schema\.org/.test(declaredMetaSchema(value) ?? '')) return format
  return `JSON of another kind, with ${listOf(names, preview, 4)} and no keyword`
}

export function notASchema({ fullUri, document }: SchemaLocation, kind: string): SchemaError {
  const advice = document.isOpenApi
    ? 'Name one of its schemas, as in #/components/schemas/Pet, or give it to a client as `api`.'
    : 'Give a JSON Schema, or an OpenAPI document of version 2.0 to 3.2.'
  const summary = `${document.shownUri || 'The document'} is not a schema, but ${kind}`
  return new SchemaError('invalid-schema', summary, { schemaLocation: fullUri, advice })
}
