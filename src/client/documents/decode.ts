import { type Issue, ParseError } from '../../errors.js'
import { essenceOf, isJsonMediaType } from '../../http/media-type.js'
import type { HttpResponse } from '../../http/messages.js'
import { preview } from '../../json/preview.js'

/**
 * The data of a response. If it `mayBeAnything`, a body of another type gives a warning and no data: a write that
 * succeeded is not turned into a failure by "OK" in plain text.
 */
export function decode({ body, headers }: HttpResponse, mayBeAnything: boolean, warnings: Issue[]): unknown {
  try {
    return body.json()
  } catch (error) {
    const essence = essenceOf(headers['content-type'])
    if (!mayBeAnything || !(error instanceof ParseError) || isJsonMediaType(essence)) throw error
    const content = essence === '' || essence.startsWith('text/') ? preview(body.text()) : essence
    warnings.push({
      instanceLocation: '',
      schemaLocation: '',
      keyword: 'mediaType',
      message: `the answer is not JSON: ${content}`,
    })
    return undefined
  }
}
