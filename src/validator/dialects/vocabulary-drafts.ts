import { annotation, contentSchema, subschemas } from '../keywords/annotations.js'
import { contains, containsWithoutEvaluating } from '../keywords/contains.js'
import { dependentRequired, dependentSchemas } from '../keywords/dependencies.js'
import { assertedFormat, format } from '../keywords/format.js'
import { items, itemsAfterPrefix, prefixItems } from '../keywords/items.js'
import { dynamicRef, recursiveRef } from '../keywords/references.js'
import * as sizes from '../keywords/sizes.js'
import { unevaluatedItems, unevaluatedProperties } from '../keywords/unevaluated.js'
import type { DialectName } from '../options.js'
import type { Dialect, KeywordTable } from './dialect.js'
import { annotations, BOUNDS, CONTENT, draft07, EXTENSIONS, MEMBERS } from './numbered-drafts.js'

// From 2019-09 on, a draft is a set of vocabularies, among which a meta-schema may choose.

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

export const draft2019 = ofVocabularies('2019-09', {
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

export const draft2020 = ofVocabularies('2020-12', {
  ...SHARED_VOCABULARIES,
  core: { ...CORE, $dynamicRef: dynamicRef, $dynamicAnchor: annotation },
  applicator: { ...APPLICATOR, prefixItems, items: itemsAfterPrefix, contains },
  unevaluated: UNEVALUATED,
  'format-assertion': { format: assertedFormat },
  // Last, so that it is the one in force unless a meta-schema chooses otherwise.
  'format-annotation': { format },
})
