import { LazyRef } from '../client/lazy-ref.js'
import { type Address, splitPointer, unwind } from '../client/navigation/address.js'
import type { Call } from '../client/navigation/call.js'
import { SchemaLinks } from '../client/navigation/schema-links.js'
import type { Target } from '../client/navigation/target.js'
import type { Trail } from '../client/navigation/trail.js'
import type { GoOptions } from '../client/options.js'
import type { ClientServices } from '../client/services.js'
import { invalidOption, LinkError } from '../errors.js'
import type { Source } from '../http/messages.js'
import { preview } from '../json/preview.js'
import { hasScheme, isHttp } from '../json/uri.js'
import type { AttachedLink } from '../links/attached-link.js'
import { defaultApiRoot } from '../links/default-api-root.js'
import { resourcesOf } from '../model/api-document.js'
import { isWholeApi } from '../model/entry.js'
import { ApiOperations } from './api-operations.js'
import { loadInputSchemas } from './crawl-links.js'

interface StartBase {
  /** A URL on the origin that the crawl stays on. */
  readonly startUrl: string
  /** The schema that the caller gave with it. */
  readonly schema: GoOptions['schema']
  readonly api: Trail['api']
  readonly operations: ApiOperations | undefined
}

/** The links of a schema that need no instance. */
interface EntryLinks {
  readonly startUrl: string
  readonly schemaUri: string
  readonly links: readonly AttachedLink[]
  readonly from: Source | undefined
}

/** Where a crawl begins: at one request, or at the links of a schema. */
export type CrawlStart = StartBase & ({ readonly target: Target } | EntryLinks)

/** Takes the steps of a Ref up to the last, whose request is the crawl's first. */
export async function locateStart(client: ClientServices, given: unknown, call: Call): Promise<CrawlStart> {
  const { whole: address } = splitPointer(addressOf(given))
  const { start } = unwind(address)
  const schema = start.kind === 'resource' ? undefined : start.schema
  const owner = address.kind === 'schema' ? await client.navigator.reach(address, call) : undefined
  if (owner instanceof SchemaLinks) return startAtSchema(client, owner, schema, call)
  const { target } = await client.navigator.locate(address, 'GET', call)
  return startAtUrl(client, target, schema, call)
}

async function startAtSchema(
  client: ClientServices,
  root: SchemaLinks,
  schema: GoOptions['schema'],
  call: Call,
): Promise<CrawlStart> {
  const entry = await entryLinksOf(client, root, client.settings.apiRoot)
  // Any schema that a crawl starts at describes its API, unless the client has a document for that.
  const api = isWholeApi(root.node) || !client.apis.has(undefined) ? root.node : undefined
  const served = await client.apis.get(api, call.signal)
  return { ...entry, schema, api, operations: served && new ApiOperations(served, api && entry.startUrl) }
}

async function startAtUrl(
  client: ClientServices,
  target: Target,
  schema: GoOptions['schema'],
  call: Call,
): Promise<CrawlStart> {
  const startUrl = target.url
  if (!isHttp(startUrl))
    throw invalidOption(`A crawl cannot start at ${startUrl}`, 'Give an http or https URL.')
  const { api } = target.trail
  const served = await client.apis.get(api, call.signal)
  const operations = served && new ApiOperations(served, api && startUrl)
  const base: StartBase = { startUrl, schema, api, operations }
  const root = operations?.rootsOf(startUrl).find((each) => [each, `${each}/`].includes(startUrl))
  if (served === undefined || root === undefined || operations?.operationOf(startUrl) || target.expectation)
    return { ...base, target }
  // Nothing is described at the root of this API, so its operations are the way in.
  return { ...(await entryLinksOf(client, new SchemaLinks(served.entry, startUrl, root), root)), ...base }
}

function addressOf(start: unknown): Address {
  if (start instanceof LazyRef) return LazyRef.addressOf(start)
  if (typeof start === 'string' || start instanceof URL)
    return { kind: 'url', url: String(start), schema: undefined }
  throw invalidOption(
    `A crawl cannot start at ${preview(start, 0)}`,
    'Give a URL, or a Ref such as client.go(url).',
  )
}

async function entryLinksOf(
  { http, schemas }: ClientServices,
  root: SchemaLinks,
  givenRoot: string | undefined,
): Promise<EntryLinks> {
  const { location } = root.node
  const apiRoot = givenRoot ?? defaultApiRoot(location.document)
  // Other hrefs are relative to an instance, and there is none.
  const standsAlone = ({ definition: { href } }: AttachedLink): boolean =>
    apiRoot !== undefined || String(href).startsWith('/') || hasScheme(String(href))
  const [, ...resources] = (await resourcesOf(root.node)).flatMap(({ nodes }) => nodes)
  const theirs = resources.flatMap((node) => new SchemaLinks(node, http.baseUrl, givenRoot).links)
  const links = [...root.links, ...theirs.filter(standsAlone)]
  await loadInputSchemas(links)
  const candidates = [apiRoot, http.baseUrl, ...links.map(({ href }) => href), location.document.uri]
  const startUrl = candidates.find((url) => url !== undefined && isHttp(url))
  if (startUrl !== undefined)
    return { startUrl, schemaUri: location.uri, links, from: schemas.sourceOf(location) }
  throw new LinkError('link-unusable', `The links of ${root.name} are relative to nothing`, {
    advice: 'Give the client an `apiRoot` or a `baseUrl`.',
  })
}
