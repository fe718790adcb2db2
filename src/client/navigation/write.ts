import { LinkError, withRels } from '../../errors.js'
import { encodeBody } from '../../http/encode-body.js'
import type { HttpRequest, HttpResponse } from '../../http/messages.js'
import { resolveUri, sameOrigin, withoutFragment } from '../../json/uri.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { abortable } from '../abortable.js'
import type { Document } from '../documents/document.js'
import { type Expectation, expectedAgain } from '../documents/expectation.js'
import type { WriteOptions } from '../options.js'
import type { Address } from './address.js'
import { type Call, onTheWay, toCall } from './call.js'
import { checkBody, checkHeaders } from './check-request.js'
import type { Navigator } from './navigator.js'
import { matchingLinks } from './select-link.js'
import type { Snapshot } from './snapshot.js'
import type { Target } from './target.js'
import { bodySchemaOf, bodyTypeOf, expectedAnswer, submitMethod } from './write-plan.js'

export interface Write {
  readonly intent: 'submit' | 'PUT' | 'PATCH' | 'DELETE'
  readonly body: unknown
  readonly options: WriteOptions | undefined
}

/** Where a write goes, with what is known of the resource there. */
interface Destination {
  readonly target: Target
  /** The resource that has the link, or that is written itself. */
  readonly holder: Snapshot | undefined
  /** The caller holds that resource, so the write is conditional on its being current. */
  readonly isHeld: boolean
}

export async function writeTo(navigator: Navigator, address: Address, write: Write): Promise<Snapshot> {
  const call = toCall(write.options)
  const destination = await destinationOf(navigator, address, write, call)
  try {
    return navigator.checked(await send(navigator, destination, write, call))
  } catch (error) {
    throw withRels(error, destination.target.trail.rels)
  }
}

async function destinationOf(
  navigator: Navigator,
  address: Address,
  { intent }: Write,
  call: Call,
): Promise<Destination> {
  if (address.kind !== 'resource' && address.kind !== 'at') {
    const { target, holder } = await navigator.locate(address, intent, call)
    if (target.url.replace(/#$/, '').includes('#')) throw onlyAPart(target.url)
    const resource = holder !== undefined && 'receipt' in holder ? holder : undefined
    return { target, holder: resource, isHeld: address.kind === 'follow' && address.from.kind === 'resource' }
  }
  const holder = navigator.resourceOf(await navigator.reach(address, onTheWay(call)))
  const isHeld = address.kind === 'resource'
  if (holder.pointer === '' && representsItsUrl(holder)) {
    return { target: { url: holder.url, trail: holder.trail, from: holder.response.source }, holder, isHeld }
  }
  // A part of a document, or the answer to a POST, has no URL of its own but that of its self link.
  if (matchingLinks(holder, 'self').length === 0) throw onlyAPart(holder.name)
  const target = await navigator.follow(holder, { selector: 'self', input: undefined }, intent, call)
  if (target.url.includes('#')) throw onlyAPart(target.url)
  return { target, holder, isHeld }
}

function representsItsUrl({ url, response }: Snapshot): boolean {
  return response.method !== 'POST' || url !== response.url
}

function onlyAPart(name: string): LinkError {
  return new LinkError('link-unusable', `${name} has no URL of its own to write to`, {
    url: name,
    advice: 'Write the whole document, or give this part a "self" link.',
  })
}

async function send(
  navigator: Navigator,
  destination: Destination,
  write: Write,
  call: Call,
): Promise<Snapshot> {
  const { target, holder } = destination
  const method = write.intent === 'submit' ? submitMethod(target.link) : write.intent
  const request = await prepare(navigator, destination, method, write, call)
  if (target.link) await checkHeaders(navigator, target.link, request)
  if (navigator.settings.validation !== 'off' && (method !== 'DELETE' || write.intent === 'submit')) {
    checkBody(write.body, await abortable(bodySchemas(navigator, destination, method), call.signal), request)
  }
  const response = await navigator.http.send(request)
  const expectation = answerSchema(destination, method, response)
  const answer = await navigator.receive(response, representedUrl(response), { ...target, expectation }, call)
  // A created resource may be the first to say which collection it is in.
  const known = new Set(request.invalidates)
  const collections = collectionsOf(answer.receipt.document, '').filter(
    (url) => !known.has(url) && url !== holder?.url,
  )
  for (const url of collections) navigator.http.invalidateWithQueries(url)
  return answer
}

async function prepare(
  navigator: Navigator,
  destination: Destination,
  method: string,
  { body, options }: Write,
  call: Call,
): Promise<HttpRequest> {
  const { target, holder, isHeld } = destination
  const request = navigator.request(target, method, call)
  const headers = { ...request.headers }
  const current =
    holder?.pointer === '' && holder.url === request.url && representsItsUrl(holder)
      ? holder.response.headers
      : undefined
  const etag = isHeld && method !== 'POST' ? current?.etag : undefined
  if (etag !== undefined && !etag.startsWith('W/')) headers['if-match'] ??= etag
  const invalidates = staleAfter(navigator, destination, request)
  if (body === undefined) return { ...request, headers, invalidates }
  const mediaType =
    options?.mediaType ??
    headers['content-type'] ??
    bodyTypeOf(target.link, method, body, current?.['accept-patch'])
  const encoded = await encodeBody(body, mediaType)
  return {
    ...request,
    headers: { ...headers, 'content-type': encoded.contentType },
    body: encoded.body,
    invalidates,
  }
}

async function bodySchemas(
  navigator: Navigator,
  { target, holder }: Destination,
  method: string,
): Promise<SchemaNode[]> {
  const { link, expectation } = target
  const ofLink = link && bodySchemaOf(link, method)
  if (ofLink) return [await navigator.schemas.ofLink(ofLink)]
  if (method !== 'PUT' || link?.description.method === 'PUT') return []
  if (holder !== undefined && (link === undefined || link.description.relKey === 'self')) return holder.nodes
  return link === undefined && expectation ? [await expectation.load(navigator.schemas)] : []
}

function answerSchema(
  { target, holder }: Destination,
  method: string,
  response: HttpResponse,
): Expectation | undefined {
  if (target.link) return expectedAnswer(target.link, method, withoutFragment(target.url), response)
  if (target.expectation) return { ...target.expectation, demand: 'if-valid' }
  const [node] = method === 'DELETE' ? [] : (holder?.nodes ?? [])
  return node && expectedAgain(node, target.url, 'if-valid')
}

/** A 201 is about what it created, and another answer about its `Content-Location`. */
function representedUrl({ url, status, headers, method }: HttpResponse): string {
  const named =
    method === 'GET'
      ? undefined
      : ((status === 201 ? headers.location : undefined) ?? headers['content-location'])
  const resolved = named && resolveUri(named, url)
  return resolved && sameOrigin(resolved, url) ? withoutFragment(resolved) : url
}

/** What a write makes stale beside its target: the resource it was made from, and its collections. */
function staleAfter(navigator: Navigator, { holder }: Destination, request: HttpRequest): string[] {
  const cached = navigator.http.memoOf(request.url)?.[0]?.document
  const stale =
    holder === undefined ? [] : [holder.url, ...collectionsOf(holder.receipt.document, holder.pointer)]
  return [...new Set([...stale, ...(cached ? collectionsOf(cached, '') : [])])]
}

/** Draft-04 and before call the collection `instances`. */
function collectionsOf(document: Document, pointer: string): string[] {
  return ['collection', 'instances'].flatMap((rel) =>
    document.linksAt(pointer, rel).flatMap((link) => link.attempt('expand') ?? []),
  )
}
