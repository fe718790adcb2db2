import { SchemaCompiler } from './compile/schema-compiler.js'
import { notASchema } from './documents/other-documents.js'
import type { RegistryOptions } from './options.js'
import type { Schema } from './schema.js'

/**
 * Holds schema documents and compiles them. Two registries share nothing.
 *
 * @example
 * const schema = await new SchemaRegistry().compile({ type: 'integer' })
 * schema.test(7) // true
 */
export class SchemaRegistry {
  readonly #compiler: SchemaCompiler

  constructor(options: RegistryOptions = {}) {
    this.#compiler = new SchemaCompiler(options)
  }

  /** Makes a document known under its ids, and under `uri`. Do not change the document afterwards. */
  add(document: unknown, uri?: string): this {
    this.#compiler.add(document, uri)
    return this
  }

  /** Compiles a document, or the schema at a URI, with all that it refers to. Rejects with a SchemaError. */
  async compile(uriOrDocument: unknown): Promise<Schema> {
    const schema = await this.#compiler.compile(uriOrDocument)
    const { location } = schema.node
    if (location.isOpenApiRoot) throw notASchema(location, 'an OpenAPI document')
    return schema
  }
}
