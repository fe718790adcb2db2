import { parseMediaType } from '../http/media-type.js'
import { type LinkDescription, methodOf } from '../links/link-description.js'
import type { LinkSchema } from '../links/link-schema.js'
import { Operation } from '../model/operation.js'
import { type Shape, shapeOfLinkSchema } from '../model/shape.js'
import { textOf } from './annotations.js'
import type { DataContext } from './data-context.js'
import type { DataTypes } from './data-types.js'
import { InputTypes } from './input-types.js'
import type { JoinedTypes } from './joined-types.js'
import { type Names, resourceName } from './names.js'
import { type PlacedLink, PlacedLinks } from './placed-links.js'
import { MultipartTypes, RequestTypes } from './request-types.js'
import { literal, NEVER, named, objectOf, type Property, type Type, UNKNOWN, union } from './syntax.js'

const TRUE = named('true')

/** Writes the descriptions that `Ref` and `Resource` interpret, in client/typing. */
export class ResourceTypes {
  readonly #names: Names
  readonly #links: PlacedLinks
  readonly #inputs: InputTypes
  readonly #requests: RequestTypes
  readonly #multipart: MultipartTypes

  constructor(
    context: DataContext,
    readonly data: DataTypes,
    readonly joined: JoinedTypes,
  ) {
    this.#names = context.names
    this.#links = new PlacedLinks(context.schemas)
    this.#inputs = new InputTypes(context.schemas, data)
    this.#requests = new RequestTypes(context, data)
    this.#multipart = new MultipartTypes(context, this.#requests)
  }

  written(shape: Shape): Type {
    const links = this.#links.ownedBy(shape)
    const items = this.#links.itemsOf(shape)
    const parts = this.#partsOf(shape)
    const listed = [...parts].flatMap(([name, type]) => (name === undefined ? [] : [{ name, type }]))
    return objectOf(
      present({
        data: this.data.of(shape),
        joined: this.joined.differs(shape) ? this.joined.of(shape) : undefined,
        links: unionOfAny(links.map((link) => this.#link(link, shape, links))),
        parts: listed.length === 0 ? undefined : objectOf(listed),
        otherParts: parts.get(undefined),
        item: unionOfAny(items.links.map(({ link }) => this.#target(link.targetSchema) ?? UNKNOWN)),
        elements: unionOfAny(items.elements.map(literal)),
      }),
    )
  }

  #resource(shape: Shape | undefined): Type | undefined {
    const declared = shape && this.#names.declaredFor(shape)
    const name = declared && this.#names.declared.get(declared)
    return name === undefined ? undefined : named(resourceName(name))
  }

  #target(schema: LinkSchema | undefined): Type | undefined {
    return this.#resource(shapeOfLinkSchema(schema))
  }

  /** Only the members that have links in them; the data's own type tells the rest. */
  #partsOf({ members }: Shape): Map<string | undefined, Type> {
    const parts = new Map<string | undefined, Type>()
    for (const { key, shape } of members) {
      const part = this.#names.linked.has(shape) ? this.#resource(shape) : undefined
      if (part !== undefined) parts.set(key, union([parts.get(key) ?? NEVER, part]))
    }
    if (!parts.has(undefined)) return parts
    // A listed member without links must not fall back to `otherParts`.
    for (const { key } of members) if (!parts.has(key)) parts.set(key, NEVER)
    return parts
  }

  #link(placed: PlacedLink, owner: Shape, siblings: readonly PlacedLink[]): Type {
    const { link, path } = placed
    const { rel, title, allow } = link
    const method = methodOf(link)
    const isWrite = method !== 'GET'
    const write = new Operation(link, isWrite ? method : 'POST')
    const body = this.#body(write)
    const describesWrite = isWrite || body !== undefined
    const isOwn =
      path.length === 0 && owner.conjuncts.some(({ ownLinks }) => ownLinks.descriptions.includes(link))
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
      readOnly: link.method === 'GET' ? TRUE : undefined,
      toItself: describesWrite && leadsToItself(link, siblings) ? TRUE : undefined,
      target: isWrite && write.describesAnswer ? undefined : this.#target(link.targetSchema),
      body,
      answer: describesWrite ? this.#target(write.answerSchema) : undefined,
    })
    return objectOf(first ? [{ ...first, doc: description ? [description] : [] }, ...rest] : [])
  }

  #body(write: Operation): Type | undefined {
    const shape = shapeOfLinkSchema(write.bodySchema)
    const isMultipart = parseMediaType(write.bodyTypeFor({}) ?? '').essence === 'multipart/form-data'
    return shape && (isMultipart ? this.#multipart : this.#requests).of(shape)
  }
}

/** Whether a link has the address of the resource itself, and so describes the resource's own writes. */
function leadsToItself({ definition }: LinkDescription, siblings: readonly PlacedLink[]): boolean {
  return siblings.some(({ link }) => link.relKey === 'self' && link.definition.href === definition.href)
}

const unionOfAny = (types: readonly Type[]): Type | undefined =>
  types.length === 0 ? undefined : union(types)

function present(members: Readonly<Record<string, Type | undefined>>): Property[] {
  return Object.entries(members).flatMap(([name, type]) => (type === undefined ? [] : [{ name, type }]))
}
