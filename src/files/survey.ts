import { SchemaError } from '../errors.js'
import { isObject, isString } from '../json/value.js'
import type { Resolver } from '../validator/documents/resolver.js'
import type { SchemaDocument } from '../validator/documents/schema-document.js'
import type { Site } from '../validator/documents/site.js'
import { untilDone } from '../validator/on-demand.js'

/** A reference, where it is written, and where it leads if it leads anywhere. */
export interface Reference {
  readonly uri: string
  readonly site: Site
  readonly target: Site | undefined
}

/** All that is written in some documents and in those that they refer to, used or not. */
export interface Survey {
  readonly documents: readonly SchemaDocument[]
  readonly schemas: readonly Site[]
  readonly links: readonly Site[]
  readonly references: readonly Reference[]
}

const REFERENCE_KEYWORDS = ['$ref', '$dynamicRef', '$recursiveRef', 'extends']
const REUSE_KEYWORDS = ['$merge', '$patch', '$use']

/** Follows every reference from the document of `start`, and so loads all that it may ever need. */
export async function survey(
  start: Site,
  resolver: Resolver,
  isWanted: (document: SchemaDocument) => boolean,
): Promise<Survey> {
  const documents = new Set<SchemaDocument>()
  const schemas = new Set<Site>()
  const links = new Set<Site>()
  const references: Reference[] = []
  const add = (site: Site): void => {
    const { document } = site
    if (schemas.has(site) || !isWanted(document)) return
    if (!documents.has(document)) {
      documents.add(document)
      add(document.root)
    }
    // A reference makes a schema of whatever it leads to, even under a keyword that nobody knows.
    schemas.add(site)
    for (const each of document.structure(site)) {
      if (each.role === 'link-description') links.add(each)
      else if (each.role === 'schema' && !isPropertyName(each)) schemas.add(each)
    }
  }

  add(start)
  const operands = new Set<Site>()
  for (const schema of schemas) {
    for (const operand of reuseOperands(schema)) operands.add(operand)
    for (const { uri, site } of [schema, ...reuseOperands(schema)].flatMap(referencesAt)) {
      const target = await untilDone(() => resolver.tryResolve(uri, site)).catch(unlessSchemaError)
      references.push({ uri, site, target })
      if (target !== undefined) add(site.parent && operands.has(site.parent) ? target.document.root : target)
    }
  }
  return { documents: [...documents], schemas: [...schemas], links: [...links], references }
}

/** Up to draft-03 these keywords hold schemas, but a string in them names a type or a property. */
function isPropertyName({ value, key, parent }: Site): boolean {
  const keyword = parent?.role === 'schemas' && Array.isArray(parent.value) ? parent.key : key
  return isString(value) && ['type', 'disallow', 'requires'].includes(keyword)
}

function reuseOperands(schema: Site): Site[] {
  return REUSE_KEYWORDS.filter((name) => schema.dialect.keywords.has(name) && isObject(schema.keywords[name]))
    .flatMap((name) => schema.child(name).members)
    .flatMap((operand) => (Array.isArray(operand.value) ? operand.members : [operand]))
}

function referencesAt(schema: Site): Omit<Reference, 'target'>[] {
  const { keywords, dialect } = schema
  return REFERENCE_KEYWORDS.flatMap((name) => {
    const uri = keywords[name]
    // Where a string is a schema, that of `extends` is visited as one.
    const counts = dialect.keywords.has(name) && !(name === 'extends' && dialect.stringReferences)
    return counts && isString(uri) ? [{ uri, site: schema.keywordSite(name) }] : []
  })
}

function unlessSchemaError(error: unknown): undefined {
  if (error instanceof SchemaError) return undefined
  throw error
}
