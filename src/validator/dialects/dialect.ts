import { isArray, isObject } from '../../json/value.js'
import type { BuiltInKeyword } from '../compile/keyword-compiler.js'
import type { DialectName } from '../options.js'

export type KeywordTable = Readonly<Record<string, BuiltInKeyword>>

/** One way of reading schemas. Everything in which the drafts differ is here, or in the keywords it lists. */
export interface Dialect {
  readonly name: DialectName
  readonly keywords: ReadonlyMap<string, BuiltInKeyword>
  readonly idKeywords: readonly string[]
  /** Keywords beside `$ref` are ignored. */
  readonly refHidesSiblings: boolean
  /** A keyword that counts beside `$ref` all the same. */
  readonly keptBesideRef?: string
  /** A string where a schema is expected is a reference. */
  readonly stringReferences: boolean
  /** The meta-schema that describes hyper-schemas of this dialect. */
  readonly metaSchema: string
  /** The keywords of each vocabulary that `$vocabulary` can choose, by the last segment of its URI. */
  readonly vocabularies?: Readonly<Record<string, KeywordTable>>
  /** Set if no document asked for this dialect: it was inferred from keywords. */
  readonly inferred?: boolean
  /** The root schema's `self` link gives the root URL of the API. */
  readonly selfIsApiRoot?: boolean
  /** The default of `fragmentResolution` is "dot-delimited". */
  readonly dotFragments?: boolean
  /** The dialect is that of an OpenAPI document. The files that the document refers to are read in it too. */
  readonly isOpenApi?: boolean
}

/** A dialect with some keywords added or replaced, and some removed. */
export function revise(
  dialect: Dialect,
  { add = {}, remove = [], ...traits }: Partial<Dialect> & { add?: KeywordTable; remove?: readonly string[] },
): Dialect {
  const keywords = new Map([...(traits.keywords ?? dialect.keywords), ...Object.entries(add)])
  for (const name of remove) keywords.delete(name)
  return { ...dialect, ...traits, keywords }
}

export const REUSE_KEYWORDS: readonly string[] = ['$merge', '$patch', '$use']

/** Up to draft-02 a string stands for a schema, except under the keywords that take names. */
export function readsStringAsSchema({ stringReferences }: Dialect, keyword: string | undefined): boolean {
  return stringReferences && keyword !== 'type' && keyword !== 'disallow' && keyword !== 'requires'
}

/** What a value in a schema document is. An `id` counts in a schema, and is plain data in anything else. */
export type LocationRole =
  | 'openapi'
  | 'schema'
  | 'schemas'
  | 'link-descriptions'
  | 'link-description'
  | 'merge-operands'
  | 'patch-operands'
  | 'data'

const SCHEMAS_OF_A_LINK: ReadonlySet<string> = new Set([
  'schema',
  'targetSchema',
  'hrefSchema',
  'headerSchema',
  'submissionSchema',
])

/** The role of a member, given that of its container and what its name means as a keyword. */
export function roleOfMember(
  role: LocationRole,
  name: string,
  value: unknown,
  keyword?: BuiltInKeyword,
): LocationRole {
  switch (role) {
    case 'openapi':
      if (name === 'schema' || name === 'itemSchema') return 'schema'
      if (name === 'schemas' || name === 'definitions') return 'schemas'
      return /^(?:examples?$|x-)/.test(name) ? 'data' : 'openapi'
    case 'schemas':
      return isArray(value) ? 'data' : 'schema'
    case 'link-descriptions':
      return 'link-description'
    case 'link-description':
      if (name === 'properties') return 'schemas'
      return SCHEMAS_OF_A_LINK.has(name) ? 'schema' : 'data'
    case 'merge-operands':
      if (name === 'with') return isArray(value) ? 'schemas' : 'schema'
      return name === 'source' ? 'schema' : 'data'
    case 'patch-operands':
      return name === 'source' ? 'schema' : 'data'
    case 'schema':
      if (keyword !== undefined && REUSE_KEYWORDS.includes(name)) {
        return name === '$patch' ? 'patch-operands' : 'merge-operands'
      }
      if (keyword?.holds === 'schemas') return isArray(value) ? 'schemas' : 'schema'
      if (keyword?.holds === 'named-schemas') return isObject(value) ? 'schemas' : 'data'
      return keyword?.holds === 'link-descriptions' && isArray(value) ? 'link-descriptions' : 'data'
    default:
      return 'data'
  }
}
