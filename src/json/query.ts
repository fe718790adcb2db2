import { invalidOption } from '../errors.js'
import { isArray, isContainer, isObject } from './value.js'

/**
 * The fields of an object as a form has them: `page[offset]` for what is nested, one field per
 * item for a list of plain values, `lines[0][id]` for other lists. Files and bytes stay whole.
 */
export function toFields(value: unknown): [name: string, value: unknown][] {
  if (value instanceof URLSearchParams) return [...value]
  if (!isObject(value)) throw invalidOption('Only an object can be written as a query or a form')
  const fields: [string, unknown][] = []
  const parents = new Set<object>([value])

  function add(name: string, field: unknown): void {
    if (field === undefined) return
    if (!isNested(field)) {
      fields.push([name, field])
      return
    }
    if (parents.has(field)) throw invalidOption(`"${name}" contains itself, so it cannot be sent`)
    parents.add(field)
    const repeatsName = isArray(field) && !field.some(isNested)
    for (const [key, child] of Object.entries(field)) add(repeatsName ? name : `${name}[${key}]`, child)
    parents.delete(field)
  }

  for (const [name, field] of Object.entries(value)) add(name, field)
  return fields
}

/** The names and texts of a query, not yet percent-encoded. See {@link toFields} for the names. */
export function toQueryPairs(value: unknown): [name: string, text: string][] {
  return toFields(value).map(([name, field]) => [name, fieldText(name, field)])
}

export function fieldText(name: string, field: unknown): string {
  if (isBinary(field)) {
    throw invalidOption(`"${name}" is a file, which a query cannot hold`, 'Send it as multipart/form-data.')
  }
  return field instanceof Date ? field.toJSON() : String(field)
}

export function isBinary(value: unknown): value is Blob | ArrayBuffer | ArrayBufferView {
  return value instanceof Blob || value instanceof ArrayBuffer || ArrayBuffer.isView(value)
}

function isNested(value: unknown): value is object {
  return isContainer(value) && !isBinary(value) && !(value instanceof Date || value instanceof URL)
}
