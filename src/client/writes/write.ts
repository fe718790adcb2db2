import { LimitError, withAdvice, withRels } from '../../errors.js'
import { encodeBody } from '../../http/encode-body.js'
import type { HttpRequest, HttpResponse } from '../../http/messages.js'
import { adviceOnWrite } from '../../http/transport/failures.js'
import { Operation } from '../../model/operation.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { Evaluations } from '../documents/evaluations.js'
import type { Address } from '../navigation/address.js'
import { type Call, toCall } from '../navigation/call.js'
import { checkHeaders } from '../navigation/check-headers.js'
import { requestFor } from '../navigation/request.js'
import type { Snapshot } from '../navigation/snapshot.js'
import type { WriteOptions } from '../options.js'
import type { SchemaStore } from '../schemas/schema-store.js'
import type { ClientServices } from '../services.js'
import { withApiOperation } from './api-operation.js'
import { bodyTypeFor, typeAfterRefusal } from './body-type.js'
import { checkBody } from './check-body.js'
import { currentHeaders, type Destination, destinationOf, type WriteIntent } from './destination.js'
import { filledForm } from './filled-form.js'
import { madeStale } from './made-stale.js'
import { readAnswer } from './read-answer.js'

export interface WriteCall {
  readonly intent: WriteIntent
  readonly body: unknown
  readonly options: WriteOptions | undefined
}

export async function writeTo(client: ClientServices, address: Address, write: WriteCall): Promise<Snapshot> {
  const call = toCall(write.options)
  const destination = await destinationOf(client.navigator, address, write.intent, call)
  try {
    return await send(client, await withApiOperation(destination, client.apis, call.signal), write, call)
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
  const { http, schemas, settings } = client
  const { target, method } = destination
  const isChecked = settings.validation !== 'off'
  const form = target.link?.method === method ? target.link.description.form : undefined
  const { contract, presetBody } = target.link?.description ?? {}
  const given = write.body === undefined ? presetBody : write.body
  const body = form ? filledForm(form, given, { method, url: target.url, isChecked }) : given
  const givenType = write.options?.mediaType ?? call.headers?.['content-type']
  const type = bodyTypeFor(destination, body, givenType, settings)
  const request = await prepare(destination, body, type.mediaType, call)
  if (isChecked && target.link) {
    const automatic = ['if-match', 'content-type'].filter(
      (name) => (target.headers?.[name] ?? call.headers?.[name]) === undefined,
    )
    await checkHeaders(target.link, request, client, automatic)
  }
  if (isChecked && write.intent !== 'DELETE' && (body !== undefined || contract?.needsBody !== false)) {
    await checkBody(body, await bodySchemas(schemas, destination, type.mediaType, call), request, schemas)
  }
  const invalidates = await madeStale(client, destination, request.url, call)
  const transmit = (each: HttpRequest): Promise<HttpResponse<Evaluations>> =>
    http.send({ ...each, invalidates }).catch((error: unknown) => {
      // These limits are met by the answer.
      const advice = error instanceof LimitError ? adviceOnWrite(method) : undefined
      throw advice === undefined ? error : withAdvice(error, advice)
    })
  let response = await transmit(request)
  // A 415 says that nothing was done, so the write can be sent again.
  const isRefused = response.status === 415 && response.method === method && type.isGuess
  const otherType = isRefused ? await typeAfterRefusal(http, destination, body, response, call) : undefined
  const mediaType = otherType ?? type.mediaType
  if (mediaType !== type.mediaType)
    response = await transmit(await prepare(destination, body, mediaType, call))
  return readAnswer(client, destination, { body, mediaType, invalidates }, response, call)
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

async function bodySchemas(
  schemas: SchemaStore,
  { target: { link, expectation }, method, resource, isItself }: Destination,
  mediaType: string,
  { signal }: Call,
): Promise<readonly SchemaNode[]> {
  const ofLink = link && new Operation(link.description, method).bodySchemaFor(mediaType)
  if (ofLink) return [await schemas.ofLink(ofLink, signal)]
  if (method !== 'PUT' || link?.description.contract) return []
  if (resource !== undefined && isItself) return resource.nodes
  return link === undefined && expectation ? [await expectation.load(schemas, signal)] : []
}
