import type { LinkDescription } from '../links/link-description.js'
import { Shape, shapeOf } from '../model/shape.js'
import { ARRAY, OBJECT } from '../validator/json-types.js'
import { titleOf } from './annotations.js'
import { firstEquivalents } from './equivalent-schemas.js'
import type { CompiledSchema, Reach } from './reach.js'
import { UniqueNames } from './unique-names.js'

/** Which schemas get declarations, and under what names. */
export class Names {
  /** The schemas that have links, or have them somewhere inside. */
  readonly linked: ReadonlySet<Shape>
  /** Each schema that has a resource type, in the order of declaration. */
  readonly declared = new Map<Shape, string>()
  /** Those that have a data type too. The data of the others reads better where it is used. */
  readonly #withDataType: ReadonlySet<Shape>
  readonly #equivalents: ReadonlyMap<Shape, Shape>
  readonly #schemas: Reach
  readonly #names: UniqueNames

  constructor(schemas: Reach) {
    this.#schemas = schemas
    this.#names = new UniqueNames(schemas)
    this.#equivalents = firstEquivalents(schemas.all)
    this.linked = schemas.leadingTo((shape) => shape.ownLinks.descriptions.length > 0)
    const shapes = [...schemas.all]
    const members = shapes.flatMap((shape) => shape.members.map((member) => member.shape))
    const isWorthAName = (shape: Shape): boolean =>
      shape.ownLinks.descriptions.length > 0 ||
      (titleOf(shape) !== undefined && (shape.types & (OBJECT | ARRAY)) !== 0)
    const used = [
      ...schemas.ofLinks.keys(),
      ...shapes.flatMap(({ own }) => own.referred),
      ...shapes.flatMap(arraysInTuple),
    ]
    const components = this.#components()
    const defined = schemas.isWholeApi ? components.keys() : [schemas.root, ...schemas.definitions]
    this.#withDataType = new Set(
      [
        ...[...defined].map((shape) => this.#behindReuse(shape)),
        ...used.map((shape) => this.#behindAliases(shape)),
        ...shapes.filter((shape) => isWorthAName(shape) && !(schemas.isWholeApi && shape === schemas.root)),
      ].map((shape) => this.#firstEquivalent(shape)),
    )
    const holders = members
      .filter((shape) => this.linked.has(shape))
      .map((shape) => this.#behindAliases(shape))
    const others = holders.map((shape) => this.#firstEquivalent(shape))
    this.#assign(new Set([...this.#withDataType, ...others]), components)
  }

  /** For each name that was shortened, the long one. */
  get longNames(): ReadonlyMap<string, string> {
    return this.#names.longNames
  }

  /** The name of a schema's own data type, if it has one. */
  ofData(shape: Shape): string | undefined {
    return this.#withDataType.has(this.#firstEquivalent(shape))
      ? this.declared.get(this.#firstEquivalent(shape))
      : undefined
  }

  /** The schema whose resource type stands for this one. */
  declaredFor(schema: Shape | CompiledSchema): Shape | undefined {
    const shape = schema instanceof Shape ? schema : shapeOf(schema)
    if (this.declared.has(this.#firstEquivalent(shape))) return this.#firstEquivalent(shape)
    const target = aliasTarget(shape)
    return target && this.declaredFor(target)
  }

  /** One more name, for something that belongs to a link. */
  reserve(link: LinkDescription, role: string): string {
    return this.#names.ofLink(link, role)
  }

  /** Each component by its key. One that only refers to a file gives its name to the schema there. */
  #components(): Map<Shape, string> {
    const { isWholeApi, definitions } = this.#schemas
    const keys = new Map<Shape, string>()
    for (const shape of isWholeApi ? definitions : []) {
      const target = this.#firstEquivalent(this.#behindAliases(shape))
      const isNamed = definitions.has(target) || keys.has(target)
      keys.set(isNamed ? this.#firstEquivalent(shape) : target, shape.location?.key ?? '')
    }
    return keys
  }

  #firstEquivalent(shape: Shape): Shape {
    return this.#equivalents.get(shape) ?? shape
  }

  #behindAliases(shape: Shape): Shape {
    const target = titleOf(shape) === undefined ? aliasTarget(shape) : undefined
    return target === undefined ? shape : this.#behindAliases(target)
  }

  /** A schema that has only `$merge`, `$patch` or `$use` gives its name to the schema which that keyword makes. */
  #behindReuse(shape: Shape): Shape {
    const target = titleOf(shape) === undefined ? aliasTarget(shape) : undefined
    const isResult = shape.location && target?.location?.extension && target.location.isWithin(shape.location)
    return isResult ? target : shape
  }

  /** A contested name goes by where the schemas are written, and not by the order in which they were found. */
  #assign(shapes: ReadonlySet<Shape>, components: ReadonlyMap<Shape, string>): void {
    const root = this.#firstEquivalent(this.#behindReuse(this.#schemas.root))
    const rankOf = (shape: Shape): number =>
      components.has(shape) ? -2 : shape === root ? -1 : (shape.location?.depth ?? 0)
    const ordered = [...new Set(shapes).add(root)].sort(
      (a, b) => rankOf(a) - rankOf(b) || compare(a.location?.fullUri, b.location?.fullUri),
    )
    const entries = [...this.#names.give(ordered, components)].sort(
      ([a, first], [b, second]) => Number(b === root) - Number(a === root) || compare(first, second),
    )
    for (const [shape, name] of entries) this.declared.set(shape, name)
  }
}

/** The schema that this one stands for, if it adds neither a rule nor a link. */
function aliasTarget(shape: Shape): Shape | undefined {
  const { descriptions, base } = shape.ownLinks
  const addition = descriptions[0] ?? base ?? shape.keyword('identityProperties')
  return addition === undefined ? shape.own.alias : undefined
}

/** Written out in a tuple, an array could not refer to the type that it is part of. Behind a name it can. */
function arraysInTuple(shape: Shape): Shape[] {
  const { tuple = [], rest } = shape.own.array ?? {}
  const items = tuple.length > 0 && rest !== undefined ? [...tuple, rest] : tuple
  return items.filter((item) => item.members.some(({ inArray }) => inArray))
}

/** By code units, which unlike a locale are the same on every machine. */
const compare = (a = '', b = ''): number => Number(a > b) - Number(a < b)
