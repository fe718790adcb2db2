import { ValidationError } from '../../errors.js'
import type { HttpRequest } from '../../http/messages.js'
import { isBinary } from '../../json/query.js'
import { isArray, isContainer, isString } from '../../json/value.js'
import { excusing } from '../../model/excusing.js'
import { shapeOf } from '../../model/shape.js'
import { valueOfFields } from '../../model/text-values.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { judgeValue } from '../documents/described-value.js'
import { pendingValuesOf } from '../schemas/pending-values.js'
import type { SchemaStore } from '../schemas/schema-store.js'

/** Throws a ValidationError if a body is not what the schemas ask for. What is `readOnly` is the server's to give. */
export async function checkBody(
  body: unknown,
  nodes: readonly SchemaNode[],
  { method, url, signal }: HttpRequest,
  schemas: SchemaStore,
): Promise<void> {
  if (nodes.length === 0 || isBinary(body)) return
  // Leaving out the body of a link whose properties are all optional is no mistake.
  let sent = asSent(body === undefined ? {} : body)
  if (body instanceof URLSearchParams || body instanceof FormData) {
    // What a field's text stands for depends on its schema.
    const shape = shapeOf(...(await Promise.all(nodes.map((node) => schemas.loadAll(node, signal)))))
    sent = valueOfFields(
      shape,
      [...body].map(([name, field]) => [name, asSent(field)]),
    )
  }
  const place = new InstanceLocation(sent)
  await schemas.loadReachedOrThrow(pendingValuesOf(nodes.map((node) => ({ node, place }))), signal)
  const { valid, errors } = judgeValue(sent, nodes, url, {
    excuse: excusing('readOnly', shapeOf(...nodes), sent),
  })
  if (valid) return
  const summary = `The body for ${method} ${url} breaks its schema`
  const isJsonText = isString(body) && /^\s*[{[]/.test(body)
  const advice = `Nothing was sent.${isJsonText ? ' Give the value itself, without JSON.stringify.' : ''}`
  throw new ValidationError('invalid-request', summary, { url, errors, advice })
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
