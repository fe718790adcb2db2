import type { Site } from '../documents/site.js'

/** How the result of a re-use keyword relates to what it was made from. */
export interface Extension {
  readonly result: Site
  readonly source: Site
  /** The schemas that the result stands in for: its source, under each name that has. */
  readonly replaces: readonly Site[]
  /** Where the text of the result was written. References inside these are redirected. */
  readonly parts: readonly Site[]
}

/**
 * What evaluation has passed through on its way to a schema, as far as that changes where references lead.
 * A schema is compiled once for each scope it is reached in, so dynamic references cost nothing at run time.
 */
export class Scope {
  readonly #next = new WeakMap<Site | Extension, Scope>()
  readonly #anchors: ReadonlyMap<string, Site>
  readonly #extension: Extension | undefined
  /** This scope without its innermost extension. */
  readonly #outer: Scope | undefined

  constructor(anchors: ReadonlyMap<string, Site> = new Map(), extension?: Extension, outer?: Scope) {
    this.#anchors = anchors
    this.#extension = extension
    this.#outer = outer
  }

  /** The scope in force at a site that is reached from this one. */
  enter(site: Site): Scope {
    const { extension } = site
    if (extension === undefined) return this.#within(site).#bind(site.resource, site.resource.dynamicAnchors)
    const anchors = [...(site.resource.dynamicAnchors ?? [])].map(
      ([name, anchor]) => [name, extension.replaces.includes(anchor) ? site : anchor] as const,
    )
    return this.#within(site, extension.source).#bind(site, new Map(anchors)).#extend(extension)
  }

  /** The outermost schema with this dynamic anchor. */
  dynamicAnchor(name: string): Site | undefined {
    return this.#anchors.get(name)
  }

  /** Inside the result of a re-use keyword, a reference to the source means the result. */
  redirect(target: Site): Site {
    if (this.#extension?.replaces.includes(target)) return this.#extension.result
    return this.#outer?.redirect(target) ?? target
  }

  /** Keeps the extensions that `site` is part of, but for those of a source that is now extended anew. */
  #within(site: Site, extended?: Site): Scope {
    if (this.#extension === undefined || this.#outer === undefined) return this
    const outer = this.#outer.#within(site, extended)
    // One extension for each source keeps the scopes few, where all their orders would be too many.
    const holds =
      this.#extension.source !== extended && this.#extension.parts.some((part) => site.isWithin(part))
    return holds ? outer.#extend(this.#extension) : outer
  }

  #extend(extension: Extension): Scope {
    return this.#derive(extension, () => new Scope(this.#anchors, extension, this))
  }

  #bind(owner: Site, anchors: ReadonlyMap<string, Site> | undefined): Scope {
    if (anchors === undefined || [...anchors.keys()].every((name) => this.#anchors.has(name))) return this
    if (this.#extension && this.#outer) return this.#outer.#bind(owner, anchors).#extend(this.#extension)
    return this.#derive(owner, () => new Scope(new Map([...anchors, ...this.#anchors])))
  }

  #derive(key: Site | Extension, create: () => Scope): Scope {
    const scope = this.#next.get(key) ?? create()
    this.#next.set(key, scope)
    return scope
  }
}
