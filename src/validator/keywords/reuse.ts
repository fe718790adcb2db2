import { isArray, isString } from '../../json/value.js'
import { type BuiltInKeyword, type KeywordCompiler, schemaErrorAt } from '../compile/keyword-compiler.js'
import { REUSE_KEYWORDS } from '../dialects/dialect.js'
import { referenceRule } from './references.js'

/** Each call makes its own `compile`: keywords that share one are compiled only once in a schema. */
function reuse(): BuiltInKeyword {
  return {
    inPlace: true,
    compile(_value, context) {
      const { expandReuse } = context.environment.reuse.need()
      return referenceRule(expandReuse(context.location.child(context.keyword), context.resolver), context)
    },
  }
}

export const merge = reuse()
export const patch = reuse()
export const use = reuse()

export const requires: BuiltInKeyword = {
  compile(uris, context) {
    if (!isArray(uris) || !uris.every(isString)) throw context.invalid('an array of URIs')
    const missing = uris.findIndex((uri) => !isSupported(uri, context))
    if (missing < 0) return undefined
    throw schemaErrorAt(
      context.location.at(['$requires', missing]),
      `it requires ${uris[missing]}, which is not supported`,
    )
  },
}

/** A keyword is required by its name, as `$merge`, or by a URI that ends in `extensions.$merge`. */
function isSupported(uri: string, { environment }: KeywordCompiler): boolean {
  const name = /(?:^|\bextensions\.)([^/:]+)$/.exec(uri)?.[1]?.replace(/^.*\bextensions\./, '') ?? uri
  return (
    REUSE_KEYWORDS.includes(name) || environment.customKeywords.has(name) || environment.knowsMetaSchema(uri)
  )
}
