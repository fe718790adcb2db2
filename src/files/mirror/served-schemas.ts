import { SchemaError } from '../../errors.js'
import { isWholeApi } from '../../model/entry.js'
import { type Shape, shapeOf } from '../../model/shape.js'
import { SchemaCompiler } from '../../validator/compile/schema-compiler.js'
import { unlessSchemaError } from '../../validator/unless-schema-error.js'
import { type MirrorOptions, mirrorSchemas, openOriginals, SCHEMA_FOLDER } from './mirror.js'

/** The schemas that the mock serves. It works from these copies too, so it sees what its clients see. */
export interface ServedSchemas {
  /** Describes the entry point. A whole API has none beside its operations. */
  readonly entry: Shape | undefined
  /** Every schema that compiles, whether or not anything refers to it. */
  readonly all: readonly Shape[]
  /** By URL. */
  readonly documents: ReadonlyMap<string, unknown>
  /** Adds a schema for an array of these, for a link to a list that names none. */
  listOf(item: Shape): Promise<Shape>
}

export async function openServedSchemas(schema: unknown, settings: MirrorOptions): Promise<ServedSchemas> {
  const originals = await openOriginals(schema, settings)
  if (isWholeApi(originals.entry)) {
    // The clients of an OpenAPI mock have the document already, so no schemas are served.
    const entry = shapeOf(originals.entry)
    return { entry: undefined, all: [entry], documents: new Map(), listOf: async (item) => item }
  }
  const mirror = await mirrorSchemas(originals, settings.baseUrl)
  const documents = new Map(mirror.documents)
  const compiler = new SchemaCompiler({ dialect: settings.dialect, keywords: settings.keywords })
  for (const [url, document] of documents) compiler.add(document, url)
  for (const url of documents.keys()) await compiler.locate(url)
  const entry = shapeOf((await compiler.compile(mirror.entry)).node)

  const all: Shape[] = []
  for (const uri of mirror.standalone) {
    const compiled = await compiler.compile(uri).catch(unlessSchemaError)
    if (compiled !== undefined) all.push(shapeOf(compiled.node))
  }

  async function listOf({ location }: Shape): Promise<Shape> {
    const url = `${settings.baseUrl}${SCHEMA_FOLDER}lists/${documents.size}.json`
    documents.set(url, { type: 'array', items: { $ref: location?.fullUri } })
    return shapeOf((await compiler.compileAt(compiler.add(documents.get(url), url).root)).node)
  }
  return { entry, all, documents, listOf }
}

/** One broken schema does not keep the rest of the API from being mocked. */
export function toSchemaError(error: unknown): SchemaError {
  if (error instanceof SchemaError) return error
  throw error
}
