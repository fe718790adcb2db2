import { parseMediaType } from '../http/media-type.js'
import { type LinkDescription, methodOf } from '../links/link-description.js'
import type { ApiDocument } from '../model/api-document.js'
import { Operation } from '../model/operation.js'
import { type Shape, shapeOf, shapeOfLinkSchema } from '../model/shape.js'
import { textOf } from './annotations.js'
import type { DataContext } from './data-context.js'
import type { DataTypes } from './data-types.js'
import { InputTypes } from './input-types.js'
import type { JoinedTypes } from './joined-types.js'
import { embedded, type Occurrence, Occurrences } from './occurrences.js'
import { type PlacedLink, PlacedLinks } from './placed-links.js'
import { bodySchemasOf } from './reach.js'
import { MultipartTypes, RequestTypes } from './request-types.js'
import {
  declaration,
  literal,
  NEVER,
  named,
  objectOf,
  type Property,
  type Type,
  UNKNOWN,
  union,
} from './syntax.js'
import { resourceName } from './unique-names.js'
import { UrlOperations } from './url-operations.js'

const TRUE = named('true')
/** No selector matches it. It makes the descriptions of one schema assignable to each other, whatever links are inferred for each. */
const ANY_INFERRED = objectOf([{ name: 'inferred', type: TRUE }])
const INFERRED = 'Inferred: only a client that has the document as its `api` finds this link.'

/** Writes the descriptions that `Ref` and `Resource` interpret, in client/typing. */
export class ResourceTypes {
  readonly #context: DataContext
  readonly #occurrences: Occurrences
  /** The descriptions that are not named for a schema, by the keys of their occurrences. */
  readonly #ownNames = new Map<string, string>()
  readonly #links: PlacedLinks
  readonly #inputs: InputTypes
  readonly #requests: RequestTypes
  readonly #multipart: MultipartTypes
  /** Only for exact types. */
  readonly #urls: UrlOperations | undefined

  constructor(
    context: DataContext,
    readonly data: DataTypes,
    readonly joined: JoinedTypes,
    api: ApiDocument | undefined,
  ) {
    this.#context = context
    this.#links = new PlacedLinks(context.schemas)
    this.#occurrences = new Occurrences(api, context.names, this.#links)
    this.#inputs = new InputTypes(context.schemas, data)
    this.#requests = new RequestTypes(context, data)
    this.#multipart = new MultipartTypes(context, this.#requests)
    this.#urls = context.isExact ? new UrlOperations(api) : undefined
  }

  /** The description that is named for a schema. */
  written(shape: Shape): Type {
    return this.#written({ ...this.#occurrences.usual(shape), shape })
  }

  #written(occurrence: Occurrence): Type {
    const { shape = shapeOf(), hasNoBody } = occurrence
    const ofApi = occurrence.links.map((filled) => ({
      link: { ...filled.description, presets: filled.values },
      holder: shape,
      path: [],
      arrays: 0,
      filled,
    }))
    const links = [...this.#links.ownedBy(shape), ...ofApi]
    const isOpen = !this.#context.schemas.isWholeApi && this.#occurrences.hasLinksSomewhere(shape)
    const described = links.map((link) => this.#link(link, shape, links))
    const [self, otherSelf] = links.filter(({ link }) => link.relKey === 'self' && methodOf(link) === 'GET')
    const items = this.#links.itemsOf(shape)
    const parts = this.#partsOf(shape, occurrence)
    const listed = [...parts].flatMap(([name, type]) => (name === undefined ? [] : [{ name, type }]))
    return objectOf(
      present({
        exact: this.#context.isExact ? TRUE : undefined,
        data: hasNoBody ? named('undefined') : this.data.of(shape),
        joined: this.joined.differs(shape) ? this.joined.of(shape) : undefined,
        request: !hasNoBody && this.#requests.differs(shape) ? this.#requests.of(shape) : undefined,
        links: unionOfAny(isOpen ? [...described, ANY_INFERRED] : described),
        ...(self && !otherSelf && this.#atUrlOf(self.link, this.#urls?.refusedAt(self.link))),
        parts: listed.length === 0 ? undefined : objectOf(listed),
        otherParts: parts.get(undefined),
        item: unionOfAny(items.links.map(({ link }) => this.#answer(new Operation(link)) ?? UNKNOWN)),
        elements: hasNoBody ? NEVER : unionOfAny(items.elements.map(literal)),
      }),
    )
  }

  /** The description that is named for the schema, if that has the same links here. Otherwise one of its own. */
  #resource(occurrence: Occurrence): Type {
    const { shape, links, parts, origin } = occurrence
    const { names, onDemand } = this.#context
    const declared = shape && names.declaredFor(shape)
    const ofSchema = declared && names.declared.get(declared)
    const key = this.#occurrences.keyOf(occurrence)
    if (ofSchema && key === this.#occurrences.keyOf(this.#occurrences.usual(declared)))
      return named(resourceName(ofSchema))
    const whole = { ...occurrence, shape: declared ?? shape }
    if (links.length === 0 && !(declared && names.linked.has(declared))) return this.#written(whole)
    const name =
      this.#ownNames.get(key) ??
      (origin && links.length + parts.size > 0
        ? resourceName(names.reserve(origin.link, origin.role))
        : `${ofSchema}_Bare`)
    this.#ownNames.set(key, name)
    if (!onDemand.has(name)) onDemand.set(name, () => declaration(name, this.#written(whole)))
    return named(name)
  }

  #answer(operation: Operation): Type | undefined {
    return unionOfAny(this.#occurrences.answersTo(operation).map((answer) => this.#resource(answer)))
  }

  /** Only the members that have links in them; the data's own type tells the rest. */
  #partsOf({ members }: Shape, occurrence: Occurrence): Map<string | undefined, Type> {
    const parts = new Map<string | undefined, Type>()
    for (const { key, shape } of members) {
      const [, ofApi] = [...occurrence.parts].find(([each]) => each.key === key && each.shape === shape) ?? []
      const part = ofApi ?? (this.#context.names.linked.has(shape) ? embedded(shape) : undefined)
      if (part !== undefined) parts.set(key, union([parts.get(key) ?? NEVER, this.#resource(part)]))
    }
    if (!parts.has(undefined)) return parts
    // A listed member without links must not fall back to `otherParts`.
    for (const { key } of members) if (!parts.has(key)) parts.set(key, NEVER)
    return parts
  }

  #link(placed: PlacedLink, owner: Shape, siblings: readonly PlacedLink[]): Type {
    const { link, path, filled } = placed
    const { rel, relKey, title, allow, contract } = link
    const isInferred = link.source === 'inferred'
    const method = methodOf(link)
    const isWrite = method !== 'GET'
    const write = new Operation(link, isWrite ? method : 'POST')
    const sent = this.#body(write)
    // An argument that may be `void` may be left out.
    const body = sent && (contract?.needsBody === false || filled?.body) ? union([sent, named('void')]) : sent
    const describesWrite = isWrite || body !== undefined
    const isOwn =
      path.length === 0 && owner.conjuncts.some(({ ownLinks }) => ownLinks.descriptions.includes(link))
    const input = this.#inputs.of(placed, { hasInstance: true })
    const schemaInput = isOwn ? this.#inputs.of(placed, { hasInstance: false }) : input
    const description = isInferred ? INFERRED : textOf(link.definition, 'description')
    const [first, ...rest] = present({
      rel: rel === undefined ? undefined : literal(rel),
      aliases: unionOfAny((link.aliases ?? []).filter((alias) => alias !== relKey).map(literal)),
      inferred: isInferred ? TRUE : undefined,
      title: title === undefined ? undefined : literal(title),
      method: literal(method),
      allow: allow && union(allow.map(literal)),
      input,
      schemaInput: schemaInput?.text === input?.text ? undefined : schemaInput,
      needsInstance: isOwn ? undefined : TRUE,
      readOnly: link.method === 'GET' ? TRUE : undefined,
      toItself: describesWrite && leadsToItself(link, siblings) ? TRUE : undefined,
      target: isWrite && write.describesAnswer ? undefined : this.#answer(new Operation(link, 'GET')),
      body,
      answer: describesWrite ? this.#answer(write) : undefined,
      ...this.#atUrlOf(link, this.#urls?.refusedBy(link)),
    })
    return objectOf(first ? [{ ...first, doc: description ? [description] : [] }, ...rest] : [])
  }

  /** What exact types say about a link's URL: the methods that it `refuses`, and the other writes to it. */
  #atUrlOf(link: LinkDescription, refuses: readonly string[] = []): OptionalMembers {
    const writes = (this.#urls?.otherWrites(link) ?? []).filter(({ method }) => !refuses.includes(method))
    const describe = (write: Operation): Type =>
      objectOf(
        present({ method: literal(write.method), body: this.#body(write), answer: this.#answer(write) }),
      )
    return { refuses: unionOfAny(refuses.map(literal)), writes: unionOfAny(writes.map(describe)) }
  }

  #body(write: Operation): Type | undefined {
    const shapes = bodySchemasOf(write).flatMap((schema) => shapeOfLinkSchema(schema) ?? [])
    const isMultipart = parseMediaType(write.bodyTypeFor({}) ?? '').essence === 'multipart/form-data'
    return unionOfAny(shapes.map((shape) => (isMultipart ? this.#multipart : this.#requests).of(shape)))
  }
}

/** Whether a link has the address of the resource itself, and so describes the resource's own writes. */
function leadsToItself(own: LinkDescription, siblings: readonly PlacedLink[]): boolean {
  if (own.source !== 'schema') return own.contract !== undefined && own.relKey === 'self'
  return siblings.some(
    ({ link, filled }) => !filled && link.relKey === 'self' && link.definition.href === own.definition.href,
  )
}

const unionOfAny = (types: readonly Type[]): Type | undefined =>
  types.length === 0 ? undefined : union(types)

type OptionalMembers = Readonly<Record<string, Type | undefined>>

function present(members: OptionalMembers): Property[] {
  return Object.entries(members).flatMap(([name, type]) => (type === undefined ? [] : [{ name, type }]))
}
