import { asArray, isArray, isObject, isString } from '../../json/value.js'
import { BranchIndex } from '../compile/branch-index.js'
import { passes, priceOf, SMALL_SCHEMA } from '../compile/checks.js'
import type { BuiltInKeyword, KeywordCompiler } from '../compile/keyword-compiler.js'
import type { Check, NodeRule, SchemaNode } from '../compile/schema-node.js'
import { STEPS } from '../evaluate/step-budget.js'
import { ANY, typeOf } from '../json-types.js'
import { typeRule, typesNamed } from './values.js'

/** A choice between branches. An instance of one of the `freeTypes` passes without any. */
export function choice(
  keyword: string,
  branches: readonly SchemaNode[],
  exclusive: boolean,
  freeTypes = 0,
): NodeRule {
  let lazyIndex: BranchIndex | undefined
  const indexed = (): BranchIndex => {
    lazyIndex ??= new BranchIndex(branches)
    return lazyIndex
  }
  let check: Check | undefined
  const specialise = (): Check => {
    check ??= charged(
      exclusive ? exactlyOne(indexed()) : atLeastOne(indexed(), freeTypes),
      indexed(),
      branches,
    )
    return check
  }
  return {
    branches: freeTypes === 0 ? branches : undefined,
    freeTypes,
    test: (instance) => specialise()(instance),
    specialise,
    forget() {
      lazyIndex = check = undefined
    },
    walk(instance, walk) {
      const index = indexed()
      const candidates = index.candidates(instance)
      const isFree = (typeOf(instance) & freeTypes) !== 0
      const isCertain = walk.knownValid && candidates.length === 1 && !isFree
      const passing = isCertain ? candidates : candidates.filter((branch) => branch.test(instance))
      if (exclusive && passing.length > 1) {
        const indexes = passing.map((branch) => branches.indexOf(branch)).join(' and ')
        walk.fail(keyword, `must match exactly one alternative, but matches ${indexes}`)
      } else if (passing.length > 0 || isFree) {
        for (const branch of passing) walk.apply(branch)
      } else if (candidates.length > 0) {
        walk.unmatched(keyword, index.likeliest(instance))
      } else if (walk.explains) {
        walk.fail(keyword, ...index.whyNoCandidate(instance, freeTypes))
      }
    },
  }
}

/** Makes a large choice pay for the branches that an instance may match. */
function charged(check: Check, index: BranchIndex, branches: readonly SchemaNode[]): Check {
  const guard = branches[0]?.guard
  const price = priceOf(branches)
  if (guard === undefined || price <= SMALL_SCHEMA * STEPS.subschema) return check
  const each = price / branches.length
  return (instance) => {
    guard.charge(index.candidates(instance).length * each)
    return check(instance)
  }
}

function atLeastOne(index: BranchIndex, freeTypes: number): Check {
  return (instance) => {
    for (const branch of index.candidates(instance)) if (passes(branch, instance)) return true
    return (typeOf(instance) & freeTypes) !== 0
  }
}

function exactlyOne(index: BranchIndex): Check {
  return (instance) => {
    let found = false
    for (const branch of index.candidates(instance)) {
      if (!passes(branch, instance)) continue
      if (found) return false
      found = true
    }
    return found
  }
}

export const anyOf: BuiltInKeyword = {
  holds: 'schemas',
  inPlace: true,
  compile: (_value, context) => choice('anyOf', context.subschemaList(), false),
}

export const oneOf: BuiltInKeyword = {
  holds: 'schemas',
  inPlace: true,
  compile: (_value, context) => choice('oneOf', context.subschemaList(), true),
}

/** Up to draft-03, a type is a union of names and schemas. `unknown` is what an unknown name stands for. */
function union(value: unknown, context: KeywordCompiler, unknown: number): NodeRule {
  const location = context.location.child(context.keyword)
  const locations = isArray(value) ? location.members : [location]
  if (!asArray(value).every((each) => isString(each) || isObject(each))) {
    throw context.invalid('type names or schemas')
  }
  let types = 0
  for (const name of asArray(value).filter(isString)) {
    types |= typesNamed(name, context) ?? (name === 'any' ? ANY : unknown)
  }
  const branches = locations.filter((each) => isObject(each.value)).map((each) => context.compile(each))
  return branches.length === 0 ? typeRule(types) : choice(context.keyword, branches, false, types)
}

export const unionType: BuiltInKeyword = {
  holds: 'schemas',
  inPlace: true,
  compile: (value, context) => union(value, context, ANY),
}

export const disallow: BuiltInKeyword = {
  holds: 'schemas',
  inPlace: true,
  compile(value, context) {
    const forbidden = union(value, context, 0)
    return { test: (instance) => !forbidden.test(instance), message: () => 'is of a type that is disallowed' }
  },
}
