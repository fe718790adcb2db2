import { asArray, isArray, member } from '../../json/value.js'
import type { BuiltInKeyword, KeywordCompiler } from '../compile/keyword-compiler.js'
import { StandIn } from '../compile/stand-in.js'
import { NULL } from '../json-types.js'
import { choice } from './alternatives.js'
import { enumeration, type } from './values.js'

// OpenAPI 3.0.3 lets `nullable` widen only a `type` beside it. Generators also write it beside `enum`, `allOf` and
// `$ref`, and their servers send null there, so here it allows null whatever else the schema says.

function isNullable({ location }: KeywordCompiler): boolean {
  return ['nullable', 'x-nullable'].some((name) => member(location.value, name) === true)
}

/** Swagger 2.0 also has the type `file`, which says nothing of JSON. */
export const nullableType: BuiltInKeyword = {
  compile: (names, context) =>
    names === 'file'
      ? undefined
      : type.compile?.(isNullable(context) ? [...asArray(names), 'null'] : names, context),
}

export const nullableEnumeration: BuiltInKeyword = {
  compile(values, context) {
    const lacksNull = isNullable(context) && isArray(values) && !values.includes(null)
    return enumeration.compile?.(lacksNull ? [...values, null] : values, context)
  },
}

/** A keyword that applies subschemas to the instance, but not to the null of a nullable schema. */
export function unlessNull(keyword: BuiltInKeyword): BuiltInKeyword {
  return {
    ...keyword,
    compile(value, context) {
      if (!isNullable(context)) return keyword.compile?.(value, context)
      const discriminator = context.sibling('discriminator')
      const alone = new StandIn(context.location, { [context.keyword]: value, discriminator })
      return choice(context.keyword, [context.compile(alone)], false, NULL)
    },
  }
}
