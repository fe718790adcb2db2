import { isString, member } from '../../json/value.js'
import { LinkSchema } from '../../links/link-schema.js'
import { type Shape, shapeOfLinkSchema } from '../../model/shape.js'
import type { SchemaLocation } from '../../validator/documents/schema-location.js'
import { unlessLoadNeeded } from '../../validator/on-demand.js'

// A `discriminator` without a union beside it rejects nothing, but a client reads it to tell a `Cat` from the `Pet`
// that it extends.

/** The value of a discriminator property in objects of `holder`, such as "Cat". Undefined for any other property. */
export function tagOf(holder: Shape, name: string): string | undefined {
  const supertype = supertypeOf(holder)
  const written = supertype?.keyword('discriminator')
  if (supertype === undefined || (member(written, 'propertyName') ?? written) !== name) return undefined
  const mapped = mappingOf(supertype).find(([, target]) =>
    holder.conjuncts.some(({ location }) => location === target),
  )
  const named = holder.conjuncts.find(
    (each) => each.conjuncts.includes(supertype) && isComponent(each.location),
  )
  return mapped?.[0] ?? named?.location?.key
}

/** `Cat` and `Dog`, for a `Pet` whose discriminator maps those and not `Pet` itself. */
export function subtypesOf(shape: Shape): Shape[] {
  const supertype = supertypeOf(shape)
  const [node] = supertype?.nodes ?? []
  if (supertype === undefined || node === undefined || shape.origin !== supertype) return []
  const targets = mappingOf(supertype).map(([, target]) => target)
  if (shape.conjuncts.some(({ location }) => location && targets.includes(location))) return []
  return targets.flatMap((target) => shapeOfLinkSchema(new LinkSchema(target, node)) ?? [])
}

function supertypeOf({ conjuncts }: Shape): Shape | undefined {
  return conjuncts.find(
    (each) => each.keyword('discriminator') !== undefined && each.own.choices.length === 0,
  )
}

function isComponent(location: SchemaLocation | undefined): boolean {
  return ['schemas', 'definitions'].includes(location?.parent?.key ?? '')
}

/** An entry is a reference, or the name of a schema beside this one. */
function mappingOf({ nodes: [node] }: Shape): [tag: string, target: SchemaLocation][] {
  return (node?.location.at(['discriminator', 'mapping']).members ?? []).flatMap((entry) => {
    const { key, value } = entry
    if (!isString(value)) return []
    const named = node?.location.parent?.child(value)
    const target = named?.value
      ? named
      : unlessLoadNeeded(() => node?.compiler.resolver().tryResolve(value, entry))
    return target ? [[key, target]] : []
  })
}
