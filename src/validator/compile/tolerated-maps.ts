import { isArray, isString, member } from '../../json/value.js'
import type { SchemaLocation } from '../documents/schema-location.js'

/** PHP has one type for lists and maps, and writes an empty one as `[]`. */
export function isEmptyMap(location: SchemaLocation): boolean {
  if (!isArray(location.value) || location.value.length > 0) return false
  location.tolerate('empty-map', '[] is read as {}')
  return true
}

/**
 * The reference that stands for a whole map, as in `"properties": { "$ref": "a.json#/properties" }`. Tools that replace
 * a JSON Reference anywhere lead authors to this. It counts only where a string could not be a property's schema.
 */
export function referenceToMap({ value, key, dialect }: SchemaLocation): string | undefined {
  const reference = member(value, '$ref')
  const mayRefer =
    dialect.isOpenApi || (!dialect.stringReferences && /^(?:properties|patternProperties)$/.test(key))
  return mayRefer && isString(reference) ? reference : undefined
}
