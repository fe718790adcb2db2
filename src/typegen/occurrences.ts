import { groupBy } from '../json/group-by.js'
import type { AnswerLink } from '../links/answers.js'
import type { LinkDescription } from '../links/link-description.js'
import { hasRel } from '../links/link-source.js'
import { ApiDocument } from '../model/api-document.js'
import type { Endpoint } from '../model/endpoint.js'
import { contentFor, type Operation } from '../model/operation.js'
import { type MemberShape, type Shape, shapeOfLinkSchema } from '../model/shape.js'
import { unlessSchemaError } from '../validator/unless-schema-error.js'
import type { Names } from './names.js'
import type { PlacedLinks } from './placed-links.js'
import { answerRole, type CompiledSchema } from './reach.js'

type ApiLink = AnswerLink<LinkDescription>

/** A schema as the body of an answer, or as a part of one, with the links that the API gives it there. */
export interface Occurrence {
  /** Undefined if the data may be anything. */
  readonly shape: Shape | undefined
  readonly hasNoBody?: boolean
  readonly links: readonly ApiLink[]
  /** The members that have such links, in or on them. */
  readonly parts: ReadonlyMap<MemberShape, Occurrence>
  /** The operation that answers with it, and what it is of that answer. */
  readonly origin?: { readonly link: LinkDescription; readonly role: string }
}

/** A schema where the API gives it no links, as it gives none to a user who is embedded in a repository. */
export const embedded = (shape: Shape | undefined): Occurrence => ({ shape, links: [], parts: new Map() })

/** Undefined for a schema that is too broken to be a client's `api`. Its defects are reported where they are met. */
export function apiOf(root: CompiledSchema): Promise<ApiDocument | undefined> {
  return ApiDocument.of(root).catch(unlessSchemaError)
}

/** Finds where the schemas of an API occur in its answers. */
export class Occurrences {
  readonly #answers = new Map<Endpoint, readonly Occurrence[]>()
  readonly #endpoints: ReadonlyMap<unknown, readonly Endpoint[]>
  readonly #usual = new Map<Shape, Occurrence>()
  readonly #linked = new Set<Shape>()
  readonly #numbers = new Map<unknown, number>()

  constructor(
    document: ApiDocument | undefined,
    readonly names: Names,
    readonly placed: PlacedLinks,
  ) {
    const endpoints = document?.api.endpoints ?? []
    this.#endpoints = groupBy(endpoints, ({ operation }) => operation.link.definedIn)
    for (const endpoint of endpoints.toSorted((first, second) => rankOf(first) - rankOf(second))) {
      if (document) this.#answers.set(endpoint, this.#answersAt(endpoint, document))
    }
    const all = [...this.#answers.values()].flat()
    for (const occurrence of all) {
      if (occurrence.shape === undefined) continue
      const declared = this.#declaredFor(occurrence.shape)
      if (!this.#usual.has(declared)) this.#usual.set(declared, occurrence)
      if (occurrence.links.length > 0) this.#linked.add(declared)
      all.push(...occurrence.parts.values())
    }
  }

  /** What the description that is named for a schema is about: an instance at its own URL, if it has one. */
  usual(shape: Shape): Occurrence {
    return this.#usual.get(this.#declaredFor(shape)) ?? embedded(shape)
  }

  /** The successful answers to an operation; none if nothing describes them. */
  answersTo({ link, method, answerSchema }: Operation): readonly Occurrence[] {
    const endpoints = this.#endpoints.get(link.definedIn) ?? []
    const answers = endpoints.flatMap((each) =>
      each.operation.method === method ? (this.#answers.get(each) ?? []) : [],
    )
    if (link.contract !== undefined) return answers
    const shape = shapeOfLinkSchema(answerSchema)
    const [only, other] = answers
    return shape === undefined ? [] : [only && !other ? only : this.usual(shape)]
  }

  /** Whether the API gives links to some occurrence of a schema. */
  hasLinksSomewhere(shape: Shape): boolean {
    return this.#linked.has(this.#declaredFor(shape))
  }

  /** Occurrences with the same key have the same description. */
  keyOf({ shape, hasNoBody, links, parts }: Occurrence): string {
    return JSON.stringify([
      this.#numberOf(hasNoBody || (shape && this.#declaredFor(shape))),
      links.map((link) => this.#keyOfLink(link)).sort(),
      [...parts].map(([{ key }, part]) => [key, this.keyOf(part)]),
    ])
  }

  #declaredFor(shape: Shape): Shape {
    return this.names.declaredFor(shape) ?? shape
  }

  #keyOfLink({ description: { definedIn, rel, method, allow, source }, values, body }: ApiLink): string {
    return [this.#numberOf(definedIn), rel, method, allow, source, ...values.keys(), body && 'body'].join()
  }

  #numberOf(thing: unknown): number {
    const number = this.#numbers.get(thing) ?? this.#numbers.size
    this.#numbers.set(thing, number)
    return number
  }

  #answersAt(endpoint: Endpoint, document: ApiDocument): Occurrence[] {
    const { link, successes } = endpoint.operation
    const hasContent = successes.some(({ contents }) => contents.length > 0)
    return successes.map(({ status, contents, links }, index) => {
      const shape = shapeOfLinkSchema(contentFor(contents, undefined)?.schema)
      const all = [...links, ...document.inferredFor(endpoint, shape)]
      // A document that describes no body for a 200 has more often left it out than meant that there is none.
      const hasNoBody = contents.length === 0 && (hasContent || status === '204' || status === '205')
      return { ...this.#occurrence(shape, all, { link, role: answerRole(status, index) }), hasNoBody }
    })
  }

  /** The `elementsAt` of the links start at this value. */
  #occurrence(shape: Shape | undefined, all: readonly ApiLink[], origin: Origin): Occurrence {
    const parts = new Map<MemberShape, Occurrence>()
    for (const member of all.some(({ elementsAt }) => elementsAt) ? (shape?.members ?? []) : []) {
      const inside = all.flatMap((link) => linkInside(member, link) ?? [])
      const part = inside.length > 0 && this.#occurrence(member.shape, inside, { ...origin, role: 'Item' })
      if (part && part.links.length + part.parts.size > 0) parts.set(member, part)
    }
    const own = all.filter(({ elementsAt }) => elementsAt === undefined)
    const stated = [
      ...(shape ? this.placed.ownedBy(shape) : []).map(({ link }) => link),
      ...own.map(({ description }) => description).filter(({ source }) => source !== 'inferred'),
    ]
    const isFree = (relKey: string): boolean => !stated.some((link) => hasRel(link, relKey))
    const links = own.flatMap((link) => {
      const { source, relKey, aliases } = link.description
      if (source !== 'inferred') return link
      const description = { ...link.description, aliases: aliases?.filter(isFree) ?? [] }
      return isFree(relKey) ? { ...link, description } : []
    })
    return { shape, links, parts, origin }
  }
}

type Origin = NonNullable<Occurrence['origin']>

/** A link of elements as a member sees it, if that is an element or is on the way to them. */
function linkInside({ key, inArray }: MemberShape, link: ApiLink): ApiLink | undefined {
  if (link.elementsAt === undefined) return undefined
  const [first, ...rest] = link.elementsAt
  if (first === undefined) return inArray ? { ...link, elementsAt: undefined } : undefined
  return !inArray && key === first ? { ...link, elementsAt: rest } : undefined
}

/** First comes a GET of one thing by its key, at the shortest path. */
function rankOf({ operation, path, pathVariables }: Endpoint): number {
  const demerits = [operation.method !== 'GET', !operation.readsOwner, !/\{\}[^/]*$/.test(path)]
  return demerits.reduce((rank, demerit) => rank * 2 + Number(demerit), 0) * 100 + pathVariables.length
}
