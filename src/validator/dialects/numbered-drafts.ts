import { anyOf, disallow, oneOf, unionType } from '../keywords/alternatives.js'
import {
  annotation,
  contentAnnotation,
  definitions,
  flag,
  links,
  subschemas,
} from '../keywords/annotations.js'
import { allOf, condition, extend, not } from '../keywords/composition.js'
import { contains } from '../keywords/contains.js'
import { dependencies } from '../keywords/dependencies.js'
import { earlyFormat, format } from '../keywords/format.js'
import { earlyItems, items, uniqueItems } from '../keywords/items.js'
import * as numbers from '../keywords/numbers.js'
import {
  members,
  membersRequiredByDefault,
  membersWithRequiredFlags,
  propertyNames,
} from '../keywords/properties.js'
import { ref } from '../keywords/references.js'
import { merge, patch, requires, use } from '../keywords/reuse.js'
import * as sizes from '../keywords/sizes.js'
import { constant, enumeration, pattern, type } from '../keywords/values.js'
import { type Dialect, type KeywordTable, revise } from './dialect.js'

// Draft-00 to draft-07: each is a revision of the one before.

export const annotations = (names: string): KeywordTable =>
  Object.fromEntries(names.split(' ').map((name) => [name, annotation]))

/** The keywords about an object's members are compiled into one rule, by whichever of them comes first. */
const memberKeywords = (family: typeof members, ...names: string[]): KeywordTable =>
  Object.fromEntries(
    names.map((name) => {
      if (name === 'required') return [name, family]
      return [name, { ...family, holds: name === 'additionalProperties' ? 'schemas' : 'named-schemas' }]
    }),
  )

export const MEMBERS = ['properties', 'patternProperties', 'additionalProperties']
const metaSchemaOf = (draft: string): string => `http://json-schema.org/${draft}/hyper-schema`

export const draft00: Dialect = {
  name: 'draft-00',
  metaSchema: metaSchemaOf('draft-00'),
  idKeywords: ['id'],
  refHidesSiblings: true,
  stringReferences: true,
  dotFragments: true,
  keywords: new Map(
    Object.entries({
      ...annotations('$schema id title description default contentEncoding'),
      ...annotations('fragmentResolution root readonly pathStart mediaType identityProperties anchor'),
      ...memberKeywords(membersRequiredByDefault, 'properties', 'additionalProperties'),
      $ref: ref,
      type: unionType,
      disallow,
      extends: extend,
      enum: enumeration,
      optional: flag,
      minimumCanEqual: flag,
      maximumCanEqual: flag,
      requires: subschemas,
      alternate: subschemas,
      // Neither is in these drafts, but schemas of every draft keep their parts under both.
      definitions,
      $defs: definitions,
      items: earlyItems,
      minimum: numbers.minimumUnlessCannotEqual,
      maximum: numbers.maximumUnlessCannotEqual,
      maxDecimal: numbers.maxDecimal,
      minItems: sizes.minItems,
      maxItems: sizes.maxItems,
      minLength: sizes.minLength,
      maxLength: sizes.maxLength,
      pattern,
      format: earlyFormat,
      links,
    }),
  ),
}

export const draft01 = revise(draft00, { name: 'draft-01', metaSchema: metaSchemaOf('draft-01') })

export const draft02 = revise(draft01, {
  name: 'draft-02',
  metaSchema: metaSchemaOf('draft-02'),
  dotFragments: false,
  add: { uniqueItems, divisibleBy: numbers.multipleOf },
  remove: ['maxDecimal'],
})

export const draft03 = revise(draft02, {
  name: 'draft-03',
  metaSchema: metaSchemaOf('draft-03'),
  stringReferences: false,
  add: {
    ...memberKeywords(membersWithRequiredFlags, ...MEMBERS, 'required'),
    dependencies,
    items,
    additionalItems: subschemas,
    minimum: numbers.minimumUnlessExclusive,
    maximum: numbers.maximumUnlessExclusive,
    exclusiveMinimum: flag,
    exclusiveMaximum: flag,
  },
  remove: ['optional', 'requires', 'minimumCanEqual', 'maximumCanEqual', 'alternate'],
})

/** What every dialect from draft-04 on reads, whatever vocabularies it has chosen. */
export const EXTENSIONS: KeywordTable = {
  ...annotations('$vocabularies pathStart identityProperties anchor base'),
  $merge: merge,
  $patch: patch,
  $use: use,
  $requires: requires,
  links,
}

export const draft04 = revise(draft03, {
  name: 'draft-04',
  metaSchema: metaSchemaOf('draft-04'),
  add: {
    ...EXTENSIONS,
    ...annotations('readOnly media'),
    ...memberKeywords(membersWithRequiredFlags, 'additionalPatternProperties'),
    type,
    allOf,
    anyOf,
    oneOf,
    not,
    format,
    multipleOf: numbers.multipleOf,
    minProperties: sizes.minProperties,
    maxProperties: sizes.maxProperties,
  },
  remove: ['extends', 'disallow', 'divisibleBy', 'readonly', 'root'],
})

export const BOUNDS: KeywordTable = {
  minimum: numbers.minimum,
  maximum: numbers.maximum,
  exclusiveMinimum: numbers.exclusiveMinimum,
  exclusiveMaximum: numbers.exclusiveMaximum,
}

export const draft06 = revise(draft04, {
  name: 'draft-06',
  metaSchema: metaSchemaOf('draft-06'),
  idKeywords: ['$id'],
  add: {
    ...annotations('$id examples'),
    ...memberKeywords(members, ...MEMBERS, 'additionalPatternProperties', 'required'),
    ...BOUNDS,
    const: constant,
    contains,
    propertyNames,
  },
  remove: ['id', 'fragmentResolution'],
})

// Made from entries, because the linter takes an object literal with a "then" for a promise.
const CONDITIONAL = Object.fromEntries([
  ['if', condition] as const,
  ...['then', 'else'].map((name) => [name, subschemas] as const),
])
export const CONTENT: KeywordTable = {
  contentMediaType: contentAnnotation,
  contentEncoding: contentAnnotation,
}

export const draft07 = revise(draft06, {
  name: 'draft-07',
  metaSchema: metaSchemaOf('draft-07'),
  add: { ...annotations('$comment writeOnly'), ...CONDITIONAL, ...CONTENT },
  remove: ['media', 'mediaType'],
})
