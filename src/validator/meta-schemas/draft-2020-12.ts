import type { JsonObject } from '../../json/value.js'

const ROOT = 'https://json-schema.org/draft/2020-12'
// Hyper-Schema had no 2020-12 release: that dialect uses the vocabulary of 2019-09.
const HYPER_VOCABULARY = 'https://json-schema.org/draft/2019-09/vocab/hyper-schema'
const STANDARD_VOCABULARIES = [
  'core',
  'applicator',
  'unevaluated',
  'validation',
  'meta-data',
  'format-annotation',
  'content',
].map((name) => `${ROOT}/vocab/${name}`)

function metaSchema(path: string, dialect: string, vocabularies: readonly string[]): JsonObject {
  return {
    $schema: `${ROOT}/${dialect}`,
    $id: `${ROOT}/${path}`,
    $vocabulary: Object.fromEntries(vocabularies.map((uri) => [uri, true])),
    $dynamicAnchor: 'meta',
    type: ['object', 'boolean'],
  }
}

/** The 2020-12 meta-schemas that no dependency has, by their paths on json-schema.org. */
export const DRAFT_2020_12: JsonObject = {
  'draft/2020-12/hyper-schema': {
    ...metaSchema('hyper-schema', 'hyper-schema', [...STANDARD_VOCABULARIES, HYPER_VOCABULARY]),
    allOf: [{ $ref: 'schema' }, { $ref: 'meta/hyper-schema' }],
  },
  'draft/2020-12/meta/hyper-schema': {
    ...metaSchema('meta/hyper-schema', 'hyper-schema', [HYPER_VOCABULARY]),
    properties: {
      links: { type: 'array', items: { $ref: `${ROOT}/links` } },
      base: { type: 'string', format: 'uri-template' },
    },
    links: [{ rel: 'self', href: '{+%24id}' }],
  },
  'draft/2020-12/meta/format-assertion': {
    ...metaSchema('meta/format-assertion', 'schema', [`${ROOT}/vocab/format-assertion`]),
    properties: { format: { type: 'string' } },
  },
}
