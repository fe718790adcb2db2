import { invalidOption } from '../../errors.js'
import { resolveUri, withoutFragment } from '../../json/uri.js'
import { Catalog } from '../documents/catalog.js'
import { Resolver } from '../documents/resolver.js'
import { NO_BASE, SchemaDocument } from '../documents/schema-document.js'
import type { SchemaLocation } from '../documents/schema-location.js'
import { Environment } from '../environment.js'
import type { EvaluationGuard } from '../evaluate/evaluation-guard.js'
import { unlessLoadNeeded, untilDone } from '../on-demand.js'
import type { RegistryOptions } from '../options.js'
import { Schema } from '../schema.js'
import { Compilation } from './compilation.js'
import { DynamicScope } from './dynamic-scope.js'
import { SchemaNode } from './schema-node.js'

/** The inside of a SchemaRegistry. The layers above use it to reach schemas by their locations. */
export class SchemaCompiler {
  readonly environment: Environment
  readonly #catalog: Catalog
  #scope = new DynamicScope()

  /** Compilers whose schemas are to be evaluated together must share a guard. */
  constructor(options: RegistryOptions, guard?: EvaluationGuard) {
    this.environment = new Environment(this, options, guard)
    this.#catalog = new Catalog(this.environment, options.load)
  }

  add(value: unknown, uri?: string): SchemaDocument {
    const document = this.#read(value, uri)
    if (uri === undefined && document.resources.size === 1) {
      throw invalidOption(
        'A schema document without an id needs a URI',
        'Give it an $id, or add it under a URI.',
      )
    }
    // Nodes are kept by scope, so a new scope forgets all that referred to the displaced document.
    if (this.#catalog.add(document, { replace: true })) this.#scope = new DynamicScope()
    return document
  }

  /** Whether a document is known under a URI, without loading anything. */
  knows(uri: string): boolean {
    return this.#catalog.has(resolveUri(uri, NO_BASE) ?? uri)
  }

  resolver(): Resolver {
    return new Resolver(this.#catalog)
  }

  /** The location of a URI, or the root of a document. */
  locate(schema: unknown, resolver = this.resolver()): Promise<SchemaLocation> {
    if (typeof schema === 'string' || schema instanceof URL) {
      return untilDone(() => resolver.entry(String(schema)))
    }
    const document = this.#read(schema)
    this.#catalog.add(document, { replace: false })
    return untilDone(() => {
      this.#catalog.settle(document, resolver.log)
      return document.root
    })
  }

  /** The node of a location, which may not be compiled yet. */
  nodeAt(location: SchemaLocation): SchemaNode {
    return SchemaNode.of(location, this.#scope)
  }

  async compile(schema: unknown): Promise<Schema> {
    const resolver = this.resolver()
    return this.compileAt(await this.locate(schema, resolver), this.#scope, resolver)
  }

  /** `scope` is that of the schema in which the location is named, if any. */
  async compileAt(
    location: SchemaLocation,
    scope = this.#scope,
    resolver = this.resolver(),
  ): Promise<Schema> {
    const compilation = new Compilation(SchemaNode.of(location, scope), resolver)
    return new Schema(await untilDone(() => compilation.advance()))
  }

  /** `compileAt` without waiting; undefined if something would have to be loaded first. */
  compileAtNow(location: SchemaLocation, scope = this.#scope): Schema | undefined {
    const compilation = new Compilation(SchemaNode.of(location, scope), this.resolver())
    return unlessLoadNeeded(() => new Schema(compilation.advance()))
  }

  #read(value: unknown, uri = NO_BASE): SchemaDocument {
    const address = resolveUri(withoutFragment(String(uri)), NO_BASE)
    if (address === undefined) throw invalidOption(`"${uri}" is not a URI`)
    return new SchemaDocument(value, address, this.environment)
  }
}
