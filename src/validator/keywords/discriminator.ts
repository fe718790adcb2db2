import { reachable } from '../../json/reachable.js'
import { asArray, isArray, isString, member } from '../../json/value.js'
import type { BuiltInKeyword } from '../compile/keyword-compiler.js'
import { StandIn } from '../compile/stand-in.js'
import type { Resolver } from '../documents/resolver.js'
import type { SchemaLocation } from '../documents/schema-location.js'
import { choice } from './alternatives.js'
import { ref, referenceRule } from './references.js'

/**
 * `oneOf` or `anyOf` in OpenAPI. With a `discriminator`, each branch also demands its own name in that property,
 * so branches that are alike in all else are told apart.
 */
export function discriminated(keyword: BuiltInKeyword): BuiltInKeyword {
  return {
    ...keyword,
    compile(value, context) {
      const { location, resolver } = context
      const branches = isArray(value) ? location.child(context.keyword).members : []
      const isOwn = context.sibling('discriminator') !== undefined || context.keyword !== 'oneOf'
      const discriminator = isOwn ? location.child('discriminator') : inheritedBy(branches, resolver)
      const property = member(discriminator?.value, 'propertyName')
      if (!discriminator || !isString(property) || !isArray(value)) return keyword.compile?.(value, context)
      const names = branches.map((branch) => namesOf(branch, property, discriminator, resolver))
      const fallback = mappedTarget(discriminator.child('defaultMapping'), resolver)
      const tagged = branches.map((branch, index) => {
        const own = names[index] ?? []
        const others = names.flat().filter((name) => !own.includes(name))
        const isDefault = fallback !== undefined && resolver.target(branch) === fallback
        if (own.length === 0 && !isDefault) return branch
        const tag = isDefault
          ? { properties: { [property]: { not: { enum: others } } } }
          : { properties: { [property]: { enum: own } }, required: [property] }
        return new StandIn(branch, { allOf: [branch.value], ...tag }, [branch])
      })
      const nodes = tagged.map((branch) => context.compile(branch))
      return choice(context.keyword, nodes, context.keyword === 'oneOf')
    },
  }
}

/**
 * `$ref` in OpenAPI. `Pet` may be `oneOf` `Cat` and `Dog`, while `Cat` has `allOf: [Pet]`. That would be an endless
 * loop, so there `Cat` refers to `Pet` without its `oneOf`.
 */
export const refToParent: BuiltInKeyword = {
  ...ref,
  compile(uri, context) {
    const { location, resolver } = context
    const child = location.parent?.key === 'allOf' ? location.parent.parent : undefined
    const parent = child && resolver.target(location)
    const choicesWithChild = ['oneOf', 'anyOf'].filter((keyword) =>
      parent?.child(keyword).members.some((branch) => resolver.target(branch) === child),
    )
    return parent && choicesWithChild.length > 0
      ? referenceRule(StandIn.without(parent, ...choicesWithChild), context)
      : ref.compile?.(uri, context)
  },
}

/** The values that choose a branch: those of the `mapping`, or else the name of its schema. */
function namesOf(
  branch: SchemaLocation,
  property: string,
  discriminator: SchemaLocation,
  resolver: Resolver,
): string[] {
  const target = resolver.target(branch)
  if (target === undefined) return []
  const mapped = discriminator
    .child('mapping')
    .members.filter((entry) => mappedTarget(entry, resolver) === target)
  if (mapped.length > 0) return mapped.map(({ key }) => key)
  // If the branch's own `enum` or `const` excludes its schema's name, demanding that name would reject everything.
  const isRefused = valueLists(target, property, resolver).some((values) => !values.includes(target.key))
  return isRefused || target.parent === undefined ? [] : [target.key]
}

/** An entry of a mapping is a reference, or the name of a component. */
function mappedTarget(entry: SchemaLocation, resolver: Resolver): SchemaLocation | undefined {
  if (!isString(entry.value)) return undefined
  const component = entry.document.root.at(['components', 'schemas', entry.value])
  return component.value === undefined ? resolver.tryResolve(entry.value, entry) : component
}

/** The discriminator of a schema that all branches extend. Spring's generators write it only there. */
function inheritedBy(branches: readonly SchemaLocation[], resolver: Resolver): SchemaLocation | undefined {
  const [first = [], ...others] = branches.map((branch) => withParts(branch, resolver))
  const parent = first.find(
    (each) => each.keywords.discriminator && others.every((parts) => parts.includes(each)),
  )
  return others.length > 0 ? parent?.child('discriminator') : undefined
}

/** A schema, and all that it refers to or extends. */
function withParts(schema: SchemaLocation, resolver: Resolver): SchemaLocation[] {
  return [...reachable([schema], (each) => [...resolver.chain(each), ...each.child('allOf').members])]
}

/** Each `enum` and `const` that a schema, or one that it extends, has for a property. */
function valueLists(schema: SchemaLocation, property: string, resolver: Resolver): (readonly unknown[])[] {
  return withParts(schema, resolver)
    .flatMap((each) => withParts(each.at(['properties', property]), resolver))
    .map(({ keywords }) => keywords.enum ?? keywords.const)
    .flatMap((values) => (values === undefined ? [] : [asArray(values)]))
}
