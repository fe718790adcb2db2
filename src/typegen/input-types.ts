import { type LinkDescription, withUnderscores } from '../links/link-description.js'
import type { Variable } from '../links/template/expression.js'
import { Operation } from '../model/operation.js'
import { inputShapeOf, type Parameter, parametersOn, takesUnlistedQuery } from '../model/parameters.js'
import type { Shape } from '../model/shape.js'
import { docOf } from './annotations.js'
import type { DataTypes } from './data-types.js'
import type { PlacedLink } from './placed-links.js'
import type { Reach } from './reach.js'
import { named, objectOf, type Property, type Type, UNKNOWN, union } from './syntax.js'

const SCALAR = union(['string', 'number', 'bigint', 'boolean'].map(named))

/** Writes the types of what links take as input. */
export class InputTypes {
  constructor(
    readonly schemas: Reach,
    readonly data: DataTypes,
  ) {}

  /** Undefined if the link takes no input. */
  of({ link, holder, filled }: PlacedLink, { hasInstance }: { hasInstance: boolean }): Type | undefined {
    const operation = new Operation(link)
    const input = inputShapeOf(operation)
    if (operation.inputSchema !== undefined && input === undefined) return objectOf([], UNKNOWN)
    // A stated link takes as input a value that the answer turns out to lack. An inferred one is not there without it.
    const parameters = parametersOn(operation, holder, hasInstance).flatMap((each) => {
      if (!each.variable || !filled?.values.has(each.variable.name)) return each
      return link.source === 'inferred' ? [] : { ...each, isRequired: false }
    })
    const others = takesUnlistedQuery(operation) ? UNKNOWN : undefined
    if (parameters.length === 0 && others === undefined) return undefined

    const toProperty = ({ name, variable, isRequired }: Parameter): Property => {
      const shape = innermostProperty(input, name) ?? (variable && this.#ofVariable(variable, link, holder))
      const isScalar = variable?.inPath && !variable.explode
      const type = shape ? this.data.of(shape) : isScalar ? SCALAR : UNKNOWN
      const doc = variable && !link.contract ? undefined : shape && docOf(shape, { withTitle: true })
      return { name, type, optional: !isRequired, doc }
    }
    const asWritten = parameters.map(toProperty)
    // The variable `add-on` may also be given as `add_on`.
    const underscored = asWritten.map((each, index) =>
      parameters[index]?.variable ? { ...each, name: withUnderscores(each.name) } : each,
    )
    const isDistinct = new Set(underscored.map(({ name }) => name)).size === parameters.length
    return union([objectOf(asWritten, others), objectOf(isDistinct ? underscored : asWritten, others)])
  }

  /** The schema that a variable names, or that of the property which would fill it. */
  #ofVariable({ name }: Variable, link: LinkDescription, holder: Shape): Shape | undefined {
    const ofProperty = link.pointers?.has(name) ? undefined : innermostProperty(holder, name)
    return this.schemas.ofVariable(name, link) ?? ofProperty
  }
}

/** Of several schemas that list a property, the one behind the most references usually gives its type. */
function innermostProperty(shape: Shape | undefined, name: string): Shape | undefined {
  return shape?.conjuncts.flatMap(({ own }) => own.object?.properties.get(name) ?? []).at(-1)
}
