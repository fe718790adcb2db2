import { parsePointer, valueAt } from '../json/pointer.js'
import { fragmentOf, withoutFragment } from '../json/uri.js'
import { isArray } from '../json/value.js'
import { propertyListings } from '../validator/compile/declarations.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import type { Resolver } from '../validator/documents/resolver.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { unlessLoadNeeded } from '../validator/on-demand.js'

// Heroku's variables, such as {(#/definitions/app/definitions/identity)}, name a schema, not a property.

export function isPointerVariable(name: string): boolean {
  return name.includes('#/')
}

/** What the variable is called as input: `app` for an app's identity, `app_name` for its name. */
export function inputNameOf(variable: string): string {
  const keys = parsePointer(fragmentOf(variable)) ?? []
  const words = keys.filter(
    (key, index) => index % 2 === 1 || !['definitions', '$defs', 'properties'].includes(key),
  )
  // In a document of one resource, only the prefix says which that is.
  const resource = words.length > 1 ? '' : withoutFragment(variable).replace(/^.*\/|\.(?:json|ya?ml)$/g, '')
  const all = resource === '' ? words : [resource, ...words]
  return (all.length > 1 && all.at(-1) === 'identity' ? all.slice(0, -1) : all).join('_')
}

/** The schema that the variable names, in the document of the link at `link`. */
export function schemaOfVariable(variable: string, link: SchemaLocation): SchemaLocation | undefined {
  const keys = parsePointer(fragmentOf(variable))
  if (keys === undefined) return undefined
  return [link.document.root, link.resource].find((root) => valueAt(root.value, keys) !== undefined)?.at(keys)
}

/** Where an instance of `owner` has a value for the variable, best first: own properties, then a level down. */
export function pathsOfVariable(
  variable: string,
  link: SchemaLocation,
  owner: SchemaNode,
  resolver: Resolver,
): string[][] {
  const named = schemaOfVariable(variable, link)
  const wanted = (named && unlessLoadNeeded(() => alternativesOf(named, resolver))) ?? []
  const own = propertiesOf(owner, [])
  const nested = own.flatMap(({ path, schema }) => propertiesOf(schema, path))
  return [own, nested].flatMap((properties) =>
    wanted.flatMap((location) =>
      properties
        .filter(({ schema }) => schema.conjuncts.some((node) => node.location === location))
        .map(({ path }) => path),
    ),
  )
}

function propertiesOf(node: SchemaNode, above: readonly string[]): { path: string[]; schema: SchemaNode }[] {
  return propertyListings(node).map(([name, schema]) => ({ path: [...above, name], schema }))
}

/** The schema behind all `$ref`s, then its alternatives in their order. */
function alternativesOf(
  start: SchemaLocation,
  resolver: Resolver,
  found = new Set<SchemaLocation>(),
): SchemaLocation[] {
  const location = resolver.chain(start).at(-1) ?? start
  if (found.has(location)) return [...found]
  found.add(location)
  for (const keyword of ['anyOf', 'oneOf']) {
    if (!isArray(location.keywords[keyword])) continue
    for (const branch of location.child(keyword).members) alternativesOf(branch, resolver, found)
  }
  return [...found]
}
