import type { HttpResponse } from '../../http/messages.js'
import { ApiDocument } from '../../model/api-document.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { ApiAnswer, type RootedMatch, type SentRequest } from './api-answer.js'
import { type ApiPlace, ApiRoots } from './api-roots.js'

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

  /** The operations that a request can be for, the likeliest first. See `ApiRoots.of` for `givenAt`. */
  find(method: string, url: string, givenAt: string | undefined): RootedMatch[] {
    const { api } = this.document
    for (const root of this.roots.of(url, givenAt)) {
      const matches = api.matchAll(method, root === api.root ? url : api.root + url.slice(root.length))
      if (matches.length > 0) return matches.map((match) => ({ match, root }))
    }
    return []
  }

  answerOf(response: HttpResponse, givenAt: string | undefined, sent: SentRequest): ApiAnswer {
    const matches = this.find(response.method, response.url, givenAt)
    const hasBody = ({ match }: RootedMatch): unknown =>
      match.endpoint.operation.answerFor(response.status)?.contents[0]
    const found = (matches.length > 1 && matches.find(hasBody)) || matches[0]
    return new ApiAnswer(this.document, this.roots, found, response, sent)
  }
}
