import type { JsonObject } from '../../json/value.js'

type Keywords = Readonly<Record<string, JsonObject>>

const SELF = { $ref: '#' }
const TEXT = { type: 'string' }
const FLAG = { type: 'boolean' }
const COUNT = { type: 'integer', minimum: 0 }
// In these drafts a string may stand for a schema, as a reference to it.
const SUBSCHEMA = { type: ['string', SELF] }
const ONE_OR_MANY = { type: ['string', SELF, 'array'], items: SUBSCHEMA }

const DRAFT_00_KEYWORDS: Keywords = {
  type: ONE_OR_MANY,
  disallow: ONE_OR_MANY,
  extends: ONE_OR_MANY,
  enum: { type: 'array', minItems: 1 },

  properties: { type: 'object', additionalProperties: SUBSCHEMA },
  additionalProperties: { type: ['boolean', 'string', SELF] },
  optional: FLAG,
  requires: SUBSCHEMA,

  items: ONE_OR_MANY,
  minItems: COUNT,
  maxItems: COUNT,

  minimum: { type: 'number' },
  maximum: { type: 'number' },
  minimumCanEqual: { ...FLAG, requires: 'minimum' },
  maximumCanEqual: { ...FLAG, requires: 'maximum' },

  minLength: COUNT,
  maxLength: COUNT,
  pattern: { ...TEXT, format: 'regex' },
  format: TEXT,
  contentEncoding: TEXT,

  title: TEXT,
  description: TEXT,
  default: {},
}

/** The links by which a document of drafts 00 to 03 names itself, its full form and its schema. */
export const REFERENCE_LINKS: readonly JsonObject[] = [
  { rel: 'self', href: '{id}' },
  { rel: 'full', href: '{$ref}' },
  { rel: 'describedby', href: '{$schema}' },
]

/** Up to draft-02, a property is required unless it says otherwise. */
export function allOptional(keywords: Keywords): Keywords {
  return Object.fromEntries(
    Object.entries(keywords).map(([name, schema]) => [name, { ...schema, optional: true }]),
  )
}

function metaSchemas(draft: string, added: Keywords, fragmentResolution: string): JsonObject {
  const uri = (name: string): string => `http://json-schema.org/${draft}/${name}#`
  const describe = (name: string, keywords: Keywords): JsonObject => ({
    $schema: uri('hyper-schema'),
    id: uri(name),
    type: 'object',
    properties: allOptional({ ...DRAFT_00_KEYWORDS, ...added, ...keywords }),
  })
  return {
    [`${draft}/schema`]: describe('schema', {}),
    // Restating the keywords, where `extends` would do, makes subschemas hyper-schemas too.
    [`${draft}/hyper-schema`]: {
      ...describe('hyper-schema', {
        links: { type: 'array', items: { $ref: uri('links') } },
        alternate: { type: 'array', items: SUBSCHEMA },
        fragmentResolution: TEXT,
        pathStart: TEXT,
        mediaType: TEXT,
        root: FLAG,
        readonly: FLAG,
      }),
      links: REFERENCE_LINKS,
      fragmentResolution,
    },
  }
}

/** The `schema` and `hyper-schema` of drafts 00 to 02, by their paths on json-schema.org. */
export const EARLY_DRAFTS: JsonObject = {
  ...metaSchemas('draft-00', { maxDecimal: COUNT }, 'dot-delimited'),
  ...metaSchemas('draft-01', { maxDecimal: COUNT }, 'dot-delimited'),
  ...metaSchemas(
    'draft-02',
    { uniqueItems: FLAG, divisibleBy: { type: 'number', minimum: 0, minimumCanEqual: false } },
    'slash-delimited',
  ),
}
