import { anyOf, disallow, oneOf, unionType } from '../keywords/alternatives.js'
import {
  annotation,
  contentAnnotation,
  contentSchema,
  definitions,
  flag,
  links,
  subschemas,
} from '../keywords/annotations.js'
import { allOf, condition, extend, not } from '../keywords/composition.js'
import { contains, containsWithoutEvaluating } from '../keywords/contains.js'
import { dependencies, dependentRequired, dependentSchemas } from '../keywords/dependencies.js'
import { assertedFormat, earlyFormat, format } from '../keywords/format.js'
import { earlyItems, items, itemsAfterPrefix, prefixItems, uniqueItems } from '../keywords/items.js'
import * as numbers from '../keywords/numbers.js'
import {
  members,
  membersRequiredByDefault,
  membersWithRequiredFlags,
  propertyNames,
} from '../keywords/properties.js'
import { dynamicRef, recursiveRef, ref } from '../keywords/references.js'
import { merge, patch, requires, use } from '../keywords/reuse.js'
import * as sizes from '../keywords/sizes.js'
import { unevaluatedItems, unevaluatedProperties } from '../keywords/unevaluated.js'
import { constant, enumeration, pattern, type } from '../keywords/values.js'
import type { DialectName } from '../options.js'
import { type Dialect, type KeywordTable, revise } from './dialect.js'

const annotations = (names: string): KeywordTable =>
  Object.fromEntries(names.split(' ').map((name) => [name, annotation]))

/** The keywords about an object's members are compiled together; which of them brings that about varies. */
const memberKeywords = (family: typeof members, ...names: string[]): KeywordTable =>
  Object.fromEntries(
    names.map((name) => {
      if (name === 'required') return [name, family]
      return [name, { ...family, holds: name === 'additionalProperties' ? 'schemas' : 'named-schemas' }]
    }),
  )

const MEMBERS = ['properties', 'patternProperties', 'additionalProperties']
const metaSchemaOf = (draft: string): string => `http://json-schema.org/${draft}/hyper-schema`

const draft00: Dialect = {
  name: 'draft-00',
  metaSchema: metaSchemaOf('draft-00'),
  idKeywords: ['id'],
  refHidesSiblings: true,
  stringReferences: true,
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

const draft01 = revise(draft00, { name: 'draft-01', metaSchema: metaSchemaOf('draft-01') })

const draft02 = revise(draft01, {
  name: 'draft-02',
  metaSchema: metaSchemaOf('draft-02'),
  add: { uniqueItems, divisibleBy: numbers.multipleOf },
  remove: ['maxDecimal'],
})

const draft03 = revise(draft02, {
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

const draft04 = revise(draft03, {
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

const BOUNDS: KeywordTable = {
  minimum: numbers.minimum,
  maximum: numbers.maximum,
  exclusiveMinimum: numbers.exclusiveMinimum,
  exclusiveMaximum: numbers.exclusiveMaximum,
}

const draft06 = revise(draft04, {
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

// Not a promise, although it has a "then".
const CONDITIONAL = Object.fromEntries([
  ['if', condition] as const,
  ...['then', 'else'].map((name) => [name, subschemas] as const),
])
const CONTENT: KeywordTable = { contentMediaType: contentAnnotation, contentEncoding: contentAnnotation }

const draft07 = revise(draft06, {
  name: 'draft-07',
  metaSchema: metaSchemaOf('draft-07'),
  add: { ...annotations('$comment writeOnly'), ...CONDITIONAL, ...CONTENT },
  remove: ['media', 'mediaType'],
})

const fromDraft07 = (names: string): KeywordTable =>
  Object.fromEntries([...draft07.keywords].filter(([name]) => names.split(' ').includes(name)))

const CORE = {
  ...fromDraft07('$schema $id $ref $comment definitions $defs'),
  ...annotations('$anchor $vocabulary'),
}
const UNEVALUATED = { unevaluatedItems, unevaluatedProperties }
const APPLICATOR = {
  ...fromDraft07(`allOf anyOf oneOf not if then else propertyNames dependencies ${MEMBERS.join(' ')}`),
  ...fromDraft07('additionalPatternProperties'),
  dependentSchemas,
}
const SHARED_VOCABULARIES = {
  validation: {
    ...fromDraft07(
      'type enum const multipleOf minLength maxLength pattern required minProperties maxProperties',
    ),
    ...fromDraft07('minItems maxItems uniqueItems'),
    ...BOUNDS,
    minContains: sizes.countForSibling,
    maxContains: sizes.countForSibling,
    dependentRequired,
  },
  'meta-data': annotations('title description default deprecated readOnly writeOnly examples'),
  content: { ...CONTENT, contentSchema },
  'hyper-schema': EXTENSIONS,
}

function ofVocabularies(name: DialectName, vocabularies: Record<string, KeywordTable>): Dialect {
  return {
    name,
    metaSchema: `https://json-schema.org/draft/${name}/hyper-schema`,
    idKeywords: ['$id'],
    refHidesSiblings: false,
    stringReferences: false,
    vocabularies,
    keywords: new Map(Object.values(vocabularies).flatMap((table) => Object.entries(table))),
  }
}

const draft2019 = ofVocabularies('2019-09', {
  ...SHARED_VOCABULARIES,
  core: { ...CORE, $recursiveRef: recursiveRef, $recursiveAnchor: annotation },
  applicator: {
    ...APPLICATOR,
    ...UNEVALUATED,
    items,
    additionalItems: subschemas,
    contains: containsWithoutEvaluating,
  },
  format: { format },
})

const draft2020 = ofVocabularies('2020-12', {
  ...SHARED_VOCABULARIES,
  core: { ...CORE, $dynamicRef: dynamicRef, $dynamicAnchor: annotation },
  applicator: { ...APPLICATOR, prefixItems, items: itemsAfterPrefix, contains },
  unevaluated: UNEVALUATED,
  'format-assertion': { format: assertedFormat },
  // Last, so that it is the one in force unless a meta-schema chooses otherwise.
  'format-annotation': { format },
})

export const DIALECTS: Readonly<Record<DialectName, Dialect>> = {
  'draft-00': draft00,
  'draft-01': draft01,
  'draft-02': draft02,
  'draft-03': draft03,
  'draft-04': draft04,
  'draft-06': draft06,
  'draft-07': draft07,
  '2019-09': draft2019,
  '2020-12': draft2020,
}

/** Heroku's and DatoCMS's dialect. `strictProperties` asserts nothing: real responses omit properties. */
export const INTERAGENT = revise(draft04, {
  metaSchema: 'http://interagent.github.io/interagent-hyper-schema',
  selfIsApiRoot: true,
  keptBesideRef: 'links',
  add: annotations('strictProperties example stability'),
})
