import { SchemaError } from '../errors.js'
import { isObject } from '../json/value.js'
import type { LinkDescription } from '../links/link-description.js'
import type { LinkSchema } from '../links/link-schema.js'
import { isPointerVariable, schemaOfVariable } from '../links/pointer-variables.js'
import { linksOf } from '../links/read-links.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import type { Schema } from '../validator/schema.js'

/** Every schema that an entry leads to through references, links and its own definitions. */
export class Reach {
  readonly nodes = new Set<SchemaNode>()
  readonly definitions = new Set<SchemaNode>()
  /** The schemas of targets, bodies and queries, each with its link. */
  readonly ofLinks = new Map<SchemaNode, { link: LinkDescription; role: 'Target' | 'Body' | 'Query' }>()
  /** What is broken and was left untyped. At run time too, it only fails when it is used. */
  readonly warnings = new Set<string>()
  readonly #variables = new Map<SchemaLocation, SchemaNode | undefined>()

  private constructor(readonly root: SchemaNode) {}

  static async from(root: SchemaNode): Promise<Reach> {
    const reach = new Reach(root)
    await reach.#explore()
    return reach
  }

  /** The schema that a pointer variable names. */
  ofVariable(name: string, { definedIn }: LinkDescription): SchemaNode | undefined {
    const location =
      definedIn && isPointerVariable(name) ? schemaOfVariable(name, definedIn.location) : undefined
    return location && this.#variables.get(location)
  }

  /** The nodes that lead to one that `isSought`, or are one. */
  leadingTo(isSought: (node: SchemaNode) => boolean): Set<SchemaNode> {
    const parents = new Map<SchemaNode, SchemaNode[]>()
    for (const node of this.nodes) {
      for (const child of node.children) if (!parents.get(child)?.push(node)) parents.set(child, [node])
    }
    const found = new Set([...this.nodes].filter(isSought))
    for (const node of found) for (const parent of parents.get(node) ?? []) found.add(parent)
    return found
  }

  async #explore(): Promise<void> {
    const { location, compiler, scope } = this.root
    this.nodes.add(this.root)
    const holders = ['definitions', '$defs'].map((name) => location.child(name))
    for (const definition of holders.flatMap(({ value, members }) => (isObject(value) ? members : []))) {
      const node = await this.#add(compiler.compileAt(definition, scope))
      if (node !== undefined) this.definitions.add(node)
    }
    for (const node of this.nodes) {
      for (const child of node.children) this.nodes.add(child)
      const { descriptions, problems } = linksOf(node)
      for (const { message, schemaLocation } of problems) this.warnings.add(`${schemaLocation}: ${message}`)
      for (const link of descriptions) await this.#addSchemasOf(link, node)
    }
  }

  async #addSchemasOf(link: LinkDescription, owner: SchemaNode): Promise<void> {
    const load = (schema: LinkSchema | undefined): Promise<SchemaNode | undefined> | undefined =>
      schema && this.#add(schema.load())
    const [target, body] = [await load(link.targetSchema), await load(link.bodySchema)]
    if (target !== undefined) this.ofLinks.set(target, { link, role: 'Target' })
    if (body !== undefined) this.ofLinks.set(body, { link, role: link.method === 'GET' ? 'Query' : 'Body' })
    await load(link.inputSchema)
    for (const { name } of link.href.variables) {
      const location =
        link.definedIn && isPointerVariable(name) && schemaOfVariable(name, link.definedIn.location)
      if (location)
        this.#variables.set(location, await this.#add(owner.compiler.compileAt(location, owner.scope)))
    }
  }

  async #add(compiling: Promise<Schema>): Promise<SchemaNode | undefined> {
    try {
      const { node } = await compiling
      this.nodes.add(node)
      return node
    } catch (error) {
      // A document that cannot be had may be there the next time, and the output must not depend on that.
      if (!(error instanceof SchemaError) || error.code === 'schema-unavailable') throw error
      this.warnings.add(error.message.replace(/\n.*/s, ''))
      return undefined
    }
  }
}
