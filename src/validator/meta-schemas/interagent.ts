import type { JsonObject } from '../../json/value.js'
import { draft04Members } from './link-descriptions.js'

const SELF = { $ref: '#' }
const TEXT = { type: 'string' }
const SCHEMA_LIST = { items: SELF }
const SCHEMA_MAP = { additionalProperties: SELF }
const orSchema = (type: string): JsonObject => ({ anyOf: [{ type }, SELF] })

/**
 * The dialect of Heroku's and DatoCMS's schemas. It builds on the draft-04 schema, not on its
 * hyper-schema, which would demand a `rel` of every link. House style is not checked.
 */
export const INTERAGENT: JsonObject = {
  $schema: 'http://json-schema.org/draft-04/hyper-schema#',
  id: 'http://interagent.github.io/interagent-hyper-schema#',
  allOf: [{ $ref: 'http://json-schema.org/draft-04/schema#' }],
  properties: {
    definitions: SCHEMA_MAP,
    properties: SCHEMA_MAP,
    patternProperties: SCHEMA_MAP,
    additionalProperties: orSchema('boolean'),
    dependencies: { additionalProperties: orSchema('array') },
    items: { ...orSchema('array'), ...SCHEMA_LIST },
    additionalItems: orSchema('boolean'),
    allOf: SCHEMA_LIST,
    anyOf: SCHEMA_LIST,
    oneOf: SCHEMA_LIST,
    not: SELF,

    links: { type: 'array', items: { $ref: '#/definitions/link' } },
    media: { type: 'object', properties: { type: TEXT, binaryEncoding: TEXT } },
    fragmentResolution: TEXT,
    pathStart: TEXT,
    readOnly: { type: 'boolean' },

    strictProperties: { type: 'boolean' },
    stability: TEXT,
    deprecated_at: TEXT,
    deactivate_on: TEXT,
    example: {},
  },
  definitions: {
    link: {
      type: 'object',
      required: ['href'],
      properties: {
        ...draft04Members(SELF),
        hrefSchema: SELF,
        jobSchema: SELF,
        ranges: { type: 'array', items: TEXT },
        deactivate_on: TEXT,
      },
    },
  },
}
