import type { Cancellation } from '../cancellation.js'
import { joinHeaders, toHeaders } from '../header-map.js'
import { BodyCollector } from './body-collector.js'
import { bodyReader, toBytes } from './body-reader.js'
import { networkError } from './failures.js'
import type { WireRequest, WireResponse } from './transport.js'

const NO_CONTENT: ReadonlySet<number> = new Set([204, 205, 304])

/** A body that WHATWG objects take, and do not give a Content-Type of their own. */
export function toBodyInit(body: Uint8Array | string | undefined): Uint8Array<ArrayBuffer> | null {
  if (body === undefined) return null
  return typeof body === 'string' ? new TextEncoder().encode(body) : new Uint8Array(body)
}

export function toResponse(answer: WireResponse, url: string, method: string, redirected = false): Response {
  const { status, statusText, headers, bytes } = answer
  const response = new Response(method === 'HEAD' || NO_CONTENT.has(status) ? null : toBodyInit(bytes), {
    status: status >= 200 && status <= 599 ? status : 599,
    headers: toHeaders(headers),
  })
  return describedAs(response, { url, redirected, status, statusText })
}

/** Sets what `fetch` can give a Response but its constructor cannot. */
function describedAs(response: Response, facts: Partial<Response>): Response {
  const clone = (): Response => describedAs(Response.prototype.clone.call(response), facts)
  for (const [name, value] of Object.entries({ ...facts, clone })) {
    Object.defineProperty(response, name, { value })
  }
  return response
}

/** Reads a Response to its end, or to the limit. */
export async function readResponse(
  response: Response,
  request: WireRequest,
  maxBodyBytes: number,
  cancellation: Cancellation,
): Promise<WireResponse> {
  const { status, statusText } = response
  const headers = joinHeaders(response.headers)
  const collector = new BodyCollector(request, maxBodyBytes)
  const reader = bodyReader(response)
  const stop = (): Promise<unknown> => reader.cancel().catch(() => undefined)
  const readAll = async (): Promise<void> => {
    collector.expect(status, headers)
    for (let read = await reader.read(); !read.done; read = await reader.read())
      collector.add(toBytes(read.value))
  }
  cancellation.onCancel(stop)
  try {
    await cancellation.race(readAll())
  } catch (error) {
    void stop()
    cancellation.throwIfCancelled()
    throw networkError(request, error)
  }
  // A cancelled stream ends as if it were complete.
  cancellation.throwIfCancelled()
  return { status, statusText, headers, bytes: collector.bytes() }
}
