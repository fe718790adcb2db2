import type { SchemaError } from '../errors.js'
import type { Key } from '../json/pointer.js'
import type { JsonObject } from '../json/value.js'

/** A compiled schema inside another. */
export interface Subschema {
  /** Whether the value is valid. Do not call it before compiling has ended. */
  test(value: unknown): boolean
}

/** What a keyword means. The built-in keywords and custom ones are written against this one interface. */
export interface Keyword<Context = KeywordContext, Result = Rule> {
  /** Where the keyword's value has subschemas: it is one (or a list of them), or maps names to them. */
  readonly holds?: 'schemas' | 'named-schemas' | 'link-descriptions'
  /** Set if its subschemas apply to the instance itself rather than to its members. */
  readonly inPlace?: boolean
  /** Runs once for each use of the keyword. A keyword without it is an annotation. */
  compile?(value: unknown, context: Context): Result | readonly Result[] | undefined
  /** Whether the keyword annotates this instance; by default, it always does. */
  annotates?(instance: unknown, schema: JsonObject): boolean
}

/** What a keyword can ask while it is compiled. Paths start at the schema object that has the keyword. */
export interface KeywordContext<Compiled = Subschema> {
  /** The name under which the keyword is used. */
  readonly keyword: string
  /** The value of a keyword in the same schema object, if the dialect knows that keyword. */
  sibling(keyword: string): unknown
  /** Compiles the schema at a path, such as `subschema('properties', 'title')`. */
  subschema(...path: Key[]): Compiled
  /** The error to throw when the value at a path (by default the keyword's) is not what it must be. */
  invalid(expected: string, ...path: Key[]): SchemaError
}

/** One compiled use of a keyword. */
export interface Rule<Compiled = Subschema> {
  /** The rule is asked only about instances of this type; all others pass. */
  readonly on?: 'object' | 'array' | 'string' | 'number'
  test(instance: unknown): boolean
  /** Why an instance failed `test`, such as "must be even". */
  message?(instance: unknown): string
  /** Names the subschemas that apply, so that their errors, annotations and links are found. */
  walk?(instance: unknown, walk: Walk<Compiled>): void
}

/** Receives the subschemas that a rule applies to an instance. */
export interface Walk<Compiled = Subschema> {
  /** The subschema applies to the instance itself. */
  apply(subschema: Compiled): void
  /** The subschema applies to a member of the instance. */
  descend(subschema: Compiled, key: Key, member: unknown): void
}
