import { ANY_JSON, type Shape } from '../model/shape.js'
import { IntersectedChoices } from './intersected-choices.js'
import { withLargeIntegers } from './large-integers.js'
import type { Names } from './names.js'
import type { ReachableSchemas } from './reachable-schemas.js'

/** What all the writers of data types share. */
export class DataContext {
  /** By name, the declarations that are written only because a type uses them. */
  readonly onDemand = new Map<string, () => string>()
  readonly intersected = new IntersectedChoices()
  /** The schemas whose integers may be bigints. */
  readonly large: ReadonlySet<Shape>
  /** For each schema, the properties that it requires and that another schema of the same value types as optional. */
  readonly typedElsewhere = new Map<Shape, string[]>()

  constructor(
    readonly schemas: ReachableSchemas,
    readonly names: Names,
  ) {
    this.large = withLargeIntegers(schemas.all)
    for (const { applicable } of schemas.all) {
      const optional = new Set(applicable.flatMap(optionalTypedProperties))
      for (const shape of applicable) {
        const found = shape.own.object?.required.filter((name) => optional.has(name)) ?? []
        if (found.length > 0)
          this.typedElsewhere.set(shape, [...(this.typedElsewhere.get(shape) ?? []), ...found])
      }
    }
  }
}

function optionalTypedProperties({ own: { object } }: Shape): string[] {
  return [...(object?.properties ?? [])]
    .filter(([name, { types }]) => types !== ANY_JSON && !object?.required.includes(name))
    .map(([name]) => name)
}
