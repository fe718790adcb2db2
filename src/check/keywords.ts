import { distance } from 'fastest-levenshtein'
import type { Survey } from '../files/survey.js'
import { closest } from '../json/closest.js'
import { asArray, isString, member } from '../json/value.js'
import { LINK_DIALECTS, type LinkDialect } from '../links/link-dialects.js'
import { DIALECTS } from '../validator/dialects/tables.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { TYPES_BY_NAME } from '../validator/json-types.js'
import { dialectNameOf, type Remark, remark } from './finding.js'

/** Names that are no keywords, but are widely written on purpose: `example` is not a misspelt `examples`. */
const CUSTOMARY = /^(?:x-|example$|schema$)/
/** Annotations that change what is valid or what a reference finds, so that it matters if they are ignored. */
const CONSEQUENTIAL = /^(?:\$?id|\$\w*anchor|optional|\w+CanEqual)$/i

/** Keywords that have no effect: misspelt ones, and those of another draft. */
export function checkKeywords({ schemas, patches, links }: Survey): Remark[] {
  return [
    ...[...schemas, ...patches].flatMap((schema) => inSchema(schema, schemas)),
    ...[...links].flatMap(inLink),
  ]
}

function inSchema(schema: SchemaLocation, inUse: ReadonlySet<SchemaLocation>): Remark[] {
  const { dialect, document } = schema
  return schema.members.flatMap((location) => {
    const { key } = location
    const isKnown = document.environment.keyword(dialect, key) || dialect.idKeywords.includes(key)
    if (isKnown || CUSTOMARY.test(key)) return []
    const known = [...dialect.keywords.keys()]
    const elsewhere = Object.values(DIALECTS).flatMap(({ keywords }) => keywords.get(key) ?? [])
    if (elsewhere.length === 0 && !inUse.has(location) && isStrayProperty(location, known)) {
      return [
        remark('misplaced-keyword', location, `"${key}" is not a keyword; does it belong in "properties"?`),
      ]
    }
    if (elsewhere.length === 0 || differsInCase(key, known)) return misspelling(location, known)
    const matters = CONSEQUENTIAL.test(key) || elsewhere.some(({ compile }) => compile !== undefined)
    return matters ? [ofAnotherDraft(location)] : []
  })
}

function inLink(link: SchemaLocation): Remark[] {
  const known = membersOfLink(LINK_DIALECTS[link.dialect.name])
  const ofAnyDraft = Object.values(LINK_DIALECTS).flatMap(membersOfLink)
  return link.members
    .filter(({ key }) => !known.includes(key) && !key.startsWith('x-'))
    .flatMap((location) => {
      if (ofAnyDraft.includes(location.key)) return [ofAnotherDraft(location)]
      if (link.dialect.keywords.get(location.key)?.compile === undefined) return misspelling(location, known)
      const message = `"${location.key}" has no effect in a link; it belongs in a schema`
      return [remark('misplaced-keyword', location, message)]
    })
}

/** Whether the value is evidently a schema, and the name is not a misspelling of a keyword that takes one. */
function isStrayProperty({ key, value, dialect }: SchemaLocation, known: readonly string[]): boolean {
  const types = asArray(member(value, 'type'))
  const isTyped = types.length > 0 && types.every((name) => TYPES_BY_NAME.has(name))
  const holdsSchemas = dialect.keywords.get(closest(key, known) ?? '')?.holds !== undefined
  return (isTyped || isString(member(value, '$ref'))) && !holdsSchemas
}

function membersOfLink({ names, hasPointers }: LinkDialect): string[] {
  return [
    ...'href title description $comment method hrefSchema targetSchema targetHints'.split(' '),
    ...Object.values(names).flat(),
    ...(hasPointers ? 'anchor anchorPointer templatePointers templateRequired headerSchema'.split(' ') : []),
  ]
}

function differsInCase(name: string, known: readonly string[]): boolean {
  return known.some((each) => each.toLowerCase() === name.toLowerCase())
}

/** A remark if an unknown name is close to a known one. */
export function misspelling(location: SchemaLocation, known: readonly string[]): Remark[] {
  const { key, parent } = location
  const meant = closest(key, known)
  if (meant === undefined || !isLikelyMisspelling(key.toLowerCase(), meant.toLowerCase())) return []
  // Beside the real keyword, a similar name is more likely an extension.
  if (parent?.child(meant).value !== undefined && !differsInCase(key, [meant])) return []
  return [remark('misspelt-keyword', location, `"${key}" is not a keyword; did you mean "${meant}"?`)]
}

/** Short words are a letter or two from many others: "note" is not a misspelt "not", nor "context" for "const". */
function isLikelyMisspelling(name: string, meant: string): boolean {
  const isReordered = [...name].sort().join('') === [...meant].sort().join('')
  return isReordered || (meant.length > 3 && (distance(name, meant) < 2 || meant.length > 6))
}

function ofAnotherDraft(location: SchemaLocation): Remark {
  const message = `"${location.key}" belongs to another draft or vocabulary, and has no effect in this ${dialectNameOf(location)} schema`
  return remark('other-draft-keyword', location, message)
}
