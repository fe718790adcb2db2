import type { Shape } from '../model/shape.js'
import { ANY_JSON } from '../validator/json-types.js'
import { IntersectedChoices } from './intersected-choices.js'
import { withLargeIntegers } from './large-integers.js'
import type { Names } from './names.js'
import type { Reach } from './reach.js'

/** What all the writers of data types share. */
export class DataContext {
  /** By name, the declarations that are written only because a type uses them. */
  readonly onDemand = new Map<string, () => string>()
  readonly intersected = new IntersectedChoices()
  /** The schemas whose integers may be bigints. */
  readonly large: ReadonlySet<Shape>
  /** For each schema, the properties that it requires and that another schema of the same value types as optional. */
  readonly typedElsewhere = new Map<Shape, string[]>()
  /** For each schema, the properties that it requires and that an API's answers may lack as `writeOnly`. */
  readonly withheld = new Map<Shape, string[]>()

  constructor(
    readonly schemas: Reach,
    readonly names: Names,
    /** Whether `--exact` was given. */
    readonly isExact: boolean,
  ) {
    this.large = withLargeIntegers(schemas.all)
    for (const { applicable } of schemas.all) {
      const optional = new Set(applicable.flatMap(optionalTypedProperties))
      const isWriteOnly = (name: string): boolean => applicable.some((each) => each.marks(name, 'writeOnly'))
      for (const shape of applicable) {
        addRequired(this.typedElsewhere, shape, (name) => optional.has(name))
        if (schemas.isWholeApi) addRequired(this.withheld, shape, isWriteOnly)
      }
    }
  }
}

function addRequired(names: Map<Shape, string[]>, shape: Shape, isSought: (name: string) => boolean): void {
  const found = shape.own.object?.required.filter(isSought) ?? []
  if (found.length > 0) names.set(shape, [...(names.get(shape) ?? []), ...found])
}

function optionalTypedProperties({ own: { object } }: Shape): string[] {
  return [...(object?.properties ?? [])]
    .filter(([name, { types }]) => types !== ANY_JSON && !object?.required.includes(name))
    .map(([name]) => name)
}
