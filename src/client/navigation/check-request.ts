import { ValidationError } from '../../errors.js'
import type { HttpRequest } from '../../http/messages.js'
import { isBinary } from '../../json/query.js'
import { isArray, isContainer, isString } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import { declaredProperties, requiredNames } from '../../validator/compile/declarations.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { judge } from '../../validator/evaluate/judge.js'
import { abortable } from '../abortable.js'
import { judgeValue } from '../documents/described-value.js'
import type { Navigator } from './navigator.js'

/** Throws a ValidationError if a body is not what the schemas ask for. */
export function checkBody(body: unknown, nodes: readonly SchemaNode[], { method, url }: HttpRequest): void {
  if (nodes.length === 0 || isBinary(body)) return
  const isForm = body instanceof URLSearchParams || body instanceof FormData
  // Leaving out the body of a link whose properties are all optional is no mistake.
  const sent = isForm ? fieldsOf(body, nodes) : asSent(body === undefined ? {} : body)
  const { valid, errors } = judgeValue(sent, nodes, url)
  if (!valid) {
    throw new ValidationError('invalid-request', `The body for ${method} ${url} breaks its schema`, {
      url,
      errors,
      advice: 'Nothing was sent.',
    })
  }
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

function fieldsOf(form: URLSearchParams | FormData, nodes: readonly SchemaNode[]): unknown {
  const declared = new Map(nodes.flatMap((node) => [...declaredProperties(node)]))
  return Object.fromEntries(
    [...new Set(form.keys())].map((name) => {
      const list = form.getAll(name).map(asSent)
      return [name, typed(list.length === 1 ? list[0] : list, list, declared.get(name))]
    }),
  )
}

/**
 * Checks a request's headers against the link's `headerSchema`. As the specification asks, headers that it
 * does not name are always allowed; and one that it requires is demanded only of a write.
 */
export async function checkHeaders(
  navigator: Navigator,
  link: AttachedLink,
  request: HttpRequest,
): Promise<void> {
  const { headerSchema } = link.description
  if (headerSchema === undefined || navigator.settings.validation === 'off') return
  const { url, method, signal } = request
  const node = await navigator.schemas.ofLink(headerSchema, signal)
  const sent = await abortable(navigator.http.headersOf(request), signal)
  const declared = declaredProperties(node)
  const headers = [...new Set([...declared.keys(), ...requiredNames(node)])].flatMap((name) => {
    const text = sent[name.toLowerCase()]
    return text === undefined ? [] : [[name, typed(text, text.split(/\s*,\s*/), declared.get(name))]]
  })
  const result = judge([{ node, place: new InstanceLocation(Object.fromEntries(headers)) }], {
    excuse: () => method === 'GET',
  })
  if (result.valid) return
  throw new ValidationError(
    'invalid-request',
    `The headers for ${method} ${url} break the link's headerSchema`,
    { url, errors: result.errors, advice: 'Nothing was sent.' },
  )
}

/** A header or a form's field is text, but its schema may describe it as a list, a number or a boolean. */
function typed(plain: unknown, list: readonly unknown[], node: SchemaNode | undefined): unknown {
  const readings = [plain, list, toScalar(plain), list.map(toScalar)]
  return readings.find((reading) => node?.guard.run(node.test, reading) ?? true) ?? toScalar(plain)
}

function toScalar(text: unknown): unknown {
  if (text === 'true' || text === 'false') return text === 'true'
  return isString(text) && /^-?\d+(?:\.\d+)?$/.test(text) ? Number(text) : text
}
