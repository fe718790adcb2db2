import { SchemaError } from '../../errors.js'
import { isObject } from '../../json/value.js'
import type { SchemaLocation } from '../documents/schema-location.js'
import { type Dialect, type KeywordTable, revise } from './dialect.js'
import { EXTENSIONS } from './numbered-drafts.js'
import { DIALECTS } from './tables.js'

/** The dialect that a custom meta-schema defines: its own, narrowed to the vocabularies it lists. */
export function dialectOfCustomMetaSchema(metaSchema: SchemaLocation): Dialect {
  const { dialect, fullUri } = metaSchema
  const { $vocabulary } = metaSchema.keywords
  const { vocabularies } = dialect
  if (vocabularies === undefined || !isObject($vocabulary)) return revise(dialect, { metaSchema: fullUri })

  const tables = Object.entries($vocabulary).map(([uri, required]) => {
    const table = publishedVocabulary(uri)
    if (table !== undefined || required !== true || isCustom(uri, metaSchema)) return table
    const summary = `The meta-schema ${fullUri} requires the unknown vocabulary ${uri}`
    throw new SchemaError('invalid-schema', summary, {
      schemaLocation: metaSchema.at(['$vocabulary', uri]).fullUri,
      advice: 'Give its keywords in the `keywords` option, with an entry named after this URI.',
    })
  })
  const keywords = [vocabularies.core, EXTENSIONS, ...tables].flatMap((table) => Object.entries(table ?? {}))
  return revise(dialect, { metaSchema: fullUri, keywords: new Map(keywords) })
}

function publishedVocabulary(uri: string): KeywordTable | undefined {
  const [, draft, name = ''] =
    /^https:\/\/json-schema\.org\/draft\/([\d-]+)\/vocab\/([\w-]+)$/.exec(uri) ?? []
  const vocabularies = Object.values(DIALECTS).find((dialect) => dialect.name === draft)?.vocabularies
  return vocabularies && Object.hasOwn(vocabularies, name) ? vocabularies[name] : undefined
}

function isCustom(uri: string, metaSchema: SchemaLocation): boolean {
  return metaSchema.document.environment.customKeywords.has(uri)
}
