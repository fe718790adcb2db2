import { percentDecode } from '../json/pointer.js'
import type { Shape } from '../model/shape.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { ARRAY, OBJECT } from '../validator/json-types.js'
import { textOf, titleOf } from './annotations.js'
import { firstEquivalents } from './equivalent-schemas.js'
import type { ReachableSchemas } from './reachable-schemas.js'

/** The global that the output uses. */
const RESERVED = ['Partial']

/** The names that are declared for a schema with this name. */
const namesTakenBy = (name: string): string[] => [name, resourceName(name), joinedName(name)]
export const resourceName = (name: string): string => `${name}Resource`
export const joinedName = (name: string): string => `Joined${name}`

/** No name that comes from a schema has an underscore inside, so this clashes with none. */
export const narrowedName = (name: string, kind: number): string =>
  `${name}_${kind === OBJECT ? 'Object' : 'Array'}`

/** Which schemas get declarations, and under what names. */
export class Names {
  /** The schemas that have links, or have them somewhere inside. */
  readonly linked: ReadonlySet<Shape>
  /** Each schema that has a resource type, in the order of declaration. */
  readonly declared = new Map<Shape, string>()
  /** Those that have a data type too. The data of the others reads better where it is used. */
  readonly #withDataType: ReadonlySet<Shape>
  readonly #equivalents: ReadonlyMap<Shape, Shape>
  readonly #schemas: ReachableSchemas
  readonly #byLocation = new Map<SchemaLocation | undefined, string>()

  constructor(schemas: ReachableSchemas) {
    this.#schemas = schemas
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
    this.#withDataType = new Set(
      [
        ...[schemas.root, ...schemas.definitions].map((shape) => this.#behindReuse(shape)),
        ...used.map((shape) => this.#behindAliases(shape)),
        ...shapes.filter(isWorthAName),
      ].map((shape) => this.#firstEquivalent(shape)),
    )
    const holders = members
      .filter((shape) => this.linked.has(shape))
      .map((shape) => this.#behindAliases(shape))
    this.#assign(new Set([...this.#withDataType, ...holders.map((shape) => this.#firstEquivalent(shape))]))
  }

  /** The name of a schema's own data type, if it has one. */
  ofData(shape: Shape): string | undefined {
    return this.#withDataType.has(this.#firstEquivalent(shape))
      ? this.declared.get(this.#firstEquivalent(shape))
      : undefined
  }

  /** The schema whose resource type stands for this one. */
  declaredFor(shape: Shape): Shape | undefined {
    if (this.declared.has(this.#firstEquivalent(shape))) return this.#firstEquivalent(shape)
    const target = aliasTarget(shape)
    return target && this.declaredFor(target)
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
  #assign(shapes: ReadonlySet<Shape>): void {
    const root = this.#firstEquivalent(this.#behindReuse(this.#schemas.root))
    const rankOf = (shape: Shape): number => (shape === root ? -1 : (shape.location?.depth ?? 0))
    const taken = new Set(RESERVED)
    const isFree = (name: string): boolean => !namesTakenBy(name).some((each) => taken.has(each))
    const lastNumbers = new Map<string, number>()
    const ordered = [...shapes].sort(
      (a, b) => rankOf(a) - rankOf(b) || compare(a.location?.fullUri, b.location?.fullUri),
    )
    const entries = ordered.map((shape): [Shape, string] => {
      const fromPlace = identifier(this.#wordsForPlace(shape))
      const wanted = identifier(this.#wordsForTitle(shape)) ?? fromPlace ?? 'Schema'
      let name = [wanted, fromPlace ?? wanted].find(isFree) ?? wanted
      for (let number = lastNumbers.get(wanted) ?? 2; !isFree(name); number++) {
        name = `${wanted}${number}`
        lastNumbers.set(wanted, number)
      }
      for (const each of namesTakenBy(name)) taken.add(each)
      if (!this.#byLocation.has(shape.location)) this.#byLocation.set(shape.location, name)
      return [shape, name]
    })
    entries.sort(
      ([a, first], [b, second]) => Number(b === root) - Number(a === root) || compare(first, second),
    )
    for (const [shape, name] of entries) this.declared.set(shape, name)
  }

  /** "Heroku Platform API - App" is an `App`: the title of the document says nothing new. */
  #wordsForTitle(shape: Shape): string {
    const title = titleOf(shape) ?? ''
    const prefix = textOf(shape.location?.document.root.value, 'title')
    const rest = prefix !== undefined && title.startsWith(prefix) ? title.slice(prefix.length) : ''
    return /^\s*[-–—:]\s/.test(rest) ? rest : title
  }

  #wordsForPlace(shape: Shape): string {
    const { link, role } = this.#schemas.ofLinks.get(shape) ?? {}
    if (link?.definedIn === undefined) return shape.location ? this.#wordsForLocation(shape.location) : ''
    return `${this.#wordsAbove(link.definedIn.owner.location)} ${link.title ?? link.rel ?? ''} ${role}`
  }

  #wordsAbove(location: SchemaLocation): string {
    return this.#byLocation.get(location) ?? this.#wordsForLocation(location)
  }

  /** The keys that lead to a location from the nearest schema with a name; a file goes by its own name. */
  #wordsForLocation(location: SchemaLocation): string {
    const { parent, key, document } = location
    if (parent === undefined) {
      const file = new URL(document.uri).pathname.replace(/\/$/, '').replace(/^.*\//, '')
      return percentDecode(file).replace(/(?:\.schema)?\.(?:json|ya?ml)$/, '')
    }
    if (['definitions', '$defs'].includes(parent.key) && parent.parent === document.root) return key
    const isKeyword = parent.role === 'schema' || !NAMING_KEYWORDS.includes(parent.key)
    const word = isKeyword ? (WORDS_FOR_KEYWORDS.get(key) ?? key) : key
    return `${this.#wordsAbove(parent)} ${word}`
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

const NAMING_KEYWORDS = ['properties', 'definitions', '$defs']

const WORDS_FOR_KEYWORDS: ReadonlyMap<string, string> = new Map([
  ['items', 'item'],
  ['additionalProperties', 'value'],
  ...[...NAMING_KEYWORDS, '$merge', '$patch', '$use', 'with'].map((key) => [key, ''] as const),
])

/** By code units, which unlike a locale are the same on every machine. */
const compare = (a = '', b = ''): number => Number(a > b) - Number(a < b)

/** In PascalCase, which no reserved word is. Letters beyond the basic plane are left to newer compilers. */
function identifier(text: string): string | undefined {
  const words = text.replace(/['’]|[\u{10000}-\u{10ffff}]/gu, '').match(/(?:(?=\p{IDC})[\p{L}\p{M}\d])+/gu)
  const name = words?.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('')
  return name === undefined || /^\p{IDS}/u.test(name) ? name : `_${name}`
}
