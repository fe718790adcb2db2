import { isNumeric } from '../json/value.js'
import type { ArrayRules, ObjectRules } from '../model/own-rules.js'
import type { Shape } from '../model/shape.js'
import { ANY_JSON, ARRAY, NUMBER, OBJECT, typeNames, typeOf } from '../validator/json-types.js'
import { docOf } from './annotations.js'
import { withConditionalProperties } from './conditional-properties.js'
import type { DataContext } from './data-context.js'
import { besideGlobals } from './global-names.js'
import { mayLackRequired } from './stubs.js'
import {
  arrayOf,
  declaration,
  intersection,
  NEVER,
  named,
  objectOf,
  type Property,
  type Type,
  tupleOf,
  UNKNOWN,
  union,
} from './syntax.js'
import { narrowedName } from './unique-names.js'
import { LARGE_NUMBER, typeOfJsonTypes, typeOfValue } from './value-types.js'

export const SCALARS = ANY_JSON & ~(OBJECT | ARRAY)

/** Anything but undefined. Intersected with the type of an optional property, it leaves the declared type. */
const DEFINED = union([named('{}'), named('null')])

/** The compiler finds these on every object, so one that leaves them out must fit too. */
const INHERITED =
  'constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf'

/** The required properties that a value may lack all the same. */
export type Excused = readonly string[]

/** Writes the types of data as `get()` gives it. Subclasses write them for graphs and for request bodies. */
export class DataTypes {
  readonly #written = new Map<Shape, Map<string, Type>>()

  constructor(protected readonly context: DataContext) {}

  /** The type of a schema, by name if it has one. `allowed` are the JSON types that the enclosing schemas leave. */
  of(shape: Shape, allowed = ANY_JSON, excused: Excused = []): Type {
    const own = this.context.names.ofData(shape)
    if (own === undefined) return this.written(shape, allowed, excused)
    const types = shape.types & allowed
    if (types === 0) return NEVER
    const name = this.nameFor(shape, own, excused)
    if (withAllNumbers(types) === withAllNumbers(shape.types)) return named(besideGlobals(name))
    // Exclude<> would say this too, but the compiler cannot evaluate it in a recursive type.
    const containers = [OBJECT, ARRAY].filter((kind) => types & kind)
    const narrowed = containers.map((kind) => {
      const doc = `The ${typeNames(kind).join()}s among the values of \`${besideGlobals(name)}\`.`
      return named(this.declare(narrowedName(name, kind), doc, () => this.written(shape, kind, excused)))
    })
    return union([...narrowed, this.written(shape, types & SCALARS)])
  }

  /** The type of a schema, written out. */
  written(shape: Shape, allowed = ANY_JSON, excused: Excused = []): Type {
    const types = shape.types & allowed
    const key = JSON.stringify([types, excused])
    const known = this.#written.get(shape) ?? new Map<string, Type>()
    const type = known.get(key) ?? this.#write(shape, types, excused)
    this.#written.set(shape, known.set(key, type))
    return type
  }

  /** What this writer calls the type of a schema whose plain type is called `name`. */
  protected nameFor(_shape: Shape, name: string, _excused: Excused): string {
    return name
  }

  /** The type is written later, since it may refer to its own name. */
  protected declare(name: string, doc: string, write: () => Type): string {
    this.context.onDemand.set(name, () => declaration(name, write(), [doc]))
    return name
  }

  /** Whether a required property may be missing all the same, wherever the schema is used. */
  protected mayLack(shape: Shape, name: string): boolean {
    return this.context.withheld.get(shape)?.includes(name) ?? false
  }

  /** The type of a property or an item, where an object may be a stub. */
  protected member(shape: Shape): Type {
    if (!mayLackRequired(shape)) return this.of(shape)
    // Partial leaves scalars alone, but not arrays.
    const stubs = shape.types & ARRAY ? OBJECT : ANY_JSON
    return union([named(`Partial<${this.of(shape, stubs).text}>`), this.of(shape, ANY_JSON & ~stubs)])
  }

  #write(shape: Shape, types: number, excused: Excused): Type {
    if (types === 0) return NEVER
    const { own } = shape
    if (own.values !== undefined) {
      return union(
        own.values.filter((value) => typeOf(value) & types && shape.accepts(value)).map(typeOfValue),
      )
    }
    const { choices } = this.context.intersected.of(shape)
    const rules = this.context.isExact ? withConditionalProperties(shape, choices) : own.object
    const object = types & OBJECT ? rules : undefined
    const array = types & ARRAY ? own.array : undefined
    const hasMembers = (object ?? array) !== undefined
    // The compiler does not see that nothing is both a string and an object, so each kind is intersected apart.
    const kinds = [OBJECT, ARRAY, SCALARS].filter((kind) => types & kind)
    if (kinds.length > 1 && choices.length + Number(hasMembers) > 1) {
      return union(kinds.map((kind) => this.written(shape, types & kind, excused)))
    }
    const narrowed = new Map<number, Type | undefined>([
      [OBJECT, object && this.#object(object, shape, excused)],
      [ARRAY, array && this.#array(array, shape)],
      [NUMBER, this.context.large.has(shape) ? LARGE_NUMBER : undefined],
    ])
    const applied = choices.map(({ branches, freeTypes }) =>
      union([
        ...branches.map((branch) => this.of(branch, types, excused)),
        typeOfJsonTypes(freeTypes & types, narrowed),
      ]),
    )
    const isImplied = !hasMembers && (types === ANY_JSON || choices.length > 0)
    const all = isImplied ? applied : [...applied, typeOfJsonTypes(types, narrowed)]
    // In `Book & { [name: string]: unknown }`, the second only repeats that it is an object.
    const informative = all.filter(({ text }) => text !== typeOfJsonTypes(types).text)
    return intersection(informative.length > 0 ? informative : all)
  }

  #object(
    { properties, required, patterns, additional }: ObjectRules<Shape>,
    shape: Shape,
    excused: Excused,
  ): Type {
    const { names, typedElsewhere, isExact } = this.context
    const unlisted = union([additional, ...patterns].map((each) => (each ? this.member(each) : UNKNOWN)))
    const listed = [...new Set([...properties.keys(), ...required])].map((name): Property => {
      const property = properties.get(name)
      const stated = property ? this.member(property) : unlisted
      const type = stated === UNKNOWN && typedElsewhere.get(shape)?.includes(name) ? DEFINED : stated
      const optional = !required.includes(name) || excused.includes(name) || this.mayLack(shape, name)
      const isInherited = optional && INHERITED.split(' ').includes(name)
      const doc = property && docOf(property, { withTitle: names.ofData(property) === undefined })
      return { name, optional, doc, type: isInherited ? union([type, named('globalThis.Function')]) : type }
    })
    if (listed.length === 0) return objectOf(listed, unlisted)
    // JSON Schema allows other properties by default. Exact types have them only where the schema mentions them.
    const mentionsOthers = additional !== undefined || patterns.length > 0
    if (unlisted === NEVER || (isExact && !mentionsOthers)) return objectOf(listed)
    if (unlisted === UNKNOWN) return objectOf(listed, unlisted)
    // An index signature has to cover the listed properties too.
    const absent = listed.some(({ optional }) => optional) ? [named('undefined')] : []
    const covering = listed.map(({ type }) => (type.text.includes('\n') ? UNKNOWN : type))
    return objectOf(listed, union([unlisted, ...covering, ...absent]))
  }

  #array({ tuple, rest }: ArrayRules<Shape>, shape: Shape): Type {
    const others = rest ? this.member(rest) : UNKNOWN
    if (tuple.length === 0) return arrayOf(others)
    const [least = 0, most = Infinity] = ['minItems', 'maxItems'].map((name) => numberAt(shape, name))
    const items = tuple.slice(0, most).map((item) => this.member(item))
    return tupleOf(items, least, most <= tuple.length ? NEVER : others)
  }
}

/** TypeScript has one type for integers and fractions. */
const withAllNumbers = (types: number): number => (types & NUMBER ? types | NUMBER : types)

function numberAt(shape: Shape, keyword: string): number | undefined {
  const value = shape.keyword(keyword)
  return isNumeric(value) ? Number(value) : undefined
}
