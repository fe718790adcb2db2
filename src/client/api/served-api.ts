import type { Issue } from '../../errors.js'
import { essenceOf, isJsonMediaType } from '../../http/media-type.js'
import type { HttpResponse } from '../../http/messages.js'
import type { JsonObject } from '../../json/value.js'
import type { AnswerLink, Exchange } from '../../links/answers.js'
import { LinkContext } from '../../links/link-context.js'
import type { LinkDescription } from '../../links/link-description.js'
import type { LinkSchema } from '../../links/link-schema.js'
import type { LinkSource } from '../../links/link-source.js'
import { ApiDocument } from '../../model/api-document.js'
import type { Match } from '../../model/match.js'
import { contentFor } from '../../model/operation.js'
import { shapeOf } from '../../model/shape.js'
import { redactUrl } from '../../redact.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { Excuse } from '../../validator/evaluate/faults.js'
import type { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { AnswerLinks } from './answer-links.js'
import { type ApiPlace, ApiRoots } from './api-roots.js'

/** What the caller sent, for the links that refer to that. */
export interface SentRequest {
  readonly headers?: JsonObject | undefined
  readonly body?: unknown
}

/** What an API says of one response. */
export interface ApiVerdict {
  readonly isMatched: boolean
  readonly schema: LinkSchema | undefined
  /** Why the API has no schema for it. */
  readonly gap: Issue | undefined
  readonly problems: readonly Issue[]
  /** The operation may answer with something other than JSON. */
  readonly mayBeAnything: boolean
  /** Replaces the root that the schema's own links name. */
  readonly root: string | undefined
  /** What is `writeOnly` is not demanded of a response. */
  excuseFor(node: SchemaNode, data: unknown): Excuse
  linksOf(root: InstanceLocation, url: string, node: SchemaNode | undefined): ApiLinks | undefined
}

export interface ApiLinks {
  readonly stated: LinkSource
  readonly inferred: LinkSource
}

interface RootedMatch {
  readonly match: Match
  readonly root: string
}

/** An API's document, at the place where a client finds it. */
export class ServedApi {
  readonly roots: ApiRoots

  private constructor(
    readonly entry: SchemaNode,
    readonly document: ApiDocument,
    place: ApiPlace,
  ) {
    this.roots = new ApiRoots(document, place)
  }

  static async open(entry: SchemaNode, place: ApiPlace): Promise<ServedApi> {
    return new ServedApi(entry, await ApiDocument.of(entry), place)
  }

  /** The operations that a request can be for, the likeliest first. */
  find(method: string, url: string, givenAt: string | undefined): RootedMatch[] {
    const { api } = this.document
    for (const root of this.roots.of(url, givenAt)) {
      const matches = api.matchAll(method, api.root + url.slice(root.length))
      if (matches.length > 0) return matches.map((match) => ({ match, root }))
    }
    return []
  }

  judge(response: HttpResponse, givenAt: string | undefined, sent: SentRequest | undefined): ApiVerdict {
    const { method, url, status, headers } = response
    const matches = this.find(method, url, givenAt)
    const answerOf = (each: RootedMatch | undefined) => each?.match.endpoint.operation.answerFor(status)
    const found = matches.find((each) => answerOf(each)?.contents.length) ?? matches[0]
    const answer = answerOf(found)
    const { contents = [] } = answer ?? {}
    // Servers often send JSON under another type, and it is read all the same.
    const content = contentFor(contents, headers['content-type']) ?? contentFor(contents, undefined)
    const link = found?.match.endpoint.operation.link
    const why =
      link === undefined
        ? 'matches no operation of the API'
        : answer === undefined
          ? `has the status ${status}, which its operation does not list`
          : 'has no schema in the API'
    const schemaLocation = link?.definedIn?.location.fullUri ?? this.entry.location.uri
    return {
      isMatched: found !== undefined,
      schema: content?.schema,
      gap: content?.schema
        ? undefined
        : {
            instanceLocation: '',
            schemaLocation,
            keyword: 'api',
            message: `${method} ${redactUrl(url)} ${why}`,
          },
      problems: link ? (link.contract?.problems ?? []) : this.document.problems,
      mayBeAnything:
        content !== undefined &&
        link?.contract !== undefined &&
        !isJsonMediaType(essenceOf(content.mediaType)),
      root: link?.apiRoot === undefined ? undefined : found?.root,
      excuseFor: (node, data) => shapeOf(node).excusing('writeOnly', data),
      linksOf: (root, represented, node) => {
        if (found === undefined) return undefined
        let exchange: Exchange | undefined
        const context = {
          root,
          exchange: () => (exchange ??= toExchange(found.match, response, sent)),
          contextOf: (each: AnswerLink<LinkDescription>) =>
            new LinkContext(represented, this.#rootFor(each, found)),
        }
        const inferred = () => this.document.inferredFor(found.match.endpoint, node && shapeOf(node))
        return {
          stated: new AnswerLinks(() => answer?.links ?? [], context),
          inferred: new AnswerLinks(inferred, context),
        }
      },
    }
  }

  /** A link stays on the server that answered, unless that is one of the document's and the link names another. */
  #rootFor({ description, root: named }: AnswerLink<LinkDescription>, { match, root }: RootedMatch): string {
    const [own, others] = [match.endpoint.operation.link, description].map(
      ({ contract }) => contract?.servers ?? [],
    )
    const server = this.roots.isReplaced ? undefined : own?.find(({ pattern }) => pattern.test(root))
    if (server === undefined) return root
    return named ?? (others?.includes(server) ? root : (description.apiRoot ?? root))
  }
}

function toExchange(match: Match, response: HttpResponse, sent: SentRequest | undefined): Exchange {
  const { url, method, status, headers: responseHeaders } = response
  const { input, pathValues } = match
  return {
    url,
    method,
    status,
    responseHeaders,
    input,
    pathValues,
    requestHeaders: sent?.headers,
    requestBody: sent?.body,
  }
}
