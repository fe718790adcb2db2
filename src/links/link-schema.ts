import type { SchemaNode } from '../validator/compile/schema-node.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import type { Schema } from '../validator/schema.js'
import { unlessSchemaError } from '../validator/unless-schema-error.js'

/** A schema inside a link description. It is compiled, and what it refers to is loaded, when it is used. */
export class LinkSchema {
  readonly #owner: SchemaNode
  #compiled: Schema | undefined
  #started: SchemaNode | undefined

  constructor(
    readonly location: SchemaLocation,
    owner: SchemaNode,
  ) {
    this.#owner = owner
  }

  get compiled(): Schema | undefined {
    return this.#compiled
  }

  /** The result of `start`, if it can be had without waiting. */
  get started(): SchemaNode | undefined {
    this.#started ??= this.#compiled?.node.resolved
    return this.#started
  }

  /** The schema as far as a client compiles it before it has an instance. */
  async start(): Promise<SchemaNode> {
    this.#started = this.started ?? (await this.#owner.compiler.startAt(this.location, this.#owner.scope))
    return this.#started
  }

  /** The schema, unless it needs a document that has not been loaded. */
  now(): Schema | undefined {
    this.#compiled ??= this.#owner.compiler.compileAtNow(this.location, this.#owner.scope)
    return this.#compiled
  }

  /** The schema, unless it is not loaded or is broken. That is reported when the link is used. */
  usable(): Schema | undefined {
    try {
      return this.now()
    } catch (error) {
      return unlessSchemaError(error)
    }
  }

  async load(): Promise<Schema> {
    this.#compiled ??= await this.#owner.compiler.compileAt(this.location, this.#owner.scope)
    return this.#compiled
  }
}
