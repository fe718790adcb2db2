import type { Survey } from '../files/survey.js'
import { preview } from '../json/preview.js'
import { isArray, isObject, isString, member } from '../json/value.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { type Remark, remark, tolerated } from './finding.js'

const APPLICATORS = ['$ref', 'allOf', 'anyOf', 'oneOf']

/** The keywords that OpenAPI adds to JSON Schema, which no published meta-schema of a draft describes. */
export function checkSchemaObjects({ schemas, documents }: Survey): Remark[] {
  // 2.0 and 3.0 are read in one dialect, so only the document tells them apart.
  const isSwagger = [...documents].some(({ isOpenApi, value }) => isOpenApi && member(value, 'swagger'))
  return [...schemas]
    .filter(({ dialect, value }) => dialect.isOpenApi && isObject(value))
    .flatMap((schema) => [
      ...checkNullable(schema, !isSwagger && schema.dialect.name === 'draft-04'),
      ...checkDiscriminator(schema),
      ...(isSwagger ? [] : checkFileType(schema)),
    ])
}

/** Whether a keyword is one that the meta-schema of the draft might refuse, although OpenAPI does not. */
export function isAllowedByOpenApi({ key, value, dialect }: SchemaLocation): boolean {
  if (!dialect.isOpenApi) return false
  if (key === 'type') return value === 'file'
  if (key === 'enum') return isArray(value) && value.length > 0
  return /^exclusiveM(?:in|ax)imum$/.test(key) && typeof value === 'boolean' && dialect.name === 'draft-04'
}

/** OpenAPI 3.0.3 lets `nullable` widen the `type` beside it and nothing else. The other versions do not have it. */
function checkNullable(schema: SchemaLocation, isVersion30: boolean): Remark[] {
  const location = schema.child('nullable')
  const { value } = location
  if (value === undefined || value === false) return []
  if (value !== true) return [remark('meta-schema', location, `must be a boolean, not ${preview(value, 0)}`)]
  const lacks = (keyword: string, wanted: string | null): boolean =>
    schema.keywords[keyword] !== undefined && ![schema.keywords[keyword]].flat().includes(wanted)
  const overruled = [
    ...APPLICATORS.filter((keyword) => schema.keywords[keyword] !== undefined),
    ...(lacks('enum', null) ? ['enum'] : []),
    ...(lacks('type', 'null') && !isVersion30 ? ['type'] : []),
  ]
  if (overruled.length === 0) return []
  const reason = isVersion30
    ? `OpenAPI 3.0 does not let it overrule "${overruled[0]}"`
    : 'only OpenAPI 3.0 has this keyword'
  return [tolerated('nullable', location, `"nullable" allows null here, although ${reason}`)]
}

function checkFileType(schema: SchemaLocation): Remark[] {
  const message = 'only Swagger 2.0 has the type "file"; it allows any value'
  return schema.keywords.type === 'file' ? [tolerated('file-type', schema.child('type'), message)] : []
}

/** In 2.0 it is the name of the property; later, an object that has the name. */
function checkDiscriminator(schema: SchemaLocation): Remark[] {
  const location = schema.child('discriminator')
  if (location.value === undefined || isString(location.value)) return []
  if (!isString(member(location.value, 'propertyName')))
    return [remark('meta-schema', location, 'a discriminator needs a "propertyName"')]
  return location
    .child('mapping')
    .members.filter(({ value }) => !isString(value))
    .map((entry) => remark('meta-schema', entry, 'must be a reference, or the name of a schema'))
}
