import { isArray, isBoolean, isContainer, isObject, isString, type JsonObject } from '../../json/value.js'
import { definitions } from '../keywords/annotations.js'
import { eitherExclusiveMaximum, eitherExclusiveMinimum } from '../keywords/numbers.js'
import { type Dialect, type LocationRole, REUSE_KEYWORDS, revise, roleOfMember } from './dialect.js'
import { DIALECTS } from './tables.js'

const LATER_KEYWORDS = [...DIALECTS['2019-09'].keywords, ...DIALECTS['2020-12'].keywords]

/** A schema that names no draft often mixes several, so an inferred dialect also knows the later keywords. */
function inferred(dialect: Dialect): Dialect {
  const hasBooleanBounds = dialect.idKeywords.includes('id')
  return revise(dialect, {
    inferred: true,
    idKeywords: [...new Set([...dialect.idKeywords, '$id'])],
    keywords: new Map([...LATER_KEYWORDS, ...dialect.keywords]),
    add: hasBooleanBounds
      ? { exclusiveMinimum: eitherExclusiveMinimum, exclusiveMaximum: eitherExclusiveMaximum }
      : {},
  })
}

interface Evidence {
  readonly dialect: Dialect
  inSchema(schema: JsonObject): boolean
  inLink?(link: JsonObject): boolean
}

/** Earliest first: the earliest draft for which there is evidence wins. */
const EVIDENCE: readonly Evidence[] = [
  { dialect: inferred(DIALECTS['draft-02']), inSchema: (schema) => isBoolean(schema.optional) },
  {
    dialect: inferred(DIALECTS['draft-03']),
    inSchema: (schema) =>
      isBoolean(schema.required) || ['extends', 'disallow', 'divisibleBy'].some((name) => name in schema),
    inLink: ({ href }) => isString(href) && /\{(?:@|-this|\$ref|\$schema)\}/.test(href),
  },
  {
    dialect: inferred(DIALECTS['draft-04']),
    inSchema: (schema) =>
      isString(schema.id) || isBoolean(schema.exclusiveMinimum) || isBoolean(schema.exclusiveMaximum),
    inLink: (link) =>
      'method' in link || 'schema' in link || (isString(link.href) && /\{\W?[($]/.test(link.href)),
  },
  {
    dialect: inferred(DIALECTS['draft-07']),
    inSchema: (schema) => isArray(schema.items) || 'definitions' in schema,
  },
]

const LATEST = inferred(DIALECTS['2020-12'])
const ALL_KEYWORDS = new Map([
  ...DIALECTS['draft-03'].keywords,
  ...LATER_KEYWORDS,
  // Their `source` and `with` are parts of schemas, and as good as evidence.
  ...REUSE_KEYWORDS.map((name) => [name, definitions] as const),
])

/** Chooses a dialect by the keywords that a document uses. */
export function inferDialect(document: unknown): Dialect {
  let earliest = EVIDENCE.length
  const seen = new Set<object>()
  const pending: [unknown, LocationRole][] = [[document, 'schema']]
  for (const [value, role] of pending) {
    if (!isContainer(value) || seen.has(value)) continue
    seen.add(value)
    if (isObject(value) && role !== 'schemas') {
      const index = EVIDENCE.findIndex((sign) =>
        role === 'schema' ? sign.inSchema(value) : sign.inLink?.(value),
      )
      if (index >= 0) earliest = Math.min(earliest, index)
    }
    for (const [name, member] of Object.entries(value)) {
      const memberRole = roleOfMember(role, name, member, ALL_KEYWORDS.get(name))
      if (memberRole !== 'data') pending.push([member, memberRole])
    }
  }
  return EVIDENCE[earliest]?.dialect ?? LATEST
}
