import { SchemaError } from '../errors.js'
import { isObject } from '../json/value.js'
import type { LinkDescription } from '../links/link-description.js'
import type { LinkSchema } from '../links/link-schema.js'
import { isPointerVariable, schemaOfVariable } from '../links/pointer-variables.js'
import { isWholeApi } from '../model/entry.js'
import { contentFor, Operation } from '../model/operation.js'
import { type Shape, shapeOf } from '../model/shape.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import type { Schema } from '../validator/schema.js'

export type CompiledSchema = Shape['nodes'][number]

/** Every schema that a root leads to through references, links and its own definitions. */
export class Reach {
  readonly all = new Set<Shape>()
  readonly definitions = new Set<Shape>()
  /** The schemas of targets, bodies and queries, each with its link. */
  readonly ofLinks = new Map<Shape, { link: LinkDescription; role: string }>()
  /** What is broken and was left untyped. At run time too, it only fails when it is used. */
  readonly warnings = new Set<string>()
  readonly #ofVariables = new Map<SchemaLocation, Shape | undefined>()
  readonly #parents = new Map<Shape, Shape[]>()

  private constructor(
    readonly root: Shape,
    /** The root describes no instance. Its links are the operations of an API, and its definitions the components. */
    readonly isWholeApi: boolean,
  ) {}

  static async from(root: CompiledSchema): Promise<Reach> {
    const schemas = new Reach(shapeOf(root), isWholeApi(root))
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
    if (this.isWholeApi) holders.push(location.at(['components', 'schemas']))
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
    for (const [schema, role] of schemasOf(link)) {
      const shape = await this.#add(schema?.load())
      if (shape !== undefined) this.ofLinks.set(shape, { link, role })
    }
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

/** The schemas of what a link gives and is sent, each with the word that ends its name. */
function schemasOf(link: LinkDescription): (readonly [LinkSchema | undefined, string])[] {
  const { contract, targetSchema, bodySchema, method } = link
  if (contract === undefined)
    return [
      [targetSchema, 'Target'],
      [bodySchema, method === 'GET' ? 'Query' : 'Body'],
    ]
  const answers = new Operation(link).successes.map(
    ({ status, contents }, index) =>
      [contentFor(contents, undefined)?.schema, answerRole(status, index)] as const,
  )
  const otherBodies = bodySchemasOf(new Operation(link)).filter((schema) => schema !== bodySchema)
  return [...answers, [bodySchema, 'Body'], ...otherBodies.map((schema) => [schema, 'Other Body'] as const)]
}

/** The schemas of a write's body. A PATCH may have one for objects, and another for the array of a JSON Patch. */
export function bodySchemasOf(write: Operation): (LinkSchema | undefined)[] {
  const types = write.method === 'PATCH' ? [{}, []].flatMap((body) => write.bodyTypeFor(body) ?? []) : []
  return [...new Set([write.bodySchema, ...types.map((type) => write.bodySchemaFor(type))])]
}

/** An operation's first successful answer is its `Response`, and the others have their status too. */
export const answerRole = (status: string, index: number): string => `Response ${index === 0 ? '' : status}`

function locationOfVariable(name: string, { definedIn }: LinkDescription): SchemaLocation | undefined {
  return definedIn && isPointerVariable(name) ? schemaOfVariable(name, definedIn.location) : undefined
}
