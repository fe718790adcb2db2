import { listOf, preview } from '../../json/preview.js'
import { asArray, isArray, isObject, isString } from '../../json/value.js'
import type { BuiltInKeyword, KeywordCompiler } from '../compile/keyword-compiler.js'
import type { Check, NodeRule } from '../compile/schema-node.js'
import type { StepBudget } from '../evaluate/step-budget.js'
import { chargedEqual, FEW_VALUES, needsHash, ValueSet } from '../evaluate/value-set.js'
import { BOOLEAN, TYPES_BY_NAME, typeOf, wrongTypeMessage } from '../json-types.js'

export const type: BuiltInKeyword = {
  compile(value, context) {
    let types = 0
    for (const name of asArray(value)) {
      const bits = typesNamed(name, context)
      if (bits === undefined) throw context.invalid(`one or more of ${[...TYPES_BY_NAME.keys()].join(', ')}`)
      types |= bits
    }
    return typeRule(types)
  },
}

export function typesNamed(name: unknown, { location, keyword }: KeywordCompiler): number | undefined {
  if (name !== 'bool') return TYPES_BY_NAME.get(name)
  const written = location.child(keyword)
  const places = [written, ...written.members.filter(({ value }) => value === name)]
  for (const place of places) place.tolerate('type-name', '"bool" is read as "boolean"')
  return BOOLEAN
}

export function typeRule(types: number): NodeRule {
  return {
    types,
    test: (instance) => (typeOf(instance) & types) !== 0,
    message: (instance) => wrongTypeMessage(types, instance),
  }
}

export const enumeration: BuiltInKeyword = {
  compile(values, context) {
    const { location, environment } = context
    if (isArray(values)) return valuesRule(values, environment.guard)
    // PHP writes a list with a gap in its indexes, or with names, as an object.
    if (!isObject(values) || Object.keys(values).length === 0 || '$ref' in values || '$data' in values) {
      throw context.invalid('an array')
    }
    location.child('enum').tolerate('enum-object', 'an object is read as the list of its values')
    return valuesRule(Object.values(values), environment.guard)
  },
}

export const constant: BuiltInKeyword = {
  compile: (value, context) => valuesRule([value], context.environment.guard),
}

function valuesRule(values: readonly unknown[], budget: StepBudget): NodeRule {
  return {
    values,
    test: membershipTest(values, budget),
    message: (instance) => wrongValueMessage(values, instance),
  }
}

function membershipTest(values: readonly unknown[], budget: StepBudget): Check {
  const [first] = values
  const needsComparing = values.some(needsHash)
  if (!needsComparing && values.every(isString)) {
    if (values.length === 1) return (instance) => instance === first
    const strings = new Set<unknown>(values)
    return (instance) => strings.has(instance)
  }
  if (needsComparing && values.length <= FEW_VALUES) {
    const equal = chargedEqual(budget)
    return (instance) => values.some((value) => equal(value, instance))
  }
  const set = new ValueSet(budget, values)
  return (instance) => set.has(instance)
}

export function wrongValueMessage(values: readonly unknown[], instance: unknown): string {
  const expected = listOf(values, preview, 10)
  return `must be ${values.length === 1 ? expected : `one of ${expected}`}, not ${preview(instance)}`
}

export const pattern: BuiltInKeyword = {
  compile(source, context) {
    if (!isString(source)) throw context.invalid('a string')
    const compiled = context.pattern(source, context.location.child('pattern'))
    return {
      on: 'string',
      test: (text: string) => compiled.test(text),
      message: () => `must match the pattern ${source}`,
    }
  },
}
