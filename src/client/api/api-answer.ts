import type { Issue } from '../../errors.js'
import { essenceOf, isJsonMediaType } from '../../http/media-type.js'
import type { HttpResponse } from '../../http/messages.js'
import type { JsonObject } from '../../json/value.js'
import type { Answer, AnswerLink, Exchange, MediaContent } from '../../links/answers.js'
import type { LinkContext } from '../../links/link-context.js'
import type { LinkDescription } from '../../links/link-description.js'
import type { LinkSchema } from '../../links/link-schema.js'
import type { ApiDocument } from '../../model/api-document.js'
import { excusing } from '../../model/excusing.js'
import type { Match } from '../../model/match.js'
import { contentFor } from '../../model/operation.js'
import { shapeOf } from '../../model/shape.js'
import { redactUrl } from '../../redact.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { Excuse } from '../../validator/evaluate/faults.js'
import type { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { AnswerLinks, type LinkedAnswer } from './answer-links.js'
import type { ApiRoots } from './api-roots.js'

/** What the caller sent, for the links that refer to that. */
export interface SentRequest {
  readonly headers?: JsonObject | undefined
  readonly body?: unknown
}

/** An operation that a URL is for, and the root that it is below there. */
export interface RootedMatch {
  readonly match: Match
  readonly root: string
}

/** What an API says of one response. */
export class ApiAnswer implements LinkedAnswer {
  readonly #link: LinkDescription | undefined
  readonly #answer: Answer<LinkDescription> | undefined
  readonly #content: MediaContent | undefined

  constructor(
    readonly document: ApiDocument,
    readonly roots: ApiRoots,
    readonly found: RootedMatch | undefined,
    readonly response: HttpResponse,
    readonly sent: SentRequest,
  ) {
    const { operation } = found?.match.endpoint ?? {}
    this.#link = operation?.link
    this.#answer = operation?.answerFor(response.status)
    const { contents = [] } = this.#answer ?? {}
    // Servers often send JSON under another type, and it is read all the same.
    this.#content = contentFor(contents, response.headers['content-type']) ?? contentFor(contents, undefined)
  }

  get schema(): LinkSchema | undefined {
    return this.#content?.schema
  }

  /** Whether the operation lists this answer as something other than JSON. */
  get mayBeAnything(): boolean {
    const type = this.#link?.contract && this.#content?.mediaType
    return type !== undefined && !isJsonMediaType(essenceOf(type))
  }

  /** Replaces the root that the links of the API's own schemas name. */
  get root(): string | undefined {
    return this.#link?.apiRoot === undefined ? undefined : this.found?.root
  }

  /** What the API leaves unchecked or unread. `hasSchema` says whether anything else describes the body. */
  warnings(hasBody: boolean, hasSchema: boolean): readonly Issue[] {
    const problems = this.#link ? (this.#link.contract?.problems ?? []) : this.document.problems
    const undescribed = this.#whatIsUndescribed(hasBody, hasSchema)
    if (undescribed === undefined) return problems
    const { method, url } = this.response
    const message = `${method} ${redactUrl(url)} ${undescribed}${hasBody && !hasSchema ? ', so it was not checked' : ''}`
    const schemaLocation = (this.#link?.definedIn ?? this.document.entry).location?.uri ?? ''
    return [{ instanceLocation: '', schemaLocation, keyword: 'api', message }, ...problems]
  }

  /** What is `writeOnly` is not demanded of a response. */
  excuseFor(node: SchemaNode, data: unknown): Excuse {
    return excusing('writeOnly', shapeOf(node), data)
  }

  linksOf(root: InstanceLocation, context: LinkContext, node: SchemaNode | undefined): AnswerLinks {
    return new AnswerLinks(this, root, context, node)
  }

  get statedLinks(): readonly AnswerLink<LinkDescription>[] {
    return this.#answer?.links ?? []
  }

  inferredLinks(node: SchemaNode | undefined): readonly AnswerLink<LinkDescription>[] {
    return this.found ? this.document.inferredFor(this.found.match.endpoint, node && shapeOf(node)) : []
  }

  rootOf({ description, root: named }: AnswerLink<LinkDescription>): string | undefined {
    return this.found && this.#link && this.roots.after(this.#link, this.found.root, description, named)
  }

  get exchange(): Exchange {
    const { url, method, status, headers: responseHeaders } = this.response
    const { headers: requestHeaders, body: requestBody } = this.sent
    return {
      url,
      method,
      status,
      responseHeaders,
      requestHeaders,
      requestBody,
      parameters: this.found?.match,
    }
  }

  #whatIsUndescribed(hasBody: boolean, hasSchema: boolean): string | undefined {
    const { status, method } = this.response
    if (this.found === undefined) return 'matches no operation of the API'
    if (this.#answer === undefined) return `has the status ${status}, which its operation does not list`
    if (hasBody) return hasSchema || this.schema ? undefined : 'has no schema in the API'
    const mayLackOne = this.mayBeAnything || method === 'HEAD' || status === 204
    return this.schema && !mayLackOne ? 'has no JSON body, though the API describes one' : undefined
  }
}
