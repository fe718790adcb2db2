import { isString, member } from '../../json/value.js'
import { LinkSchema } from '../../links/link-schema.js'
import { type Shape, shapeOfLinkSchema } from '../../model/shape.js'
import type { SchemaLocation } from '../../validator/documents/schema-location.js'
import { unlessLoadNeeded } from '../../validator/on-demand.js'

// A `discriminator` without a union beside it rejects nothing, but a client reads it to tell a `Cat` from the `Pet`
// that it extends.

/** The value of a property that names an object's schema, if it is such a one. */
export function tagOf(holder: Shape, name: string): string | undefined {
  const parent = parentIn(holder)
  const written = parent?.keyword('discriminator')
  if (parent === undefined || (member(written, 'propertyName') ?? written) !== name) return undefined
  const mapped = mappingOf(parent).find(([, target]) =>
    holder.conjuncts.some(({ location }) => location === target),
  )
  const named = holder.conjuncts.find((each) => each.conjuncts.includes(parent) && isComponent(each.location))
  return mapped?.[0] ?? named?.location?.key
}

/** The schemas that an object of this one must be one of, if its discriminator maps only others. */
export function subtypesOf(shape: Shape): Shape[] {
  const parent = parentIn(shape)
  const [node] = parent?.nodes ?? []
  if (parent === undefined || node === undefined || shape.origin !== parent) return []
  const targets = mappingOf(parent).map(([, target]) => target)
  if (shape.conjuncts.some(({ location }) => location && targets.includes(location))) return []
  return targets.flatMap((target) => shapeOfLinkSchema(new LinkSchema(target, node)) ?? [])
}

function parentIn({ conjuncts }: Shape): Shape | undefined {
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
