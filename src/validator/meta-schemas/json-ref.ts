import type { JsonObject } from '../../json/value.js'
import { REFERENCE_LINKS } from './early-drafts.js'

const PATHS = ['json-ref', ...['00', '01', '02', '03'].map((draft) => `draft-${draft}/json-ref`)]

/** The schema that gives `$ref`, `id` and `$schema` their meaning at every depth of a document. */
export const JSON_REF: JsonObject = Object.fromEntries(
  PATHS.map((path) => [
    path,
    {
      $schema: 'http://json-schema.org/draft-03/hyper-schema#',
      id: `http://json-schema.org/${path}#`,
      links: REFERENCE_LINKS,
      fragmentResolution: 'dot-delimited',
      additionalProperties: { $ref: '#' },
      items: { $ref: '#' },
    },
  ]),
)
