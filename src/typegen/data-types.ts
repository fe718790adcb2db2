import { isNumeric } from '../json/value.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import { ARRAY, NULL, NUMBER, OBJECT, typeOf } from '../validator/json-types.js'
import { docOf } from './annotations.js'
import { factorsOf } from './factors.js'
import { joinedName, type Names, sliceName } from './names.js'
import { alwaysRefers, fullLinksOf, mayLackRequired } from './references.js'
import { ANY_JSON, type ArrayShape, arrayShapeOf, type ObjectShape, objectShapeOf, typesOf } from './shape.js'
import {
  arrayOf,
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
import { LARGE_NUMBER, typeOfJsonTypes, typeOfValue } from './value-types.js'

const SCALARS = ANY_JSON & ~(OBJECT | ARRAY)

/** The compiler finds these on every object, so one that leaves them out must fit too. */
const INHERITED =
  'constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf'

/** Writes the types of data: as `get()` gives it, or as `graph()` does. */
export class DataTypes {
  /** By name, the objects or arrays of a wider type, as far as they have been used. Each needs a declaration. */
  readonly slices = new Map<string, { node: SchemaNode; kind: number; of: string }>()
  readonly #written = new Map<SchemaNode, Map<number, Type>>()
  readonly #names: Names
  readonly #large: ReadonlySet<SchemaNode>
  readonly #joined: ReadonlySet<SchemaNode> | undefined

  /**
   * `large` are the nodes whose integers may be bigints.
   * With `joined`, the nodes that have references inside, the types are those of a graph.
   */
  constructor(names: Names, large: ReadonlySet<SchemaNode>, joined?: ReadonlySet<SchemaNode>) {
    this.#names = names
    this.#large = large
    this.#joined = joined
  }

  /** The type of a schema, by name if it has one. `allowed` are the JSON types that the context leaves. */
  of(node: SchemaNode, allowed = ANY_JSON): Type {
    const own = this.#names.ofData(node)
    if (own === undefined) return this.written(node, allowed)
    const name = this.#joined?.has(node) ? joinedName(own) : own
    const types = typesOf(node) & allowed
    if (types === 0) return NEVER
    if (withAllNumbers(types) === withAllNumbers(typesOf(node))) return named(name)
    // Exclude<> would say this too, but the compiler cannot evaluate it in a recursive type.
    const containers = [OBJECT, ARRAY].filter((kind) => types & kind)
    const slices = containers.map((kind) => {
      const slice = sliceName(name, kind)
      this.slices.set(slice, { node, kind, of: name })
      return named(slice)
    })
    return union([...slices, this.written(node, types & SCALARS)])
  }

  /** The type of a schema, written out. */
  written(node: SchemaNode, allowed = ANY_JSON): Type {
    const types = typesOf(node) & allowed
    const known = this.#written.get(node) ?? new Map<number, Type>()
    const type = known.get(types) ?? this.#write(node, types)
    this.#written.set(node, known.set(types, type))
    return type
  }

  #write(node: SchemaNode, types: number): Type {
    if (types === 0) return NEVER
    const values = node.steps.find(({ rule }) => rule.values)?.rule.values
    if (values !== undefined) {
      const valid = values.filter((value) => typeOf(value) & types && node.guard.run(node.test, value))
      return union(valid.map(typeOfValue))
    }
    const object = types & OBJECT ? objectShapeOf(node) : undefined
    const array = types & ARRAY ? arrayShapeOf(node) : undefined
    const hasShape = (object ?? array) !== undefined
    const factors = factorsOf(node)
    // The compiler does not see that nothing is both a string and an object, so each kind is intersected apart.
    const kinds = [OBJECT, ARRAY, SCALARS].filter((kind) => types & kind)
    if (kinds.length > 1 && factors.length + Number(hasShape) > 1) {
      return union(kinds.map((kind) => this.written(node, types & kind)))
    }
    const narrowed = new Map<number, Type | undefined>([
      [OBJECT, object && this.#object(object)],
      [ARRAY, array && this.#array(array, node)],
      [NUMBER, this.#large.has(node) ? LARGE_NUMBER : undefined],
    ])
    const applied = factors.map(({ branches, freeTypes }) =>
      union([
        ...branches.map((branch) => this.of(branch, types)),
        typeOfJsonTypes(freeTypes & types, narrowed),
      ]),
    )
    const isImplied = !hasShape && (types === ANY_JSON || factors.length > 0)
    const all = isImplied ? applied : [...applied, typeOfJsonTypes(types, narrowed)]
    // Beside a factor that says more, one that only repeats the JSON types is noise.
    const telling = all.filter(({ text }) => text !== typeOfJsonTypes(types).text)
    return intersection(telling.length > 0 ? telling : all)
  }

  /** The type of a property or an item, where a value may be a reference. */
  #member(node: SchemaNode): Type {
    return this.#joined === undefined ? this.#stubOrWhole(node) : this.#joinedMember(node)
  }

  #stubOrWhole(node: SchemaNode): Type {
    if (!mayLackRequired(node)) return this.of(node)
    // Partial leaves scalars alone, but not arrays.
    const stubs = typesOf(node) & ARRAY ? OBJECT : ANY_JSON
    return union([named(`Partial<${this.of(node, stubs).text}>`), this.of(node, ANY_JSON & ~stubs)])
  }

  /** A target that replaces an object is held to the schema of its place. One that replaces a scalar is not. */
  #joinedMember(node: SchemaNode): Type {
    const links = fullLinksOf(node)
    const targets = links.map(({ targetSchema }) => targetSchema?.compiled?.node)
    const target = union(targets.map((each) => (each ? this.of(each) : UNKNOWN)))
    const isAlways = links.length > 0 && links.every((link) => alwaysRefers(link, node))
    if (typesOf(node) === OBJECT && isAlways) return intersection([target, this.of(node)])
    const scalars = typesOf(node) & SCALARS & ~NULL
    if (scalars === 0) return this.of(node)
    return union([target, this.of(node, isAlways ? ANY_JSON & ~scalars : ANY_JSON)])
  }

  #object({ properties, required, patterns, additional }: ObjectShape): Type {
    const unlisted = union([additional, ...patterns].map((node) => (node ? this.#member(node) : UNKNOWN)))
    const listed = [...new Set([...properties.keys(), ...required])].map((name): Property => {
      const node = properties.get(name)
      const type = node ? this.#member(node) : unlisted
      const optional = !required.includes(name)
      const isInherited = optional && INHERITED.split(' ').includes(name)
      const doc = node && docOf(node, { withTitle: this.#names.ofData(node) === undefined })
      return { name, optional, doc, type: isInherited ? union([type, named('globalThis.Function')]) : type }
    })
    if (listed.length === 0 || unlisted === UNKNOWN) return objectOf(listed, unlisted)
    if (unlisted === NEVER) return objectOf(listed)
    // An index signature has to cover the listed properties too.
    const absent = listed.some(({ optional }) => optional) ? [named('undefined')] : []
    const covering = listed.map(({ type }) => (type.text.includes('\n') ? UNKNOWN : type))
    return objectOf(listed, union([unlisted, ...covering, ...absent]))
  }

  #array({ tuple, rest }: ArrayShape, node: SchemaNode): Type {
    const others = rest ? this.#member(rest) : UNKNOWN
    if (tuple.length === 0) return arrayOf(others)
    const [least = 0, most = Infinity] = ['minItems', 'maxItems'].map((name) => numberAt(node, name))
    const items = tuple.slice(0, most).map((item) => this.#member(item))
    return tupleOf(items, least, most <= tuple.length ? NEVER : others)
  }
}

/** TypeScript has one type for integers and fractions. */
const withAllNumbers = (types: number): number => (types & NUMBER ? types | NUMBER : types)

function numberAt(node: SchemaNode, keyword: string): number | undefined {
  const value = node.keyword(keyword)
  return isNumeric(value) ? Number(value) : undefined
}
