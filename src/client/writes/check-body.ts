import { ValidationError } from '../../errors.js'
import type { HttpRequest } from '../../http/messages.js'
import { isBinary } from '../../json/query.js'
import { isArray, isContainer } from '../../json/value.js'
import { excusing } from '../../model/excusing.js'
import type { Shape } from '../../model/shape.js'
import { valueOfFields } from '../../model/text-values.js'
import { judgeValue } from '../documents/described-value.js'

/** Throws a ValidationError if a body is not what the schemas ask for. What is `readOnly` is the server's to give. */
export function checkBody(body: unknown, shape: Shape, { method, url }: HttpRequest): void {
  if (shape.nodes.length === 0 || isBinary(body)) return
  const isForm = body instanceof URLSearchParams || body instanceof FormData
  // Leaving out the body of a link whose properties are all optional is no mistake.
  const sent = isForm
    ? valueOfFields(
        shape,
        [...body].map(([name, field]) => [name, asSent(field)]),
      )
    : asSent(body === undefined ? {} : body)
  const { valid, errors } = judgeValue(sent, shape.nodes, url, { excuse: excusing('readOnly', shape, sent) })
  if (valid) return
  const summary = `The body for ${method} ${url} breaks its schema`
  throw new ValidationError('invalid-request', summary, { url, errors, advice: 'Nothing was sent.' })
}

/** The value as the server will see it. The body has been encoded by now, so it has no cycle. */
function asSent(value: unknown): unknown {
  if (!isContainer(value)) return typeof value === 'number' && !Number.isFinite(value) ? null : value
  if (isBinary(value)) return '(a file)'
  if ('toJSON' in value && typeof value.toJSON === 'function') return asSent(value.toJSON())
  if (isArray(value)) return value.map((item) => asSent(item) ?? null)
  return Object.fromEntries(
    Object.entries(value)
      .filter(([, member]) => member !== undefined)
      .map(([name, member]) => [name, asSent(member)]),
  )
}
