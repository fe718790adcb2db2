import { withAdvice } from '../../errors.js'
import type { HttpResponse } from '../../http/messages.js'
import { afterRedirectedWrite } from '../../http/redirect.js'
import { resolveHeaderUrl } from '../../http/url.js'
import { sameOrigin, withoutFragment } from '../../json/uri.js'
import { Operation } from '../../model/operation.js'
import type { Evaluations } from '../documents/evaluations.js'
import { type Expectation, expectedAgain, expectedByLink } from '../documents/expectation.js'
import type { Call } from '../navigation/call.js'
import type { Snapshot } from '../navigation/snapshot.js'
import type { ClientServices } from '../services.js'
import type { Destination } from './destination.js'
import { looksIgnored } from './ignored-patch.js'
import { collectionsOf } from './made-stale.js'

/** A write as it was sent. */
interface SentWrite {
  readonly body: unknown
  readonly mediaType: string
  /** The URLs that it has made stale. */
  readonly invalidates: readonly string[]
}

/** Makes a resource of the answer to a write. An error about the answer says what became of the write itself. */
export async function readAnswer(
  { navigator, http }: ClientServices,
  destination: Destination,
  sent: SentWrite,
  response: HttpResponse<Evaluations>,
  call: Call,
): Promise<Snapshot> {
  const { method } = destination
  const target = { ...destination.target, expectation: answerSchema(destination, response), body: sent.body }
  try {
    const answer = await navigator.receive(response, representedUrl(response), target, call)
    // A created resource may be the first to say which collection it is in.
    for (const url of collectionsOf(answer)) {
      if (!sent.invalidates.includes(url)) http.invalidateWithQueries(url)
    }
    return navigator.checked(withDoubts(answer, destination, sent))
  } catch (error) {
    const { status, becameGetBy } = response
    if (becameGetBy !== undefined) throw withAdvice(error, afterRedirectedWrite(method, becameGetBy))
    throw status < 300 ? withAdvice(error, `The ${method} itself succeeded.`) : error
  }
}

/** Warns of a success that may not be that of the write. */
function withDoubts(
  answer: Snapshot,
  { method, resource, isItself }: Destination,
  { body, mediaType }: SentWrite,
): Snapshot {
  const { response } = answer
  if (response.becameGetBy === 301) return answer.withWarning('redirect', afterRedirectedWrite(method, 301))
  const isPatched = response.method === 'PATCH' && answer.status === 200
  if (!isPatched || !looksIgnored(body, answer.place.value, isItself ? resource?.place.value : undefined))
    return answer
  return answer.withWarning(
    'patch',
    `the answer shows none of the patch applied; the server may ignore ${mediaType}, so try another patchType or mediaType`,
  )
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
