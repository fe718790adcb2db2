import type { Contract } from '../../links/link-description.js'
import { excusing } from '../../model/excusing.js'
import { contentFor } from '../../model/operation.js'
import { valueOfText } from '../../model/text-values.js'
import { loadShape, type MockEndpoint } from '../routes/mock-endpoints.js'
import { invalid, Problem, unprocessable } from '../routes/problem.js'
import { takesJson } from './encode.js'
import { bodyOf, FORM_TYPES, looksLikeJson, mediaTypeOf } from './input.js'

/** The body for an operation that lists its media types, as the schema for its type reads it. */
export async function bodyByContract(request: Request, { bodies, needsBody }: Contract): Promise<unknown> {
  const type = mediaTypeOf(request)
  const text = await request.clone().text()
  const isForm = FORM_TYPES.includes(type)
  if (bodies.length === 0 || (text === '' && !needsBody)) return undefined
  // A form without fields has no text, and is a body all the same.
  if (text === '' && !isForm) throw unprocessable('The request needs a body.', [])
  const labelled = contentFor(bodies, type)
  const content = labelled ?? (looksLikeJson(text) ? contentFor(bodies, 'application/json') : undefined)
  if (content === undefined) {
    const types = bodies.map(({ mediaType }) => mediaType).join(' or ')
    throw new Problem(415, `The body must be ${types}, not ${type || 'without a type'}.`)
  }
  const shape = await loadShape(content.schema)
  const isText = labelled !== undefined && !isForm && !takesJson(type || content.mediaType)
  // The mock reads no XML, so it cannot judge that.
  if (isText && (shape.isObject || shape.isArray)) return undefined
  const sent = isText ? text : ((await bodyOf(request, shape.properties)) ?? (text === '' ? {} : null))
  const value = labelled && (isForm || isText) ? valueOfText(shape, sent) : sent
  const errors = shape.errorsIn(value, excusing('readOnly', shape, value))
  if (errors.length > 0) throw invalid('The body', errors)
  return value
}

export async function checkHeaders({ operation }: MockEndpoint, { headers }: Request): Promise<void> {
  const shape = await loadShape(operation.link.headerSchema)
  const sent = new Map(headers)
  const texts = [...shape.properties.keys()].map((name) => [name, sent.get(name.toLowerCase())])
  const errors = shape.errorsIn(
    valueOfText(shape, Object.fromEntries(texts.filter(([, text]) => text !== undefined))),
  )
  if (errors.length > 0) throw invalid('A header', errors)
}
