import { SchemaError } from '../errors.js'
import { isObject } from '../json/value.js'
import type { LinkDescription } from '../links/link-description.js'
import { isPointerVariable, schemaOfVariable } from '../links/pointer-variables.js'
import { type Shape, shapeOf } from '../model/shape.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import type { Schema } from '../validator/schema.js'

export type CompiledSchema = Shape['nodes'][number]

/** Every schema that a root leads to through references, links and its own definitions. */
export class ReachableSchemas {
  readonly all = new Set<Shape>()
  readonly definitions = new Set<Shape>()
  /** The schemas of targets, bodies and queries, each with its link. */
  readonly ofLinks = new Map<Shape, { link: LinkDescription; role: 'Target' | 'Body' | 'Query' }>()
  /** What is broken and was left untyped. At run time too, it only fails when it is used. */
  readonly warnings = new Set<string>()
  readonly #ofVariables = new Map<SchemaLocation, Shape | undefined>()
  readonly #parents = new Map<Shape, Shape[]>()

  private constructor(readonly root: Shape) {}

  static async from(root: CompiledSchema): Promise<ReachableSchemas> {
    const schemas = new ReachableSchemas(shapeOf(root))
    await schemas.#explore(root)
    return schemas
  }

  /** The schema that a pointer variable names. */
  ofVariable(name: string, link: LinkDescription): Shape | undefined {
    const location = locationOfVariable(name, link)
    return location && this.#ofVariables.get(location)
  }

  /** The schemas for which `isSought` holds, and those that have one of them as a subschema, at any depth. */
  leadingTo(isSought: (shape: Shape) => boolean): Set<Shape> {
    const found = new Set([...this.all].filter(isSought))
    for (const shape of found) for (const parent of this.#parents.get(shape) ?? []) found.add(parent)
    return found
  }

  async #explore({ location, compiler, scope }: CompiledSchema): Promise<void> {
    this.all.add(this.root)
    const holders = ['definitions', '$defs'].map((name) => location.child(name))
    for (const definition of holders.flatMap(({ value, members }) => (isObject(value) ? members : []))) {
      const shape = await this.#add(compiler.compileAt(definition, scope))
      if (shape !== undefined) this.definitions.add(shape)
    }
    for (const shape of this.all) {
      for (const child of shape.own.children) {
        this.all.add(child)
        if (!this.#parents.get(child)?.push(shape)) this.#parents.set(child, [shape])
      }
      const { descriptions, problems } = shape.ownLinks
      for (const { message, schemaLocation } of problems) this.warnings.add(`${schemaLocation}: ${message}`)
      for (const link of descriptions) await this.#addSchemasOf(link)
    }
  }

  async #addSchemasOf(link: LinkDescription): Promise<void> {
    const target = await this.#add(link.targetSchema?.load())
    const body = await this.#add(link.bodySchema?.load())
    if (target !== undefined) this.ofLinks.set(target, { link, role: 'Target' })
    if (body !== undefined) this.ofLinks.set(body, { link, role: link.method === 'GET' ? 'Query' : 'Body' })
    await this.#add(link.inputSchema?.load())
    const owner = link.definedIn?.owner
    for (const location of link.href.variables.flatMap(({ name }) => locationOfVariable(name, link) ?? [])) {
      this.#ofVariables.set(location, await this.#add(owner?.compiler.compileAt(location, owner.scope)))
    }
  }

  async #add(compiling: Promise<Schema> | undefined): Promise<Shape | undefined> {
    try {
      const shape = compiling && shapeOf((await compiling).node)
      if (shape !== undefined) this.all.add(shape)
      return shape
    } catch (error) {
      // A document that cannot be had may be there the next time, and the output must not depend on that.
      if (!(error instanceof SchemaError) || error.code === 'schema-unavailable') throw error
      this.warnings.add(error.message.replace(/\n.*/s, ''))
      return undefined
    }
  }
}

function locationOfVariable(name: string, { definedIn }: LinkDescription): SchemaLocation | undefined {
  return definedIn && isPointerVariable(name) ? schemaOfVariable(name, definedIn.location) : undefined
}
