import { withRels } from '../../errors.js'
import { encodeBody } from '../../http/encode-body.js'
import type { HttpRequest, HttpResponse } from '../../http/messages.js'
import { resolveHeaderUrl } from '../../http/url.js'
import { sameOrigin, withoutFragment } from '../../json/uri.js'
import { Operation } from '../../model/operation.js'
import { type Shape, shapeOf } from '../../model/shape.js'
import { type Expectation, expectedAgain, expectedByLink } from '../documents/expectation.js'
import type { Address } from '../navigation/address.js'
import { type Call, toCall } from '../navigation/call.js'
import { checkBody, checkHeaders } from '../navigation/check-request.js'
import { requestFor } from '../navigation/request.js'
import type { Snapshot } from '../navigation/snapshot.js'
import type { WriteOptions } from '../options.js'
import type { SchemaStore } from '../schemas/schema-store.js'
import type { ClientServices } from '../services.js'
import { withApiOperation } from './api-operation.js'
import { bodyTypeFor, typeAfterRefusal } from './body-type.js'
import { currentHeaders, type Destination, destinationOf, type WriteIntent } from './destination.js'
import { filledForm } from './filled-form.js'
import { looksIgnored } from './ignored-patch.js'
import { collectionsOf, madeStale } from './made-stale.js'

export interface WriteCall {
  readonly intent: WriteIntent
  readonly body: unknown
  readonly options: WriteOptions | undefined
}

export async function writeTo(client: ClientServices, address: Address, write: WriteCall): Promise<Snapshot> {
  const call = toCall(write.options)
  const destination = await destinationOf(client.navigator, address, write.intent, call)
  try {
    return client.navigator.checked(
      await send(client, await withApiOperation(destination, client.apis, call.signal), write, call),
    )
  } catch (error) {
    throw withRels(error, destination.target.trail.rels)
  }
}

async function send(
  client: ClientServices,
  destination: Destination,
  write: WriteCall,
  call: Call,
): Promise<Snapshot> {
  const { navigator, http, schemas, settings } = client
  const { target, method, resource } = destination
  const isChecked = settings.validation !== 'off'
  const form = target.link?.method === method ? target.link.description.form : undefined
  const { contract, presetBody } = target.link?.description ?? {}
  const given = write.body === undefined ? presetBody : write.body
  const body = form ? filledForm(form, given, { method, url: target.url, isChecked }) : given
  const givenType = write.options?.mediaType ?? call.headers?.['content-type']
  const type = bodyTypeFor(destination, body, givenType, settings.patchType)
  const request = await prepare(destination, body, type.mediaType, call)
  if (isChecked && target.link) await checkHeaders(target.link, request, http, schemas)
  if (isChecked && write.intent !== 'DELETE' && (body !== undefined || contract?.needsBody !== false)) {
    checkBody(body, await bodyShape(schemas, destination, type.mediaType, call), request)
  }
  const invalidates = await madeStale(client, destination, request.url, call)
  let response = await http.send({ ...request, invalidates })
  // A 415 says that nothing was done, so the write can be sent again.
  const isRefused = response.status === 415 && response.method === method && type.isGuess
  const otherType = isRefused ? await typeAfterRefusal(http, destination, response, call) : undefined
  const mediaType = otherType ?? type.mediaType
  if (mediaType !== type.mediaType) {
    response = await http.send({ ...(await prepare(destination, body, mediaType, call)), invalidates })
  }
  const expectation = answerSchema(destination, response)
  const answer = await navigator.receive(
    response,
    representedUrl(response),
    { ...target, expectation, body },
    call,
  )
  // A created resource may be the first to say which collection it is in.
  for (const url of collectionsOf(answer)) {
    if (!invalidates.includes(url)) http.invalidateWithQueries(url)
  }
  const before = destination.isItself ? resource?.place.value : undefined
  const isPatched = response.method === 'PATCH' && answer.status === 200
  if (!isPatched || !looksIgnored(body, answer.place.value, before)) return answer
  return answer.withWarning(
    'patch',
    `the answer shows none of the patch applied; the server may ignore ${mediaType}, so try another patchType or mediaType`,
  )
}

async function prepare(
  destination: Destination,
  body: unknown,
  mediaType: string,
  call: Call,
): Promise<HttpRequest> {
  const { target, method, isConditional } = destination
  const request = requestFor(target, method, call)
  const headers = { ...request.headers }
  const etag = isConditional && method !== 'POST' ? currentHeaders(destination)?.etag : undefined
  if (etag !== undefined && !etag.startsWith('W/')) headers['if-match'] ??= etag
  if (body === undefined) return { ...request, headers }
  const encoded = await encodeBody(body, mediaType)
  return { ...request, headers: { ...headers, 'content-type': encoded.contentType }, body: encoded.body }
}

async function bodyShape(
  schemas: SchemaStore,
  { target: { link, expectation }, method, resource, isItself }: Destination,
  mediaType: string,
  { signal }: Call,
): Promise<Shape> {
  const ofLink = link && new Operation(link.description, method).bodySchemaFor(mediaType)
  if (ofLink) return shapeOf(await schemas.ofLink(ofLink, signal))
  if (method !== 'PUT' || link?.description.contract) return shapeOf()
  if (resource !== undefined && isItself) return shapeOf(...resource.nodes)
  return link === undefined && expectation ? shapeOf(await expectation.load(schemas, signal)) : shapeOf()
}

/**
 * A link's `targetSchema` describes the answer if the operation says so, or if `Content-Location` says that the
 * answer is the target. An answer that may be either, or that is about progress (202) or from elsewhere (303), gets
 * the schema if it fits and is not blamed if it does not.
 */
function answerSchema(
  { target: { link, url, expectation }, method, resource, isItself }: Destination,
  response: HttpResponse,
): Expectation | undefined {
  if (link?.description.contract) return undefined
  const replaces = method === 'PUT' || method === 'PATCH'
  if (link?.description.targetSchema === undefined) {
    if (expectation) return { ...expectation, demand: 'if-valid' }
    const [node] = isItself && replaces ? (resource?.nodes ?? []) : []
    return node && expectedAgain(node, url, 'if-valid')
  }
  const isDirect = response.method === method && response.status !== 202
  if (new Operation(link.description, method).describesAnswer) {
    return expectedByLink(link, isDirect ? 'always' : 'if-valid')
  }
  const location = response.headers['content-location']
  const represents =
    response.method === 'GET' ? response.url : location && resolveHeaderUrl(location, response.url)
  if (represents === withoutFragment(url)) return expectedByLink(link)
  return isDirect && replaces ? expectedByLink(link, 'if-valid') : undefined
}

/** A 201 is about what it created, and another answer about its `Content-Location`. */
function representedUrl({ url, status, headers, method }: HttpResponse): string {
  if (method === 'GET') return url
  const named = (status === 201 ? headers.location : undefined) ?? headers['content-location']
  const resolved = named && resolveHeaderUrl(named, url)
  return resolved && sameOrigin(resolved, url) ? resolved : url
}
