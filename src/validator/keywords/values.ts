import { equal } from '../../json/equal.js'
import { listOf, preview } from '../../json/preview.js'
import { asArray, isArray, isContainer, isString } from '../../json/value.js'
import type { BuiltInKeyword } from '../compile/keyword-compiler.js'
import type { Check, NodeRule } from '../compile/schema-node.js'
import { TYPES_BY_NAME, typeOf, wrongTypeMessage } from '../json-types.js'

export const type: BuiltInKeyword = {
  compile(value, context) {
    let types = 0
    for (const name of asArray(value)) {
      const bits = TYPES_BY_NAME.get(name)
      if (bits === undefined) throw context.invalid(`one or more of ${[...TYPES_BY_NAME.keys()].join(', ')}`)
      types |= bits
    }
    return typeRule(types)
  },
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
    if (!isArray(values)) throw context.invalid('an array')
    return valuesRule(values)
  },
}

export const constant: BuiltInKeyword = { compile: (value) => valuesRule([value]) }

function valuesRule(values: readonly unknown[]): NodeRule {
  return { values, test: membershipTest(values), message: (instance) => wrongValueMessage(values, instance) }
}

function membershipTest(values: readonly unknown[]): Check {
  const [first] = values
  if (values.length === 1 && isString(first)) return (instance) => instance === first
  const identical = new Set(values)
  if (values.every(isString)) return (instance) => identical.has(instance)
  const needsComparing = (value: unknown): boolean => isContainer(value) || typeof value === 'bigint'
  const compared = values.filter(needsComparing)
  return (instance) =>
    identical.has(instance) ||
    (typeof instance === 'bigint' ? values : compared).some((value) => equal(value, instance))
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
