import { listOf, preview } from '../../json/preview.js'
import { asArray, isArray, isString, type JsonObject } from '../../json/value.js'
import { type BuiltInKeyword, invalidSchema, type KeywordCompiler } from '../compile/keyword-compiler.js'
import type { NodeRule } from '../compile/schema-node.js'
import type { SchemaLocation } from '../documents/schema-location.js'
import { STEPS } from '../evaluate/step-budget.js'

function dependentNames(trigger: string, location: SchemaLocation, keyword: string): NodeRule {
  const names = asArray(location.value)
  if (!names.every(isString)) throw invalidSchema(location, 'an array of property names')
  const missingIn = (object: JsonObject): string[] => {
    location.document.environment.guard.charge(names.length * STEPS.subschema)
    return names.filter((name) => !Object.hasOwn(object, name))
  }
  return {
    on: 'object',
    keyword,
    children: [],
    test: (object: JsonObject) => !Object.hasOwn(object, trigger) || missingIn(object).length === 0,
    message: (object: JsonObject) =>
      `must have ${listOf(missingIn(object), preview, Infinity)}, because it has ${preview(trigger)}`,
  }
}

function dependentSchema(trigger: string, location: SchemaLocation, context: KeywordCompiler): NodeRule {
  const schema = context.compile(location)
  return {
    on: 'object',
    children: [schema],
    inPlace: true,
    test: (object: JsonObject) => !Object.hasOwn(object, trigger) || schema.test(object),
    walk(object: JsonObject, walk) {
      if (Object.hasOwn(object, trigger)) walk.apply(schema)
    },
  }
}

/** What an object with the property `trigger` must also have (names) or be (a schema). */
export function dependency(
  trigger: string,
  location: SchemaLocation,
  context: KeywordCompiler,
  keyword = context.keyword,
): NodeRule {
  const isNames = isArray(location.value) || isString(location.value)
  return isNames ? dependentNames(trigger, location, keyword) : dependentSchema(trigger, location, context)
}

export const dependencies: BuiltInKeyword = {
  holds: 'named-schemas',
  compile: (_value, context) =>
    context.named().map(([trigger, location]) => dependency(trigger, location, context)),
}

export const dependentRequired: BuiltInKeyword = {
  compile: (_value, context) =>
    context.named().map(([trigger, location]) => dependentNames(trigger, location, context.keyword)),
}

export const dependentSchemas: BuiltInKeyword = {
  holds: 'named-schemas',
  compile: (_value, context) =>
    context.named().map(([trigger, location]) => dependentSchema(trigger, location, context)),
}
