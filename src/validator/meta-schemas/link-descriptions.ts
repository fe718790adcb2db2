import type { JsonObject } from '../../json/value.js'
import { allOptional } from './early-drafts.js'

const TEXT = { type: 'string' }
const TEMPLATE = { ...TEXT, format: 'uri-template' }
const POINTER = { ...TEXT, anyOf: [{ format: 'json-pointer' }, { format: 'relative-json-pointer' }] }
const ONE_OR_MORE_RELS = { type: ['string', 'array'], items: TEXT, minItems: 1 }

const hyperSchemaOf = (draft: string): string => `http://json-schema.org/${draft}/hyper-schema#`

function header(draft: string, idKeyword: 'id' | '$id'): JsonObject {
  return { $schema: hyperSchemaOf(draft), [idKeyword]: `http://json-schema.org/${draft}/links#` }
}

function upToDraft02(draft: string): JsonObject {
  const schema = { type: ['string', { $ref: hyperSchemaOf(draft) }] }
  const properties = { type: 'object', additionalProperties: schema }
  return {
    ...header(draft, 'id'),
    type: 'object',
    properties: {
      rel: TEXT,
      href: TEXT,
      ...allOptional({ method: TEXT, enctype: TEXT, targetSchema: schema, properties }),
    },
  }
}

function draft03(): JsonObject {
  const schema = { $ref: hyperSchemaOf('draft-03') }
  return {
    ...header('draft-03', 'id'),
    type: 'object',
    properties: {
      rel: { ...TEXT, required: true },
      href: { ...TEXT, required: true },
      method: TEXT,
      enctype: TEXT,
      schema,
      targetSchema: schema,
      properties: { type: 'object', additionalProperties: schema },
    },
  }
}

/** The members of a draft-04 link description, given what a schema is. */
export function draft04Members(schema: JsonObject): JsonObject {
  return {
    rel: TEXT,
    href: TEXT,
    title: TEXT,
    method: TEXT,
    mediaType: TEXT,
    encType: TEXT,
    schema,
    targetSchema: schema,
  }
}

function draft06Members(schema: JsonObject): JsonObject {
  return {
    rel: TEXT,
    href: TEMPLATE,
    title: TEXT,
    mediaType: TEXT,
    submissionEncType: TEXT,
    hrefSchema: schema,
    submissionSchema: schema,
    targetSchema: schema,
  }
}

/** Published schemas refer to `noRequiredFields` to describe part of a link, so it keeps that name. */
function sinceDraft07(definitions: string, rel: JsonObject, schema: JsonObject): JsonObject {
  const properties = {
    rel,
    href: TEMPLATE,
    anchor: TEMPLATE,
    anchorPointer: POINTER,
    templatePointers: { type: 'object', additionalProperties: POINTER },
    templateRequired: { type: 'array', items: TEXT, uniqueItems: true },
    title: TEXT,
    description: TEXT,
    $comment: TEXT,
    targetHints: {},
    targetMediaType: TEXT,
    submissionMediaType: TEXT,
    hrefSchema: schema,
    headerSchema: schema,
    submissionSchema: schema,
    targetSchema: schema,
  }
  return {
    required: ['rel', 'href'],
    allOf: [{ $ref: `#/${definitions}/noRequiredFields` }],
    [definitions]: { noRequiredFields: { type: 'object', properties } },
  }
}

/** Each draft's schema for a link description object, by its path on json-schema.org. */
export const LINK_DESCRIPTIONS: JsonObject = {
  'draft-00/links': upToDraft02('draft-00'),
  'draft-01/links': upToDraft02('draft-01'),
  'draft-02/links': upToDraft02('draft-02'),
  'draft-03/links': draft03(),
  'draft-04/links': {
    ...header('draft-04', 'id'),
    type: 'object',
    required: ['rel', 'href'],
    properties: draft04Members({ $ref: hyperSchemaOf('draft-04') }),
  },
  'draft-06/links': {
    ...header('draft-06', '$id'),
    type: 'object',
    required: ['href'],
    properties: draft06Members({ $ref: hyperSchemaOf('draft-06') }),
  },
  'draft-07/links': {
    ...header('draft-07', '$id'),
    ...sinceDraft07('definitions', TEXT, { $ref: hyperSchemaOf('draft-07') }),
  },
  'draft/2019-09/links': {
    $schema: 'https://json-schema.org/draft/2019-09/schema',
    $id: 'https://json-schema.org/draft/2019-09/links',
    ...sinceDraft07('$defs', ONE_OR_MORE_RELS, { $ref: 'hyper-schema' }),
  },
  'draft/2020-12/links': {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    $id: 'https://json-schema.org/draft/2020-12/links',
    ...sinceDraft07('$defs', ONE_OR_MORE_RELS, { $dynamicRef: 'hyper-schema#meta' }),
  },
}
