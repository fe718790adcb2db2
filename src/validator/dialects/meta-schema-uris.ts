import { isString, member } from '../../json/value.js'
import { type Dialect, revise } from './dialect.js'
import { OPENAPI_3_1 } from './openapi.js'
import { DIALECTS, INTERAGENT } from './tables.js'

const PUBLISHED = /^https?:\/\/json-schema\.org\/(?:(draft-0\d)|draft\/(\d{4}-\d\d))\/([\w/-]+)#?$/

/** The meta-schema that a document names: in `$schema`, or as the early drafts did, in `schema`. */
export function declaredMetaSchema(document: unknown): string | undefined {
  const early = member(document, 'schema')
  return [member(document, '$schema'), early, member(early, '$ref')].find(isString)
}

/** The dialect of a published meta-schema. */
export function dialectOfMetaSchema(uri: string | undefined): Dialect | undefined {
  if (uri === undefined) return undefined
  if (/^https?:\/\/interagent\.github\.io\/interagent-hyper-schema#?$/.test(uri)) return INTERAGENT
  if (/^https:\/\/spec\.openapis\.org\/oas\/3\.\d\/dialect\//.test(uri)) return OPENAPI_3_1
  const [, draft, date] = PUBLISHED.exec(uri) ?? []
  // Draft-05 changed only the wording of draft-04.
  const name = draft === 'draft-05' ? 'draft-04' : (draft ?? date)
  return Object.values(DIALECTS).find((dialect) => dialect.name === name)
}

/** The dialect that a `$vocabularies` list asks for. Unknown URIs are ignored. */
export function dialectOfVocabularies(uris: readonly unknown[], current: Dialect): Dialect {
  const known = uris.filter(isString).filter((uri) => dialectOfMetaSchema(uri) !== undefined)
  const hyper = known.find((uri) => uri.includes('hyper-schema'))
  const dialect = dialectOfMetaSchema(hyper ?? known[0]) ?? current
  return hyper === undefined ? revise(dialect, { remove: ['links', 'base'] }) : dialect
}
