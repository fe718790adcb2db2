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
import { resumeAliases, resumeAll } from './resume.js'
import { SchemaNode } from './schema-node.js'

interface CompilerSettings {
  /** Compilers whose schemas are to be evaluated together must share a guard. */
  readonly guard?: EvaluationGuard | undefined
  /** `startAt` stops at references into loaded documents. */
  readonly defers?: boolean
}

/** The inside of a SchemaRegistry. The layers above use it to reach schemas by their locations. */
export class SchemaCompiler {
  readonly environment: Environment
  readonly #catalog: Catalog
  readonly #defers: boolean
  #scope = new DynamicScope()

  constructor(options: RegistryOptions, { guard, defers = false }: CompilerSettings = {}) {
    this.#defers = defers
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

  /** The URI of the given file that a caller means by a name such as `book.json#/a`; else the name itself. */
  fileUri(name: string): string {
    const path = withoutFragment(name)
    const files = this.knows(path) ? [] : this.#catalog.filesNamed(path)
    // Of `book.json` and `old/book.json`, the name is that of the first.
    const depthOf = (uri = ''): number => uri.split('/').length
    const [nearest, next] = files.sort((left, right) => depthOf(left) - depthOf(right))
    if (next !== undefined && depthOf(next) === depthOf(nearest)) {
      throw invalidOption(`"${name}" may be ${nearest} or ${next}`, 'Give more of its path.')
    }
    return nearest === undefined ? name : nearest + name.slice(path.length)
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

  /** Compiles all that a location leads to. `scope` is that of the schema in which it is named, if any. */
  async compileAt(
    location: SchemaLocation,
    scope = this.#scope,
    resolver = this.resolver(),
  ): Promise<Schema> {
    const compilation = this.#compilation(location, scope, resolver)
    return new Schema(await untilDone(() => resumeAll(compilation.advance(), resolver)))
  }

  /** `compileAt` without waiting; undefined if something would have to be loaded first. */
  compileAtNow(location: SchemaLocation, scope = this.#scope): Schema | undefined {
    const resolver = this.resolver()
    const compilation = this.#compilation(location, scope, resolver)
    return unlessLoadNeeded(() => new Schema(resumeAll(compilation.advance(), resolver)))
  }

  /** Compiles the schema that a location stands for. If the compiler defers, that may lead to deferred nodes. */
  startAt(location: SchemaLocation, scope = this.#scope, resolver = this.resolver()): Promise<SchemaNode> {
    const compilation = this.#compilation(location, scope, resolver)
    return untilDone(() => resumeAliases(compilation.advance(), resolver))
  }

  #compilation(location: SchemaLocation, scope: DynamicScope, resolver: Resolver): Compilation {
    return new Compilation(SchemaNode.of(location, scope), this.#defers ? resolver.deferring : resolver)
  }

  #read(value: unknown, uri = NO_BASE): SchemaDocument {
    const address = resolveUri(withoutFragment(String(uri)), NO_BASE)
    if (address === undefined) throw invalidOption(`"${uri}" is not a URI`)
    return new SchemaDocument(value, address, this.environment)
  }
}
