import { isArray, isString } from '../../json/value.js'
import { all } from '../compile/checks.js'
import type { BuiltInKeyword } from '../compile/keyword-compiler.js'
import type { NodeRule, SchemaNode } from '../compile/schema-node.js'
import { referenceRule } from './references.js'

function conjunction(conjuncts: readonly SchemaNode[]): NodeRule {
  return {
    conjuncts,
    test: (instance) => conjuncts.every((conjunct) => conjunct.test(instance)),
    specialise: () => all(conjuncts.map((conjunct) => conjunct.fused())) ?? (() => true),
    walk(_instance, walk) {
      for (const conjunct of conjuncts) walk.apply(conjunct)
    },
  }
}

export const allOf: BuiltInKeyword = {
  holds: 'schemas',
  inPlace: true,
  compile: (_value, context) => conjunction(context.subschemaList()),
}

export const extend: BuiltInKeyword = {
  holds: 'schemas',
  inPlace: true,
  compile(value, context) {
    const location = context.location.child('extends')
    if (!isString(value) || location.dialect.stringReferences) {
      return conjunction(isArray(value) ? context.subschemaList() : [context.subschema('extends')])
    }
    location.tolerate('string-reference', 'a string is read as a reference, as it was up to draft-02')
    return referenceRule(context.resolver.resolve(value, location), context)
  },
}

export const not: BuiltInKeyword = {
  holds: 'schemas',
  inPlace: true,
  compile(_value, context) {
    const forbidden = context.subschema('not')
    return {
      test: (instance) => !forbidden.test(instance),
      message: () => 'must not match the schema in "not"',
    }
  },
}

export const condition: BuiltInKeyword = {
  holds: 'schemas',
  inPlace: true,
  compile(_value, context) {
    const premise = context.subschema('if')
    const consequence = context.optionalSubschema('then')
    const alternative = context.optionalSubschema('else')
    return {
      test: (instance) => (premise.test(instance) ? consequence : alternative)?.test(instance) ?? true,
      walk(instance, walk) {
        for (const applied of premise.test(instance) ? [premise, consequence] : [alternative]) {
          if (applied !== undefined) walk.apply(applied)
        }
      },
    }
  },
}
