import { type Issue, ParseError } from '../../errors.js'
import { isJsonMediaType, parseMediaType } from '../../http/media-type.js'
import type { HttpResponse } from '../../http/messages.js'
import { preview } from '../../json/preview.js'

/** The data of a response. A write that succeeded is not turned into a failure by an answer such as "OK" in plain text. */
export function decode({ body, headers, method }: HttpResponse, warnings: Issue[]): unknown {
  try {
    return body.json()
  } catch (error) {
    const { essence } = parseMediaType(headers['content-type'])
    if (method === 'GET' || !(error instanceof ParseError) || isJsonMediaType(essence)) throw error
    const message = `the answer is not JSON: ${preview(body.text())}`
    warnings.push({ instanceLocation: '', schemaLocation: '', keyword: 'mediaType', message })
    return undefined
  }
}
