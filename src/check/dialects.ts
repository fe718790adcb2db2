import type { Survey } from '../files/survey.js'
import { withoutFragment } from '../json/uri.js'
import { isString, member } from '../json/value.js'
import { declaredMetaSchema, dialectOfMetaSchema } from '../validator/dialects/meta-schema-uris.js'
import { isBuiltIn } from '../validator/documents/catalog.js'
import type { SchemaDocument } from '../validator/documents/schema-document.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { builtInSchema } from '../validator/meta-schemas/index.js'
import { type Remark, tolerated } from './finding.js'

/** Each place where the dialect had to be guessed, or is not a published one. */
export function checkDialects({ documents, schemas, links }: Survey): Remark[] {
  const linking = new Set([...links].map(({ document }) => document))
  return [
    ...[...documents].flatMap((document) => checkDeclaration(document, linking.has(document))),
    ...[...schemas].flatMap(checkSchema),
  ]
}

function checkDeclaration(document: SchemaDocument, hasLinks: boolean): Remark[] {
  const { root, value, metaSchemas } = document
  const { dialect } = root
  // The version of OpenAPI decides the dialect, in all the files of the document.
  if (dialect.isOpenApi) return []
  const declared = declaredMetaSchema(value)
  const readAs = `it is read as ${dialect.name}${dialect.inferred ? ', judging by its keywords' : ''}`
  if (declared === undefined) {
    const isSilent = typeof value === 'boolean' || member(value, '$vocabularies') !== undefined
    return isSilent ? [] : [tolerated('missing-dialect', root, `the document has no "$schema"; ${readAs}`)]
  }

  const location = root.child(member(value, '$schema') === undefined ? 'schema' : '$schema')
  const isUnknown = isBuiltIn(declared)
    ? builtInSchema(withoutFragment(declared)) === undefined
    : [...metaSchemas.values()][0] === null
  const remarks: Remark[] = []
  const note = (kind: string, message: string): unknown => remarks.push(tolerated(kind, location, message))
  if (location.key === 'schema') note('dialect-keyword', '"schema" is read as "$schema"')
  if (isUnknown) note('unknown-dialect', `the meta-schema ${declared} is not to be had; ${readAs}`)
  else if (dialect.selfIsApiRoot) {
    note(
      'interagent',
      'the interagent dialect is read as draft-04, with the root\'s "self" link as the API\'s root',
    )
  } else if (hasLinks && isBuiltIn(declared) && !declared.includes('hyper-schema')) {
    note('plain-dialect', `"links" is read although "$schema" does not name a hyper-schema`)
  }
  return remarks
}

function checkSchema(schema: SchemaLocation): Remark[] {
  const { dialect, keywords, parent } = schema
  const remarks: Remark[] = []
  if (keywords.strictProperties === true) {
    const message = '"strictProperties" asserts nothing; --strict finds undeclared properties'
    remarks.push(tolerated('strict-properties', schema.child('strictProperties'), message))
  }
  const named = parent && isString(keywords.$schema) ? dialectOfMetaSchema(keywords.$schema) : undefined
  if (named !== undefined && named.name !== dialect.name) {
    const message = `"$schema" is ignored in a subschema without an id; it is read as ${dialect.name}`
    remarks.push(tolerated('nested-dialect', schema.child('$schema'), message))
  }
  return remarks
}
