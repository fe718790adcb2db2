import { preview } from '../../json/preview.js'
import { isArray, isBoolean, isString, type JsonObject, member } from '../../json/value.js'
import type { BuiltInKeyword, KeywordCompiler } from '../compile/keyword-compiler.js'
import type { PatternSchema } from '../compile/members-check.js'
import type { NodeRule } from '../compile/schema-node.js'
import type { SchemaLocation } from '../documents/schema-location.js'
import { chargedKeys } from '../evaluate/step-budget.js'
import { DEFERRED } from '../on-demand.js'
import { dependency } from './dependencies.js'
import { membersRule } from './members-rule.js'

function compileMembers(context: KeywordCompiler, required: readonly string[]): NodeRule {
  const byPattern = (keyword: string): PatternSchema[] =>
    context.named(keyword).map(([source, location]) => ({
      pattern: context.pattern(source, location),
      schema: context.compile(location),
    }))
  const rule = membersRule(
    {
      properties: new Map(
        context.named('properties').map(([name, location]) => [name, context.compile(location)]),
      ),
      patterns: byPattern('patternProperties'),
      patternsForUnlisted: byPattern('additionalPatternProperties'),
      additional: context.optionalSubschema('additionalProperties'),
      required: [...new Set(required)],
    },
    context.environment.guard,
  )
  return { ...rule, children: [...context.children] }
}

function requiredList(context: KeywordCompiler): readonly string[] {
  const names = context.sibling('required')
  if (names === undefined) return []
  if (!isArray(names) || !names.every(isString)) {
    throw context.invalid('an array of property names', 'required')
  }
  return names
}

/** Finds a keyword such as `required: true` in a property's schema: beside its `$ref`, or behind it. */
function flagOf(
  property: SchemaLocation,
  keyword: string,
  context: KeywordCompiler,
  accepts = (_: unknown): boolean => true,
): SchemaLocation | undefined {
  const says = ({ value }: SchemaLocation): boolean =>
    member(value, keyword) !== undefined && accepts(member(value, keyword))
  try {
    return (says(property) ? property : context.resolver.chain(property).find(says))?.child(keyword)
  } catch (thrown) {
    // Draft-04 has no such flags. To look for one all the same is not worth loading every property's document.
    if (thrown === DEFERRED && property.dialect.name === 'draft-04') return undefined
    throw thrown
  }
}

/** `properties`, `patternProperties`, `additionalProperties` and `required`, checked in one pass. */
export const members: BuiltInKeyword = {
  compile: (_value, context) => compileMembers(context, requiredList(context)),
}

/** Draft-03 marks a property `required: true`; draft-04 lists the names. Schemas of both do both. */
export const membersWithRequiredFlags: BuiltInKeyword = {
  compile(_value, context) {
    const { location } = context
    const own = context.sibling('required')
    // The list of names came with draft-04, as `allOf` did.
    const expectsList = location.dialect.keywords.has('allOf')
    if (own !== undefined && isBoolean(own) === expectsList && !location.dialect.inferred) {
      location.child('required').tolerate('required-form', '"required" has the form of another draft')
    }
    const flagged = context
      .named('properties')
      .filter(([, property]) => flagOf(property, 'required', context, isBoolean)?.value === true)
      .map(([name]) => name)
    return compileMembers(context, [...flagged, ...(isBoolean(own) ? [] : requiredList(context))])
  },
}

/** Up to draft-02, a property is required unless it is `optional`, and may itself `require` more. */
export const membersRequiredByDefault: BuiltInKeyword = {
  compile(_value, context) {
    const properties = context.named('properties')
    const required = properties.filter(
      ([, location]) => flagOf(location, 'optional', context)?.value !== true,
    )
    const listed = isArray(context.sibling('required')) ? requiredList(context) : []
    const rule = compileMembers(context, [...required.map(([name]) => name), ...listed])
    const dependencies = properties.flatMap(([name, location]) => {
      const requires = flagOf(location, 'requires', context)
      return requires === undefined ? [] : [dependency(name, requires, context, 'requires')]
    })
    return [rule, ...dependencies]
  },
}

export const propertyNames: BuiltInKeyword = {
  holds: 'schemas',
  compile(_value, context) {
    const schema = context.subschema('propertyNames')
    return {
      on: 'object',
      test: (object: JsonObject) => chargedKeys(object, schema.guard).every((name) => schema.test(name)),
      walk(object: JsonObject, walk) {
        if (!walk.explains) return
        for (const name of Object.keys(object)) {
          if (!schema.test(name)) walk.fail('propertyNames', `the name ${preview(name)} is not allowed`, name)
        }
      },
    }
  },
}
