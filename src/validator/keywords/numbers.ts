import { isNumeric } from '../../json/value.js'
import type { BuiltInKeyword, KeywordCompiler } from '../compile/keyword-compiler.js'
import type { NodeRule } from '../compile/schema-node.js'

type Numeric = number | bigint
type Relation = 'at least' | 'at most' | 'greater than' | 'less than'

const COMPARISONS: Readonly<Record<Relation, (limit: Numeric) => (instance: Numeric) => boolean>> = {
  'at least': (limit) => (instance) => instance >= limit,
  'at most': (limit) => (instance) => instance <= limit,
  'greater than': (limit) => (instance) => instance > limit,
  'less than': (limit) => (instance) => instance < limit,
}

function boundRule(limit: unknown, relation: Relation, context: KeywordCompiler): NodeRule {
  if (!isNumeric(limit)) throw context.invalid('a number')
  return {
    on: 'number',
    test: COMPARISONS[relation](limit),
    message: (instance) => `must be ${relation} ${limit}, not ${instance}`,
  }
}

function bound(relation: Relation): BuiltInKeyword {
  return { compile: (limit, context) => boundRule(limit, relation, context) }
}

/** Before draft-06, a boolean sibling says whether the bound itself is allowed. */
function flaggedBound(
  inclusive: Relation,
  exclusive: Relation,
  flag: string,
  excludes: boolean,
): BuiltInKeyword {
  return {
    compile: (limit, context) =>
      boundRule(limit, context.sibling(flag) === excludes ? exclusive : inclusive, context),
  }
}

function flagOrBound(relation: Relation): BuiltInKeyword {
  return {
    compile: (value, context) =>
      typeof value === 'boolean' ? undefined : boundRule(value, relation, context),
  }
}

export const minimum = bound('at least')
export const maximum = bound('at most')
export const exclusiveMinimum = bound('greater than')
export const exclusiveMaximum = bound('less than')
export const minimumUnlessExclusive = flaggedBound('at least', 'greater than', 'exclusiveMinimum', true)
export const maximumUnlessExclusive = flaggedBound('at most', 'less than', 'exclusiveMaximum', true)
export const minimumUnlessCannotEqual = flaggedBound('at least', 'greater than', 'minimumCanEqual', false)
export const maximumUnlessCannotEqual = flaggedBound('at most', 'less than', 'maximumCanEqual', false)
export const eitherExclusiveMinimum = flagOrBound('greater than')
export const eitherExclusiveMaximum = flagOrBound('less than')

export const multipleOf: BuiltInKeyword = {
  compile(divisor, context) {
    if (!isNumeric(divisor) || !(divisor > 0) || divisor === Infinity) {
      throw context.invalid('a number above 0')
    }
    return {
      on: 'number',
      test: (instance: Numeric) => isMultiple(instance, divisor),
      message: (instance) => `must be a multiple of ${divisor}, not ${instance}`,
    }
  },
}

export const maxDecimal: BuiltInKeyword = {
  compile(places, context) {
    if (typeof places !== 'number' || places < 0) throw context.invalid('a number of decimal places')
    return {
      on: 'number',
      test: (instance: Numeric) =>
        Math.abs(Number(instance)) === Infinity || -toDecimal(instance).exponent <= places,
      message: (instance) => `must have at most ${places} decimal places, not ${instance}`,
    }
  },
}

/** Divides the decimals that the numbers were written as, so that 0.3 is a multiple of 0.1. */
function isMultiple(instance: Numeric, divisor: Numeric): boolean {
  if (Number.isSafeInteger(instance) && Number.isSafeInteger(divisor)) {
    return Number(instance) % Number(divisor) === 0
  }
  if (typeof instance === 'number' && !Number.isFinite(instance)) return false
  const left = toDecimal(instance)
  const right = toDecimal(divisor)
  const scale = 10n ** BigInt(Math.abs(left.exponent - right.exponent))
  if (left.exponent >= right.exponent) return (left.digits * scale) % right.digits === 0n
  return left.digits % (right.digits * scale) === 0n
}

function toDecimal(value: Numeric): { digits: bigint; exponent: number } {
  const [mantissa = '', exponent = '0'] = String(value).split('e')
  const [whole = '', fraction = ''] = mantissa.split('.')
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length }
}
