import { SchemaError } from '../../errors.js'
import { SchemaCompiler } from '../../validator/compile/schema-compiler.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { Settings } from '../options.js'
import { mirrorSchemas, SCHEMA_FOLDER, surveyAll } from './mirror.js'

/** The schemas that the mock serves. It works from these copies too, so it sees what its clients see. */
export interface Library {
  readonly entry: SchemaNode
  /** Every schema that compiles, whether or not anything refers to it. */
  readonly all: readonly SchemaNode[]
  /** By URL. */
  readonly documents: ReadonlyMap<string, unknown>
  /** Adds a schema for an array of these, for a link to a list that names none. */
  listOf(item: SchemaNode): Promise<SchemaNode>
}

export async function openLibrary(schema: unknown, settings: Settings): Promise<Library> {
  const mirror = await mirrorSchemas(schema, settings)
  const documents = new Map(mirror.documents)
  const compiler = new SchemaCompiler({ dialect: settings.dialect, keywords: settings.keywords })
  for (const [url, document] of documents) compiler.add(document, url)
  const roots = await Promise.all([...documents.keys()].map((url) => compiler.locate(url)))
  const { node: entry } = await compiler.compile(mirror.entry)

  const all: SchemaNode[] = []
  for (const location of (await surveyAll(roots, compiler.resolver())).schemas) {
    const isDefinition = location.parent?.key === 'definitions' || location.parent?.key === '$defs'
    if (location.parent !== undefined && !isDefinition && location.keywords.links === undefined) continue
    const compiled = await compiler.compileAt(location).catch(toSchemaError)
    if (!(compiled instanceof SchemaError)) all.push(compiled.node)
  }

  async function listOf({ location }: SchemaNode): Promise<SchemaNode> {
    const url = `${settings.baseUrl}${SCHEMA_FOLDER}lists/${documents.size}.json`
    documents.set(url, { type: 'array', items: { $ref: location.fullUri } })
    return (await compiler.compileAt(compiler.add(documents.get(url), url).root)).node
  }
  return { entry, all, documents, listOf }
}

/** One broken schema does not keep the rest of the API from being mocked. */
export function toSchemaError(error: unknown): SchemaError {
  if (error instanceof SchemaError) return error
  throw error
}
