import { invalidOption } from '../errors.js'
import { Cancellation } from './cancellation.js'
import { joinHeaders } from './header-map.js'
import type { Middleware } from './options.js'
import type { Transport, WireRequest, WireResponse } from './transport/transport.js'
import { readResponse, toBodyInit, toResponse } from './transport/web-messages.js'
import { resolveUrl, withoutUserInfo } from './url.js'

/** Runs each request through the caller's middleware, as WHATWG objects. */
export function withMiddleware(
  transport: Transport,
  steps: readonly Middleware[],
  maxBodyBytes: number,
): Transport {
  if (steps.length === 0) return transport

  return async (original, cancellation) => {
    const url = withoutUserInfo(original.url)
    let received: WireResponse | undefined

    async function send(request: Request): Promise<Response> {
      const { signal } = request
      const attempt = new Cancellation(cancellation.deadline)
      cancellation.pauseWith(attempt)
      const abort = (): void => attempt.cancel(signal.reason)
      cancellation.onCancel((reason) => attempt.cancel(reason))
      const changed = await toWireRequest(request, original)
      signal.throwIfAborted()
      signal.addEventListener('abort', abort)
      try {
        received = { ...(await attempt.race(transport(changed, attempt))), sentHeaders: changed.headers }
        return toResponse(received, received.redirectedTo ?? request.url, request.method)
      } finally {
        signal.removeEventListener('abort', abort)
      }
    }

    async function run(index: number, request: Request): Promise<Response> {
      const step = steps[index]
      if (step === undefined) return send(request)
      const response = await step(request, (changed = request) => run(index + 1, changed))
      if (typeof response?.status === 'number' && !response.bodyUsed) return response
      throw invalidOption(
        `middleware[${index}] did not return an unread Response`,
        'Return what next(request) gives. To look at its body, read a clone().',
      )
    }

    const { method, headers, body } = original
    const request = new Request(url, {
      method,
      headers,
      body: toBodyInit(body),
      signal: cancellation.toSignal(),
    })
    const response = await cancellation.race(run(0, request))
    const answer = await readResponse(response, original, maxBodyBytes, cancellation)
    return {
      ...answer,
      isPrivate: received?.isPrivate,
      redirectedTo: received?.redirectedTo,
      sentHeaders: received?.sentHeaders,
    }
  }
}

async function toWireRequest(request: Request, original: WireRequest): Promise<WireRequest> {
  // A clone is read, so that middleware can send the same request again.
  const body = request.body === null ? undefined : new Uint8Array(await request.clone().arrayBuffer())
  return {
    ...original,
    url: resolveUrl(request.url) ?? request.url,
    method: request.method,
    headers: joinHeaders(request.headers),
    body: body?.length === 0 ? undefined : body,
  }
}
