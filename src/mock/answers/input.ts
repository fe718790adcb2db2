import { type Issue, isError, LimitError, ParseError } from '../../errors.js'
import { isJsonMediaType, parseMediaType } from '../../http/media-type.js'
import { decodeJson } from '../../json/decode.js'
import { isObject, isString } from '../../json/value.js'
import { DEFAULT_LIMITS } from '../../limits.js'
import { excusing } from '../../model/excusing.js'
import type { Shape } from '../../model/shape.js'
import { nestFields, valueOfText } from '../../model/text-values.js'
import type { MockEndpoint } from '../routes/mock-endpoints.js'
import { invalid, notFound, Problem } from '../routes/problem.js'
import type { MatchedUrl } from '../routes/router.js'

export const FORM_TYPES: readonly string[] = ['application/x-www-form-urlencoded', 'multipart/form-data']

export function mediaTypeOf({ headers }: Request): string {
  return parseMediaType(headers.get('content-type') ?? undefined).essence
}

/** `curl -d` and `fetch` label JSON as a form and as text, unless they are told otherwise. */
export function looksLikeJson(text: string): boolean {
  return /^\s*[[{]/.test(text)
}

/** JSON, the fields of a form as text, or text. Undefined if there is no body. */
export async function bodyOf(request: Request, declared?: Shape['properties']): Promise<unknown> {
  const { essence: type, params } = parseMediaType(request.headers.get('content-type') ?? undefined)
  const bytes = new Uint8Array(await request.arrayBuffer())
  if (bytes.length === 0) return undefined
  const text = new TextDecoder().decode(bytes)
  const isJson = isJsonMediaType(type) || (!type.startsWith('multipart/') && looksLikeJson(text))
  const { charset } = params
  try {
    if (isJson) return decodeJson(bytes, { source: 'The body', charset, maxDepth: DEFAULT_LIMITS.maxDepth })
    if (!FORM_TYPES.includes(type)) return text
    const form = await new Response(bytes, { headers: request.headers }).formData()
    const fields = [...form].map(async ([name, field]) => [name, await textOfField(field)] as const)
    return nestFields(await Promise.all(fields), declared)
  } catch (error) {
    const isUnreadable =
      error instanceof ParseError ||
      error instanceof LimitError ||
      (isError(error) && error.name === 'TypeError')
    throw isUnreadable ? new Problem(400, error.message) : error
  }
}

/** A file goes by its name. A nameless part of JSON, which `FormData` calls "blob", is a field with that text. */
async function textOfField(field: string | File): Promise<string> {
  if (isString(field)) return field
  return isJsonMediaType(field.type) && field.name === 'blob' ? field.text() : field.name
}

/** The endpoint whose schema the body fits, with the body as that schema reads it. */
export function acceptBody(
  endpoints: readonly MockEndpoint[],
  body: unknown,
  type: string,
): [MockEndpoint, unknown] {
  const withSchema = endpoints.filter((endpoint) => endpoint.body !== undefined)
  const failures: Issue[][] = []
  for (const endpoint of withSchema.length > 0 ? withSchema : endpoints) {
    const { body: shape } = endpoint
    if (shape === undefined) return [endpoint, body]
    const value = FORM_TYPES.includes(type) && isObject(body) ? valueOfText(shape, body) : body
    const errors = shape.errorsIn(value === undefined ? {} : value, excusing('readOnly', shape, value))
    if (errors.length === 0) return [endpoint, value]
    failures.push(errors)
  }
  const bodiless =
    body === undefined && endpoints.find((each) => each.body === undefined && each.operation.link.method)
  if (bodiless) return [bodiless, body]
  throw invalid('The body', failures.sort((first, second) => first.length - second.length)[0] ?? [])
}

/** Refuses a URL that none of the links it may have come from would make. */
export function checkUrl({ matches, route, texts, query }: MatchedUrl): void {
  const names = [...query.keys()].flatMap((name) => [name, name.replace(/\[.*/, '')])
  const concerned = matches.filter(({ endpoint }) =>
    names.some((name) => endpoint.input?.properties.has(name)),
  )
  const candidates = concerned.length > 0 ? concerned : matches
  const [first] = candidates
  if (first === undefined || candidates.some(({ errors }) => errors.length === 0)) return
  const [inPath] = first.pathErrors
  if (inPath === undefined) throw invalid('The query', first.errors)
  throw notFound(
    `There is nothing at ${route.expand(texts)}: ${inPath.instanceLocation.slice(1)} ${inPath.message}.`,
    first.endpoint.operation.link.contract && first.pathErrors,
  )
}
