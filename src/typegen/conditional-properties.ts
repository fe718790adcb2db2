import type { Choice, ObjectRules } from '../model/own-rules.js'
import { type Shape, shapeOf } from '../model/shape.js'

const NO_RULES: ObjectRules<Shape> = {
  properties: new Map(),
  required: [],
  patterns: [],
  additional: undefined,
}

/**
 * A schema's rules for objects, with the properties that only a subschema outside its type lists, such as a `then`
 * without `else`. An exact type would refuse them. They may be anything, since that subschema need not apply.
 */
export function withConditionalProperties(
  { own }: Shape,
  typed: readonly Choice<Shape>[],
): ObjectRules<Shape> | undefined {
  const rules = own.object ?? NO_RULES
  const names = own.applied
    .filter((each) => !typed.some(({ branches }) => branches.includes(each)))
    .flatMap(({ applicable }) => applicable.flatMap((each) => each.own.object ?? []))
    .flatMap(({ properties, required }) => [...properties.keys(), ...required])
    .filter((name) => !rules.properties.has(name))
  if (names.length === 0 || rules.additional !== undefined) return own.object
  const added = names.map((name) => [name, shapeOf()] as const)
  return { ...rules, properties: new Map([...rules.properties, ...added]) }
}
