import { withRels } from '../../errors.js'
import { encodeBody } from '../../http/encode-body.js'
import type { HttpRequest, HttpResponse } from '../../http/messages.js'
import { resolveHeaderUrl } from '../../http/url.js'
import { sameOrigin, withoutFragment } from '../../json/uri.js'
import { Operation } from '../../model/operation.js'
import { type Shape, shapeOf } from '../../model/shape.js'
import { type Expectation, expectedAgain, expectedByLink } from '../documents/expectation.js'
import type { WriteOptions } from '../options.js'
import type { Address } from './address.js'
import { bodyTypeFor, typeAfterRefusal } from './body-type.js'
import { type Call, toCall } from './call.js'
import { checkBody, checkHeaders } from './check-request.js'
import { currentHeaders, type Destination, destinationOf, type WriteIntent } from './destination.js'
import { filledForm } from './filled-form.js'
import { looksIgnored } from './ignored-patch.js'
import { collectionsOf, madeStale } from './made-stale.js'
import type { Navigator } from './navigator.js'
import { requestFor } from './request.js'
import type { Snapshot } from './snapshot.js'

export interface Write {
  readonly intent: WriteIntent
  readonly body: unknown
  readonly options: WriteOptions | undefined
}

export async function writeTo(navigator: Navigator, address: Address, write: Write): Promise<Snapshot> {
  const call = toCall(write.options)
  const destination = await destinationOf(navigator, address, write.intent, call)
  try {
    return navigator.checked(await send(navigator, destination, write, call))
  } catch (error) {
    throw withRels(error, destination.target.trail.rels)
  }
}

async function send(
  navigator: Navigator,
  destination: Destination,
  write: Write,
  call: Call,
): Promise<Snapshot> {
  const { target, method, holder } = destination
  const isChecked = navigator.settings.validation !== 'off'
  const form = target.link?.method === method ? target.link.description.form : undefined
  const body = form ? filledForm(form, write.body, { method, url: target.url, isChecked }) : write.body
  const type = bodyTypeFor(
    navigator,
    destination,
    body,
    write.options?.mediaType ?? call.headers?.['content-type'],
  )
  const request = await prepare(destination, body, type.mediaType, call)
  if (target.link) await checkHeaders(navigator, target.link, request)
  if (isChecked && write.intent !== 'DELETE') {
    checkBody(body, await bodyShape(navigator, destination, call), request)
  }
  const invalidates = await madeStale(navigator, destination, request.url, call)
  let response = await navigator.http.send({ ...request, invalidates })
  // A 415 says that nothing was done, so the write can be sent again.
  const isRefused = response.status === 415 && response.method === method && type.isGuess
  const otherType = isRefused ? await typeAfterRefusal(navigator, destination, response, call) : undefined
  const mediaType = otherType ?? type.mediaType
  if (mediaType !== type.mediaType) {
    response = await navigator.http.send({
      ...(await prepare(destination, body, mediaType, call)),
      invalidates,
    })
  }
  const expectation = answerSchema(destination, response)
  const answer = await navigator.receive(response, representedUrl(response), { ...target, expectation }, call)
  // A created resource may be the first to say which collection it is in.
  for (const url of collectionsOf(answer)) {
    if (!invalidates.includes(url)) navigator.http.invalidateWithQueries(url)
  }
  const before = destination.isItself ? holder?.place.value : undefined
  if (
    response.method !== 'PATCH' ||
    answer.status !== 200 ||
    !looksIgnored(body, answer.place.value, before)
  ) {
    return answer
  }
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
  const { target, method, isHeld } = destination
  const request = requestFor(target, method, call)
  const headers = { ...request.headers }
  const etag = isHeld && method !== 'POST' ? currentHeaders(destination)?.etag : undefined
  if (etag !== undefined && !etag.startsWith('W/')) headers['if-match'] ??= etag
  if (body === undefined) return { ...request, headers }
  const encoded = await encodeBody(body, mediaType)
  return { ...request, headers: { ...headers, 'content-type': encoded.contentType }, body: encoded.body }
}

async function bodyShape(
  navigator: Navigator,
  { target: { link, expectation }, method, holder, isItself }: Destination,
  { signal }: Call,
): Promise<Shape> {
  const ofLink = link && new Operation(link.description, method).bodySchema
  if (ofLink) return shapeOf(await navigator.schemas.ofLink(ofLink, signal))
  if (method !== 'PUT') return shapeOf()
  if (holder !== undefined && isItself) return shapeOf(...holder.nodes)
  return link === undefined && expectation
    ? shapeOf(await expectation.load(navigator.schemas, signal))
    : shapeOf()
}

/**
 * A link's `targetSchema` describes the answer if the operation says so, or if `Content-Location` says that the
 * answer is the target. An answer that may be either, or that is about progress (202) or from elsewhere (303), gets
 * the schema if it fits and is not blamed if it does not.
 */
function answerSchema(
  { target: { link, url, expectation }, method, holder, isItself }: Destination,
  response: HttpResponse,
): Expectation | undefined {
  const replaces = method === 'PUT' || method === 'PATCH'
  if (link?.description.targetSchema === undefined) {
    if (expectation) return { ...expectation, demand: 'if-valid' }
    const [node] = isItself && replaces ? (holder?.nodes ?? []) : []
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
