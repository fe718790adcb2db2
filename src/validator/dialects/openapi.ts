import { member } from '../../json/value.js'
import { anyOf, oneOf } from '../keywords/alternatives.js'
import { allOf } from '../keywords/composition.js'
import { discriminated, refToParent } from '../keywords/discriminator.js'
import { nullableEnumeration, nullableType, unlessNull } from '../keywords/nullable.js'
import {
  eitherExclusiveMaximum,
  eitherExclusiveMinimum,
  maximumUnlessExclusive,
  minimumUnlessExclusive,
} from '../keywords/numbers.js'
import { type Dialect, revise } from './dialect.js'
import { annotations, draft04, draft07 } from './numbered-drafts.js'
import { draft2020 } from './vocabulary-drafts.js'

/** A draft with what OpenAPI adds to it. 3.1 has dropped `nullable` and the flags on bounds, but documents that were upgraded still have them. */
export function withOpenApi(dialect: Dialect): Dialect {
  return revise(dialect, {
    isOpenApi: true,
    add: {
      ...annotations('discriminator nullable example deprecated externalDocs xml readOnly writeOnly'),
      type: nullableType,
      minimum: minimumUnlessExclusive,
      maximum: maximumUnlessExclusive,
      exclusiveMinimum: eitherExclusiveMinimum,
      exclusiveMaximum: eitherExclusiveMaximum,
      enum: nullableEnumeration,
      $ref: unlessNull(refToParent),
      allOf: unlessNull(allOf),
      anyOf: unlessNull(discriminated(anyOf)),
      oneOf: unlessNull(discriminated(oneOf)),
    },
  })
}

/** The schema objects of 2.0 and 3.0: draft-04 without ids, and the keywords of later drafts that generators let through. */
const OPENAPI_3_0 = withOpenApi(
  revise(draft04, {
    idKeywords: [],
    keywords: new Map([...draft07.keywords, ...draft04.keywords]),
  }),
)

export const OPENAPI_3_1 = withOpenApi(draft2020)

/** The dialect of the schemas in an OpenAPI document; undefined for any other value. YAML reads `2.0` as a number. */
export function dialectOfOpenApi(document: unknown): Dialect | undefined {
  const version = member(document, 'openapi') ?? member(document, 'swagger')
  const text = typeof version === 'string' || typeof version === 'number' ? String(version) : ''
  if (/^[23](?:\.0\b|$)/.test(text)) return OPENAPI_3_0
  return /^3\.\d/.test(text) ? OPENAPI_3_1 : undefined
}
