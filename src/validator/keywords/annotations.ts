import { isString } from '../../json/value.js'
import type { BuiltInKeyword } from '../compile/keyword-compiler.js'

/** A keyword that asserts nothing itself, though a sibling may read it. */
export const annotation: BuiltInKeyword = {}

/** A boolean that another keyword reads. */
export const flag: BuiltInKeyword = {
  compile(value, context) {
    if (typeof value !== 'boolean') throw context.invalid('a boolean in this draft')
    return undefined
  },
}

export const subschemas: BuiltInKeyword = { holds: 'schemas' }

export const definitions: BuiltInKeyword = { holds: 'named-schemas' }

/** To the validator, links are an annotation that happens to have schemas inside. */
export const links: BuiltInKeyword = { holds: 'link-descriptions' }

export const contentAnnotation: BuiltInKeyword = { annotates: isString }

export const contentSchema: BuiltInKeyword = {
  holds: 'schemas',
  annotates: (instance, schema) => isString(instance) && schema.contentMediaType !== undefined,
}
