import { invalidOption } from '../errors.js'
import { fieldText, isBinary, toFields, toQueryPairs } from '../json/query.js'
import { stringifyJson } from '../json/stringify.js'
import { isContainer } from '../json/value.js'
import { essenceOf, isJsonMediaType } from './media-type.js'

interface EncodedBody {
  readonly body: Uint8Array | string
  readonly contentType: string
}

/** Writes a value in a media type. Bytes are taken to be in that type already. */
export async function encodeBody(value: unknown, mediaType: string): Promise<EncodedBody> {
  const essence = essenceOf(mediaType)
  if (isBinary(value)) {
    return { body: new Uint8Array(await toBlob(value).arrayBuffer()), contentType: mediaType }
  }
  if (essence === 'multipart/form-data') return encodeMultipart(value)
  return { body: encodeText(value, essence), contentType: mediaType }
}

function encodeText(value: unknown, essence: string): string {
  if (value instanceof FormData || value instanceof URLSearchParams) {
    if (essence === 'application/x-www-form-urlencoded') return encodeForm(fieldsOf(value))
    throw invalidOption(`A form cannot be sent as ${essence}`, 'Give a plain object.')
  }
  if (isJsonMediaType(essence)) return encodeJson(value)
  if (typeof value === 'string') return value
  if (essence === 'application/x-www-form-urlencoded') return encodeForm(toQueryPairs(value))
  throw invalidOption(`A body of type ${essence} must be a string, a Blob or bytes`)
}

function encodeJson(value: unknown): string {
  const text = stringifyJson(value)
  // A file would be sent as `{}`, and its content lost without a word.
  if (text.includes('{}') && holdsFile(value)) {
    throw invalidOption('A file cannot be sent inside JSON', 'Encode it as text, or use multipart/form-data.')
  }
  return text
}

function holdsFile(value: unknown): boolean {
  if (isBinary(value)) return true
  return isContainer(value) && !('toJSON' in value) && Object.values(value).some(holdsFile)
}

function encodeForm(fields: readonly (readonly [string, unknown])[]): string {
  return String(new URLSearchParams(fields.map(([name, field]) => [name, fieldText(name, field)])))
}

async function encodeMultipart(value: unknown): Promise<EncodedBody> {
  const form = new FormData()
  for (const [name, field] of fieldsOf(value)) {
    form.append(name, isBinary(field) ? toBlob(field) : fieldText(name, field))
  }
  // The platform picks the boundary and escapes the names.
  const encoded = new Response(form)
  const contentType = encoded.headers.get('content-type') ?? 'multipart/form-data'
  return { body: new Uint8Array(await encoded.arrayBuffer()), contentType }
}

function fieldsOf(value: unknown): [string, unknown][] {
  return value instanceof FormData ? [...value] : toFields(value)
}

function toBlob(value: Blob | ArrayBuffer | ArrayBufferView): Blob {
  if (value instanceof Blob) return value
  if (value instanceof ArrayBuffer) return new Blob([value])
  return new Blob([new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice()])
}
