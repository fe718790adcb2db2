import { isObject, member } from '../json/value.js'
import { PatchedLocation } from '../validator/compile/patched-location.js'
import { StandIn } from '../validator/compile/stand-in.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'

/** The early drafts could list a form's properties in the link itself. */
export function propertiesAsSchema(link: SchemaLocation, properties: unknown): SchemaLocation | undefined {
  if (!isObject(properties)) return undefined
  return new PatchedLocation({ properties }, link, 'schema', [link])
}

/**
 * Draft-00 to 02: a link with a `method` or `enctype` is a form, and the properties of its schema are "the basis" of
 * one that lists none. Each is optional, since a query or a new instance need not have all that an instance has.
 */
export function inheritedForm(
  link: SchemaLocation,
  schema: SchemaLocation,
  method: string | undefined,
): SchemaLocation | undefined {
  const isForm =
    method === undefined ? member(link.value, 'enctype') !== undefined : ['GET', 'POST'].includes(method)
  const listed = isForm ? schema.child('properties').members : []
  if (listed.length === 0) return undefined
  const optional = listed.map(({ key, value }) => [key, { optional: true, extends: [value] }])
  return new StandIn(link, { properties: Object.fromEntries(optional) }, listed)
}
