import { type Issue, LimitError, ParseError } from '../../errors.js'
import { isJsonMediaType, parseMediaType } from '../../http/media-type.js'
import { decodeJson } from '../../json/decode.js'
import { valueAt } from '../../json/pointer.js'
import { isArray, isObject, isString } from '../../json/value.js'
import { resolveLimits } from '../../limits.js'
import { forbids } from '../../links/link-input.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import { Schema } from '../../validator/schema.js'
import { readingsOf, withValue } from '../data/edit.js'
import { memberOutline } from '../data/members.js'
import type { Operation } from '../routes/operation.js'
import type { Address } from '../routes/router.js'
import { type Outline, outlineOf } from '../schemas/outline.js'
import { invalid, notFound, Problem } from './problem.js'

const FORM_TYPES: readonly string[] = ['application/x-www-form-urlencoded', 'multipart/form-data']

export function mediaTypeOf({ headers }: Request): string {
  return parseMediaType(headers.get('content-type') ?? undefined).essence
}

/** JSON, the fields of a form as text, or text. Undefined if there is no body. */
export async function bodyOf(request: Request): Promise<unknown> {
  const type = mediaTypeOf(request)
  const bytes = new Uint8Array(await request.arrayBuffer())
  if (bytes.length === 0) return undefined
  const text = new TextDecoder().decode(bytes)
  // `curl -d` and `fetch` label JSON as a form and as text, unless they are told otherwise.
  const isJson = isJsonMediaType(type) || (!type.startsWith('multipart/') && /^\s*[[{]/.test(text))
  const { charset } = parseMediaType(request.headers.get('content-type') ?? undefined).params
  try {
    if (isJson) return decodeJson(bytes, { source: 'The body', charset, maxDepth: resolveLimits().maxDepth })
    if (!FORM_TYPES.includes(type)) return text
    const form = await new Response(bytes, { headers: request.headers }).formData()
    return nest([...form].map(([name, field]) => [name, isString(field) ? field : field.name]))
  } catch (error) {
    const isUnreadable =
      error instanceof ParseError || error instanceof LimitError || error instanceof TypeError
    throw isUnreadable ? new Problem(400, 'Bad Request', error.message) : error
  }
}

/** The operation whose schema the body fits, with the body as that schema reads it. */
export function acceptBody(
  operations: readonly Operation[],
  body: unknown,
  type: string,
): [Operation, unknown] {
  const strict = operations.filter((operation) => operation.body !== undefined)
  const failures: Issue[][] = []
  for (const operation of strict.length > 0 ? strict : operations) {
    if (operation.body === undefined) return [operation, body]
    const value = FORM_TYPES.includes(type) ? typed(body, outlineOf(operation.body)) : body
    const errors = errorsOf(operation.body, value === undefined ? {} : value)
    if (errors.length === 0) return [operation, value]
    failures.push(errors)
  }
  const bodiless =
    body === undefined && operations.find((each) => each.body === undefined && each.link?.method)
  if (bodiless) return [bodiless, body]
  throw invalid('The body', failures.sort((first, second) => first.length - second.length)[0] ?? [])
}

/** Refuses a URL that none of the links it may have come from would make. */
export function checkUrl(operations: readonly Operation[], address: Address): void {
  const names = [...address.query.keys()].flatMap((name) => [name, name.replace(/\[.*/, '')])
  const concerned = operations.filter(
    ({ input }) => input && names.some((name) => outlineOf(input).at([name])),
  )
  const candidates = concerned.length > 0 ? concerned : operations
  const failures = candidates.map((operation) => inputErrors(operation, address))
  const [errors = []] = failures
  if (failures.some(({ length }) => length === 0)) return
  const inPath = errors.find(({ instanceLocation }) =>
    candidates[0]?.slots.some(({ name }) => instanceLocation === `/${name}`),
  )
  if (inPath === undefined) throw invalid('The query', errors)
  const path = address.route.expand(address.texts)
  throw notFound(`There is nothing at ${path}: ${inPath.instanceLocation.slice(1)} ${inPath.message}.`)
}

function inputErrors(
  { input, slots, query: variables, link }: Operation,
  { query, texts }: Address,
): Issue[] {
  if (input === undefined) return []
  const outline = outlineOf(input)
  const defaults = [...outline.required].map(
    (name) => [name, outline.at([name])?.notes('default')[0]] as const,
  )
  const inPath = slots
    .map(({ name }, index) => [name, texts[index]] as const)
    // A variable that takes no input is filled from the instance.
    .filter(([name]) => outline.at([name]) && !forbids(new Schema(input), name))
  const fields = nest([...query], outline)
  const given = Object.entries(isObject(fields) ? fields : {})
    .map(([name, value]) => [variables.get(name)?.name ?? name, value] as const)
    // A parameter that the href itself fixes or fills is not input.
    .filter(
      ([name]) => outline.at([name]) || !link?.href.parts.some((part) => String(part).includes(`${name}=`)),
    )
  const entries = [...defaults, ...inPath, ...given].filter(([, value]) => value !== undefined)
  return errorsOf(input, typed(Object.fromEntries(entries), outline))
}

export function errorsOf(node: SchemaNode, value: unknown): Issue[] {
  return new Schema(node).validate(value).errors
}

/** Reads `page[offset]` as a nested property, unless it is declared so, and a repeated name as a list. */
function nest(fields: readonly (readonly [string, string])[], outline?: Outline): unknown {
  return fields.reduce<unknown>((result, [name, text]) => {
    const path = outline?.properties.has(name)
      ? [name]
      : name.replace(/\[\]$/, '').replaceAll(']', '').split('[', 16)
    const earlier = valueAt(result, path)
    return withValue(result, path, earlier === undefined ? text : [earlier, text].flat())
  }, {})
}

/** Texts as the values that their schemas expect. */
function typed(value: unknown, outline: Outline): unknown {
  if (outline.isArray && !(isString(value) && outline.accepts(value))) {
    const items = isString(value) ? value.split(',') : isObject(value) ? Object.values(value) : value
    return isArray(items) ? items.map((item) => typed(item, outlineOf(...outline.items))) : value
  }
  if (isObject(value)) {
    const members = Object.entries(value).map(([name, each]) => [
      name,
      typed(each, memberOutline(outline, name)),
    ])
    return Object.fromEntries(members)
  }
  if (!isString(value) || outline.accepts(value)) return value
  const readings = [...readingsOf(value), ...(value === 'null' ? [null] : [])]
  return readings.find((reading) => outline.accepts(reading)) ?? readings[0]
}
