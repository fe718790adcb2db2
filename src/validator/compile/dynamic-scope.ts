import type { SchemaLocation } from '../documents/schema-location.js'

/** How the result of a re-use keyword relates to what it was made from. */
export interface Extension {
  readonly result: SchemaLocation
  readonly source: SchemaLocation
  /** The schemas that the result stands in for: its source, and the references that lead to that. */
  readonly replaces: readonly SchemaLocation[]
  /** Where the text of the result was written. References inside these are redirected. */
  readonly parts: readonly SchemaLocation[]
}

/**
 * What evaluation has passed through on its way to a schema, as far as that changes where references lead.
 * A schema is compiled once for each scope it is reached in, so dynamic references cost nothing at run time.
 */
export class DynamicScope {
  readonly #next = new WeakMap<SchemaLocation | Extension, DynamicScope>()
  readonly #anchors: ReadonlyMap<string, SchemaLocation>
  readonly #extension: Extension | undefined
  /** This scope without its innermost extension. */
  readonly #outer: DynamicScope | undefined

  constructor(
    anchors: ReadonlyMap<string, SchemaLocation> = new Map(),
    extension?: Extension,
    outer?: DynamicScope,
  ) {
    this.#anchors = anchors
    this.#extension = extension
    this.#outer = outer
  }

  /** The scope in force at a location that is reached from this one. */
  enter(location: SchemaLocation): DynamicScope {
    const { extension } = location
    if (extension === undefined)
      return this.#within(location).#bind(location.resource, location.resource.dynamicAnchors)
    // The result of a re-use keyword takes over the dynamic anchors of the schemas that it replaces.
    const anchors = [...(location.resource.dynamicAnchors ?? [])].map(
      ([name, anchor]) => [name, extension.replaces.includes(anchor) ? location : anchor] as const,
    )
    return this.#within(location, extension.source).#bind(location, new Map(anchors)).#extend(extension)
  }

  /** The outermost schema with this dynamic anchor. */
  dynamicAnchor(name: string): SchemaLocation | undefined {
    return this.#anchors.get(name)
  }

  /** Inside the result of a re-use keyword, a reference to the source means the result. */
  redirect(target: SchemaLocation): SchemaLocation {
    if (this.#extension?.replaces.includes(target)) return this.#extension.result
    return this.#outer?.redirect(target) ?? target
  }

  /** Keeps only the extensions that `location` is part of, and drops any earlier one of the source `extended`. */
  #within(location: SchemaLocation, extended?: SchemaLocation): DynamicScope {
    if (this.#extension === undefined || this.#outer === undefined) return this
    const outer = this.#outer.#within(location, extended)
    // With several extensions of one source, each order of them would be another scope to compile.
    const holds =
      this.#extension.source !== extended && this.#extension.parts.some((part) => location.isWithin(part))
    return holds ? outer.#extend(this.#extension) : outer
  }

  #extend(extension: Extension): DynamicScope {
    return this.#derive(extension, () => new DynamicScope(this.#anchors, extension, this))
  }

  /** Adds a resource's dynamic anchors. One that is bound already stays, since the outermost counts. */
  #bind(owner: SchemaLocation, anchors: ReadonlyMap<string, SchemaLocation> | undefined): DynamicScope {
    if (anchors === undefined || [...anchors.keys()].every((name) => this.#anchors.has(name))) return this
    if (this.#extension && this.#outer) return this.#outer.#bind(owner, anchors).#extend(this.#extension)
    return this.#derive(owner, () => new DynamicScope(new Map([...anchors, ...this.#anchors])))
  }

  /** Nodes are kept by scope, so the same step from the same scope must give the same object. */
  #derive(key: SchemaLocation | Extension, create: () => DynamicScope): DynamicScope {
    const scope = this.#next.get(key) ?? create()
    this.#next.set(key, scope)
    return scope
  }
}
