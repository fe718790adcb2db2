import { essenceOf, isJsonMediaType } from '../http/media-type.js'
import { asArray, isArray, isString, member } from '../json/value.js'
import type { Answer, MediaContent } from '../links/answers.js'
import { isPaging, type LinkDescription, methodOf } from '../links/link-description.js'
import { LinkSchema } from '../links/link-schema.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'

export const JSON_PATCH = 'application/json-patch+json'
export const MERGE_PATCH = 'application/merge-patch+json'

/** What a link that names no method is used with, beside GET. */
const METHODS_BY_REL: ReadonlyMap<string, readonly string[]> = new Map([
  ['create', ['POST']],
  ['edit', ['PUT', 'PATCH', 'DELETE']],
  ['update', ['PUT', 'PATCH']],
  ['delete', ['DELETE']],
  ['destroy', ['DELETE']],
])

/** One link with one method: what it takes and what it answers, in the same words for every dialect. */
export class Operation {
  constructor(
    readonly link: LinkDescription,
    readonly method: string = methodOf(link),
  ) {}

  /** One for each method that a link names, allows or implies. */
  static allOf(link: LinkDescription): Operation[] {
    const { method, allow, relKey, bodySchema, inputSchema } = link
    const submits = bodySchema !== undefined && bodySchema !== inputSchema
    const implied = ['GET', ...(submits ? ['POST'] : []), ...(METHODS_BY_REL.get(relKey) ?? [])]
    const methods = method ?? allow?.filter((each) => each !== 'HEAD' && each !== 'OPTIONS') ?? implied
    return [...new Set(asArray(methods))].map((each) => new Operation(link, each))
  }

  /** Whether the link's body schema and body type are about this method. */
  get isOwnWrite(): boolean {
    const { link, method } = this
    return method !== 'GET' && (method === methodOf(link) || (link.method === undefined && method === 'POST'))
  }

  /** Describes the variables and the query. For a write, an early draft's `schema` is about the body instead. */
  get inputSchema(): LinkSchema | undefined {
    const { inputSchema, bodySchema } = this.link
    return this.method !== 'GET' && inputSchema === bodySchema ? undefined : inputSchema
  }

  /** The schema that the link has for the body of this write. */
  get submissionSchema(): LinkSchema | undefined {
    return this.isOwnWrite ? this.link.bodySchema : undefined
  }

  /** Describes the body. A PUT without a schema of its own takes what a GET gives. */
  get bodySchema(): LinkSchema | undefined {
    const replacesTarget = this.method === 'PUT' && !this.describesAnswer
    return this.submissionSchema ?? (replacesTarget ? this.link.targetSchema : undefined)
  }

  /** Whether `targetSchema` is about the answer. From draft-06 on it is only about what a GET gives. */
  get describesAnswer(): boolean {
    return this.method === 'GET' || (this.link.dialect.targetIsAnswer && this.isOwnWrite)
  }

  /** Describes a successful answer. */
  get answerSchema(): LinkSchema | undefined {
    return this.describesAnswer ? this.link.targetSchema : undefined
  }

  /** `bodySchema` for a body of one media type, where the operation takes several. */
  bodySchemaFor(mediaType: string): LinkSchema | undefined {
    const content = this.isOwnWrite ? contentFor(this.link.contract?.bodies ?? [], mediaType) : undefined
    return content ? content.schema : this.bodySchema
  }

  /** What it is said to answer with a status. A hyper-schema's link has one answer, whose schema is not for a 202. */
  answerFor(status: number): Answer<LinkDescription> | undefined {
    const { contract, definedIn } = this.link
    const code = String(status)
    if (contract !== undefined)
      return contract.answers.find(
        ({ status: listed }) => listed === code || listed === 'default' || listed === `${code[0]}XX`,
      )
    const ofOwner = this.readsOwner && definedIn ? definedIn.owner.lastingMemo(asLinkSchema) : undefined
    const schema = status === 202 ? undefined : (this.answerSchema ?? ofOwner)
    return { status: '2XX', contents: schema ? [{ mediaType: '*/*', schema }] : [], links: [] }
  }

  /** What it is said to answer when it succeeds. That is `default` only where no success is listed. */
  get successes(): readonly Answer<LinkDescription>[] {
    const listed = this.link.contract?.answers.filter(({ status }) => status.startsWith('2')) ?? []
    return listed.length > 0 ? listed : asArray(this.answerFor(200))
  }

  /** Whether it reads the thing that has the link, or another page of it, and so need name no schema. */
  get readsOwner(): boolean {
    return this.method === 'GET' && (this.link.relKey === 'self' || isPaging(this.link))
  }

  /** The media type that the link, or a form as the body, calls for. */
  bodyTypeFor(body: unknown): string | undefined {
    const { link, method } = this
    if (link.bodyType !== undefined && this.isOwnWrite) return this.#listedTypeFor(body) ?? link.bodyType
    const ofTarget =
      method === 'PUT' && /^[^*,]+\/[^*,]+$/.test(link.targetType ?? '') ? link.targetType : undefined
    return typeOfForm(body) ?? ofTarget
  }

  /** What `targetHints` says that a header of the target will hold. */
  hintFor(header: string): string[] {
    return asArray(member(this.link.definition.targetHints, header)).filter(isString)
  }

  /** The listed media type that suits a body: a form's own, JSON Patch for an array in a PATCH, else another JSON type. */
  #listedTypeFor(body: unknown): string | undefined {
    const types = this.link.contract?.bodies.map(({ mediaType }) => mediaType) ?? []
    const wanted = typeOfForm(body) ?? (this.method === 'PATCH' && isArray(body) ? JSON_PATCH : undefined)
    if (wanted !== undefined) return types.find((type) => essenceOf(type) === wanted)
    return types.find(
      (type) => type !== JSON_PATCH && !type.includes('*') && isJsonMediaType(essenceOf(type)),
    )
  }

  /** The media type where nothing names one. A link that names PATCH takes plain JSON, as it would for any method. */
  defaultBodyType(body: unknown): string {
    return defaultBodyType(this.link.method === 'PATCH' ? 'POST' : this.method, body)
  }
}

const asLinkSchema = (node: SchemaNode): LinkSchema => new LinkSchema(node.location, node)

/** The content that is listed for a media type, or else for a range that has it. Any JSON type stands for another. */
export function contentFor(
  contents: readonly MediaContent[],
  mediaType: string | undefined,
): MediaContent | undefined {
  const essence = essenceOf(mediaType)
  const isJson = essence === '' || isJsonMediaType(essence)
  if (isJson && contents.length === 1 && contents[0]?.mediaType === 'application/json') return contents[0]
  const listedAs = (wanted: string): MediaContent | undefined =>
    contents.find((each) => essenceOf(each.mediaType) === wanted)
  return (
    listedAs(essence) ??
    contents.find((each) => isJson && isJsonMediaType(essenceOf(each.mediaType))) ??
    listedAs(essence.replace(/\/.*/s, '/*')) ??
    listedAs('*/*')
  )
}

export function defaultBodyType(method: string, body: unknown): string {
  if (method !== 'PATCH') return 'application/json'
  return isArray(body) ? JSON_PATCH : MERGE_PATCH
}

export function typeOfForm(body: unknown): string | undefined {
  if (body instanceof FormData) return 'multipart/form-data'
  return body instanceof URLSearchParams ? 'application/x-www-form-urlencoded' : undefined
}
