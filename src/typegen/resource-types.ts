import { type LinkDescription, methodOf } from '../links/link-description.js'
import type { LinkSchema } from '../links/link-schema.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import { textOf } from './annotations.js'
import type { DataTypes } from './data-types.js'
import { HeldLinks, type PlacedLink } from './held-links.js'
import { InputTypes } from './input-types.js'
import { type Names, resourceName } from './names.js'
import type { Reach } from './reach.js'
import { membersOf } from './shape.js'
import { literal, NEVER, named, objectOf, type Property, type Type, UNKNOWN, union } from './syntax.js'

const TRUE = named('true')

/** Writes the descriptions that `Ref` and `Resource` interpret, in client/typing. */
export class ResourceTypes {
  readonly #names: Names
  readonly #data: DataTypes
  readonly #links: HeldLinks
  readonly #inputs: InputTypes

  constructor(reach: Reach, names: Names, data: DataTypes) {
    this.#names = names
    this.#data = data
    this.#links = new HeldLinks(reach)
    this.#inputs = new InputTypes(reach, data)
  }

  /** `joined` is the type of the data in a graph, if that is another. */
  written(node: SchemaNode, joined: Type | undefined): Type {
    const links = this.#links.ownedBy(node)
    const items = this.#links.itemsOf(node)
    const parts = this.#partsOf(node)
    const listed = [...parts].flatMap(([name, type]) => (name === undefined ? [] : [{ name, type }]))
    return objectOf(
      present({
        data: this.#data.of(node),
        joined,
        links: unionOfAny(links.map((link) => this.#link(link, node, links))),
        parts: listed.length === 0 ? undefined : objectOf(listed),
        otherParts: parts.get(undefined),
        item: unionOfAny(items.links.map(({ link }) => this.#target(link.targetSchema) ?? UNKNOWN)),
        elements: unionOfAny(items.elements.map(literal)),
      }),
    )
  }

  #resource(node: SchemaNode): Type | undefined {
    const declared = this.#names.declaredFor(node)
    const name = declared && this.#names.declared.get(declared)
    return name === undefined ? undefined : named(resourceName(name))
  }

  #target(schema: LinkSchema | undefined): Type | undefined {
    return schema?.compiled && this.#resource(schema.compiled.node)
  }

  /** Only the members that have links in them; the data's own type tells the rest. */
  #partsOf(node: SchemaNode): Map<string | undefined, Type> {
    const parts = new Map<string | undefined, Type>()
    for (const { key, node: member } of membersOf(node)) {
      const part = this.#names.linked.has(member) ? this.#resource(member) : undefined
      if (part !== undefined) parts.set(key, union([parts.get(key) ?? NEVER, part]))
    }
    if (!parts.has(undefined)) return parts
    // What is listed is no "other" part.
    for (const { key } of membersOf(node)) if (!parts.has(key)) parts.set(key, NEVER)
    return parts
  }

  #link(placed: PlacedLink, owner: SchemaNode, siblings: readonly PlacedLink[]): Type {
    const { link, place } = placed
    const { rel, title, allow, dialect, definedIn } = link
    const method = methodOf(link)
    const isWrite = method !== 'GET'
    const readOnly = link.method === 'GET'
    const isPutOfTarget = method === 'PUT' && !dialect.targetIsAnswer
    const bodySchema = readOnly
      ? undefined
      : (link.bodySchema ?? (isPutOfTarget ? link.targetSchema : undefined))
    const body = bodySchema?.compiled && this.#data.of(bodySchema.compiled.node)
    const describesWrite = isWrite || body !== undefined
    const target = this.#target(link.targetSchema)
    const isOwn = place.depth === 0 && owner.conjuncts.some((node) => node === definedIn?.owner)
    const input = this.#inputs.of(placed, { hasInstance: true })
    const schemaInput = isOwn ? this.#inputs.of(placed, { hasInstance: false }) : input
    const description = textOf(link.definition, 'description')
    const [first, ...rest] = present({
      rel: rel === undefined ? undefined : literal(rel),
      title: title === undefined ? undefined : literal(title),
      method: literal(method),
      allow: allow && union(allow.map(literal)),
      input,
      schemaInput: schemaInput?.text === input?.text ? undefined : schemaInput,
      needsInstance: isOwn ? undefined : TRUE,
      readOnly: readOnly ? TRUE : undefined,
      toItself: describesWrite && leadsToItself(link, siblings) ? TRUE : undefined,
      target: isWrite && dialect.targetIsAnswer ? undefined : target,
      body,
      answer: describesWrite && dialect.targetIsAnswer ? target : undefined,
    })
    return objectOf(first ? [{ ...first, doc: description ? [description] : [] }, ...rest] : [])
  }
}

/** Whether a link has the address of the resource itself, and so describes the resource's own writes. */
function leadsToItself({ definition }: LinkDescription, siblings: readonly PlacedLink[]): boolean {
  const isSelf = ({ link }: PlacedLink): boolean =>
    link.relKey === 'self' && link.definition.href === definition.href
  return siblings.some(isSelf)
}

const unionOfAny = (types: readonly Type[]): Type | undefined =>
  types.length === 0 ? undefined : union(types)

function present(members: Readonly<Record<string, Type | undefined>>): Property[] {
  return Object.entries(members).flatMap(([name, type]) => (type === undefined ? [] : [{ name, type }]))
}
