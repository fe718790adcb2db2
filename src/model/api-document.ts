import type { Issue } from '../errors.js'
import { isHttp, originOf, resolveUri } from '../json/uri.js'
import { isArray, member } from '../json/value.js'
import { type AnswerLink, type ApiServer, serverAt } from '../links/answers.js'
import { defaultApiRoot } from '../links/default-api-root.js'
import type { LinkDescription } from '../links/link-description.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import { Api } from './api.js'
import type { Endpoint } from './endpoint.js'
import { EndpointFinder } from './endpoint-finder.js'
import { isWholeApi } from './entry.js'
import { inferLinks } from './inferred-links.js'
import { Once } from './once.js'
import { type Shape, shapeOf } from './shape.js'

/** Stands for the root of an API whose document names none. It is never requested. */
const SOME_ROOT = 'http://api.invalid'

const readingOf = (): Once<ApiDocument> => new Once()

/** All the operations that one document describes, wherever they are served, and how they lead to each other. */
export class ApiDocument {
  readonly #inferred = new Map<Endpoint, Map<Shape | undefined, readonly AnswerLink<LinkDescription>[]>>()
  #problems: readonly Issue[] | undefined

  private constructor(
    readonly entry: Shape,
    readonly api: Api,
  ) {}

  /** `entry` has been through `openEntry`. It is read once. */
  static of(entry: SchemaNode): Promise<ApiDocument> {
    return entry.lastingMemo(readingOf).run(() => ApiDocument.#read(entry))
  }

  static async #read(entry: SchemaNode): Promise<ApiDocument> {
    const resources = await resourcesOf(entry)
    // Most URLs are then below the root as they are.
    const server = serversOf(shapeOf(entry))
      .map(({ url }) => url)
      .find(isHttp)
    const root = (
      (server && resolveUri(server)) ??
      defaultApiRoot(entry.location.document) ??
      originIn(resources) ??
      SOME_ROOT
    ).replace(/\/$/, '')
    const finder = new EndpointFinder(root)
    await finder.visitAll(resources)
    return new ApiDocument(shapeOf(entry), new Api(finder.endpoints, root))
  }

  /** Where the document says that the API is; the first is where it is unless the caller says otherwise. */
  get servers(): ApiServer[] {
    const listed = serversOf(this.entry)
    return listed.length > 0 ? listed : [serverAt(this.api.root === SOME_ROOT ? '' : this.api.root)]
  }

  /** The references that lead nowhere, and may have led to more operations. */
  get problems(): readonly Issue[] {
    const { descriptions, problems } = this.entry.ownLinks
    const isOfOperation = (issue: Issue): boolean =>
      descriptions.some(({ contract }) => contract?.problems.includes(issue))
    this.#problems ??= problems.filter(
      (issue) => issue.keyword === 'unresolved-reference' && !isOfOperation(issue),
    )
    return this.#problems
  }

  /** The links that an answer has by the API's paths alone. `body` is its schema. */
  inferredFor(endpoint: Endpoint, body: Shape | undefined): readonly AnswerLink<LinkDescription>[] {
    const known = this.#inferred.get(endpoint) ?? new Map()
    const links = known.get(body) ?? inferLinks(this.api, endpoint, body)
    this.#inferred.set(endpoint, known.set(body, links))
    return links
  }
}

/** A schema, and the kinds of resource that it has as properties or definitions, as that of a whole API does. */
export async function resourcesOf(entry: SchemaNode): Promise<Shape[]> {
  const { location, compiler, scope } = entry
  const nodes = new Set([
    entry,
    ...[...shapeOf(entry).properties.values()].flatMap(({ nodes }) => nodes[0]?.resolved ?? []),
  ])
  for (const defined of ['definitions', '$defs'].flatMap((keyword) => location.child(keyword).members)) {
    if (isArray(member(defined.value, 'links')) && !isWholeApi(entry))
      nodes.add((await compiler.compileAt(defined, scope)).node)
  }
  return [...nodes].map((node) => shapeOf(node))
}

/** The document's own servers come before those that only some operations have. */
function serversOf({ links }: Shape): ApiServer[] {
  const contracts = links.flatMap(({ contract }) => contract ?? [])
  const usual = contracts.filter(({ hasOwnServers }) => !hasOwnServers)
  return [...new Set([...usual, ...contracts].flatMap(({ servers }) => servers))]
}

/** The origin of the first `base`, or else of the first `self` link, that is absolute. */
function originIn(resources: readonly Shape[]): string | undefined {
  const selves = resources.flatMap(({ links }) => links.filter(({ relKey }) => relKey === 'self'))
  const templates = [...resources.map(({ ownLinks }) => ownLinks.base), ...selves.map(({ href }) => href)]
  const url = templates.map((template) => String(template?.parts[0])).find(isHttp)
  return url && originOf(url)
}
