import { essenceOf, isJsonMediaType } from '../../http/media-type.js'
import { toQueryPairs } from '../../json/query.js'
import { stringifyJson } from '../../json/stringify.js'
import { asArray, isArray, isContainer, isObject, isString, member } from '../../json/value.js'

/** The type to answer with where an operation lists only a range of types. */
const FOR_RANGE: ReadonlyMap<string, string> = new Map([
  ['*/*', 'application/json'],
  ['application/*', 'application/json'],
  ['application/*+json', 'application/json'],
  ['text/*', 'text/plain'],
])

/** A value as the text of a media type, and the type to label that with. */
export function encode(value: unknown, mediaType: string): [text: string, contentType: string] {
  const essence = essenceOf(mediaType)
  const type = FOR_RANGE.get(essence) ?? (essence.includes('*') ? 'application/octet-stream' : mediaType)
  return [takesJson(essence) ? stringifyJson(value) : textOf(value, essence), type]
}

/** A range of all types counts as JSON, since that is what the tools that write OpenAPI documents mean by it. */
export function takesJson(mediaType: string): boolean {
  const essence = essenceOf(mediaType)
  return isJsonMediaType(essence) || essence === '*/*' || essence === 'application/*'
}

function textOf(value: unknown, type: string): string {
  if (/[/+]xml$/.test(type))
    return isString(value) && value.startsWith('<') ? value : toXml('response', value)
  if (isString(value)) return value
  const items = asArray(value)
  if (/ndjson|jsonl/.test(type)) return items.map((item) => `${stringifyJson(item)}\n`).join('')
  if (type === 'text/event-stream') return items.map((item) => `data: ${stringifyJson(item)}\n\n`).join('')
  if (type === 'text/csv') return toCsv(items)
  const isForm = type === 'application/x-www-form-urlencoded' && isObject(value)
  return isForm ? String(new URLSearchParams(toQueryPairs(value))) : stringifyJson(value)
}

function toXml(name: string, value: unknown): string {
  const tag = name.replace(/^(?![a-z_])|[^\w.-]/gi, '_')
  const content = isContainer(value)
    ? Object.entries(value).map(([key, each]) => toXml(isArray(value) ? 'item' : key, each))
    : [String(value ?? '').replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`)]
  return `<${tag}>${content.join('')}</${tag}>`
}

function toCsv(records: readonly unknown[]): string {
  const names = [...new Set(records.filter(isObject).flatMap(Object.keys))]
  const cell = (value: unknown): string =>
    `"${(isContainer(value) ? stringifyJson(value) : String(value ?? '')).replaceAll('"', '""')}"`
  const rows = records.map((each) => (isObject(each) ? names.map((name) => member(each, name)) : [each]))
  return [...(names.length > 0 ? [names] : []), ...rows].map((row) => `${row.map(cell).join()}\r\n`).join('')
}
