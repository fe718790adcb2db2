import { percentDecode } from '../json/pointer.js'
import { linksOf } from '../links/read-links.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { ARRAY, OBJECT } from '../validator/json-types.js'
import { aliasedBy, referredBy, textOf, titleOf } from './annotations.js'
import type { Reach } from './reach.js'
import { arrayShapeOf, membersOf, typesOf } from './shape.js'
import { firstTwins } from './twins.js'

/** The global that the output uses. */
const RESERVED = ['Partial']

/** What is declared for a schema with this name. */
const familyOf = (name: string): string[] => [name, resourceName(name), joinedName(name)]
export const resourceName = (name: string): string => `${name}Resource`
export const joinedName = (name: string): string => `Joined${name}`

/** No other name has an underscore inside. */
export const sliceName = (name: string, kind: number): string =>
  `${name}_${kind === OBJECT ? 'Object' : 'Array'}`

/** Which schemas get declarations, and under what names. */
export class Names {
  /** The nodes that have links, or have them somewhere inside. */
  readonly linked: ReadonlySet<SchemaNode>
  /** Each schema that has a resource type, in the order of declaration. */
  readonly declared = new Map<SchemaNode, string>()
  /** Those that have a data type too. The data of the others reads better where it is used. */
  readonly #prominent: ReadonlySet<SchemaNode>
  readonly #twins: ReadonlyMap<SchemaNode, SchemaNode>
  readonly #reach: Reach
  readonly #byLocation = new Map<SchemaLocation, string>()

  constructor(reach: Reach) {
    this.#reach = reach
    this.#twins = firstTwins(reach.nodes)
    this.linked = reach.leadingTo((node) => linksOf(node).descriptions.length > 0)
    const nodes = [...reach.nodes]
    const members = nodes.flatMap((node) => membersOf(node).map((member) => member.node))
    const isWorthAName = (node: SchemaNode): boolean =>
      linksOf(node).descriptions.length > 0 ||
      (titleOf(node) !== undefined && (typesOf(node) & (OBJECT | ARRAY)) !== 0)
    const used = [...reach.ofLinks.keys(), ...nodes.flatMap(referredBy), ...nodes.flatMap(arraysInTuple)]
    this.#prominent = new Set(
      [
        ...[reach.root, ...reach.definitions].map((node) => this.#behindReuse(node)),
        ...used.map((node) => this.#behindAliases(node)),
        ...nodes.filter(isWorthAName),
      ].map((node) => this.#twin(node)),
    )
    const holders = members.filter((node) => this.linked.has(node)).map((node) => this.#behindAliases(node))
    this.#assign(new Set([...this.#prominent, ...holders.map((node) => this.#twin(node))]))
  }

  /** The name of a node's own data type, if it has one. */
  ofData(node: SchemaNode): string | undefined {
    return this.#prominent.has(this.#twin(node)) ? this.declared.get(this.#twin(node)) : undefined
  }

  /** The node whose resource type stands for this one. */
  declaredFor(node: SchemaNode): SchemaNode | undefined {
    if (this.declared.has(this.#twin(node))) return this.#twin(node)
    const target = aliasedBy(node)
    return target && this.declaredFor(target)
  }

  #twin(node: SchemaNode): SchemaNode {
    return this.#twins.get(node) ?? node
  }

  #behindAliases(node: SchemaNode): SchemaNode {
    const target = titleOf(node) === undefined ? aliasedBy(node) : undefined
    return target === undefined ? node : this.#behindAliases(target)
  }

  /** A schema that is nothing but a re-use keyword leaves its name to the result. */
  #behindReuse(node: SchemaNode): SchemaNode {
    const target = titleOf(node) === undefined ? aliasedBy(node) : undefined
    return target?.location.extension && target.location.isWithin(node.location) ? target : node
  }

  /** A contested name goes by where the schemas are written, and not by the order in which they were found. */
  #assign(nodes: ReadonlySet<SchemaNode>): void {
    const root = this.#twin(this.#behindReuse(this.#reach.root))
    const rankOf = (node: SchemaNode): number => (node === root ? -1 : node.location.depth)
    const taken = new Set(RESERVED)
    const isFree = (name: string): boolean => !familyOf(name).some((each) => taken.has(each))
    const lastNumbers = new Map<string, number>()
    const ordered = [...nodes].sort(
      (a, b) => rankOf(a) - rankOf(b) || compare(a.location.fullUri, b.location.fullUri),
    )
    const entries = ordered.map((node): [SchemaNode, string] => {
      const fromPlace = identifier(this.#wordsForPlace(node))
      const wanted = identifier(this.#wordsForTitle(node)) ?? fromPlace ?? 'Schema'
      let name = [wanted, fromPlace ?? wanted].find(isFree) ?? wanted
      for (let number = lastNumbers.get(wanted) ?? 2; !isFree(name); number++) {
        name = `${wanted}${number}`
        lastNumbers.set(wanted, number)
      }
      for (const each of familyOf(name)) taken.add(each)
      if (!this.#byLocation.has(node.location)) this.#byLocation.set(node.location, name)
      return [node, name]
    })
    entries.sort(
      ([a, first], [b, second]) => Number(b === root) - Number(a === root) || compare(first, second),
    )
    for (const [node, name] of entries) this.declared.set(node, name)
  }

  /** "Heroku Platform API - App" is an `App`: the title of the document says nothing new. */
  #wordsForTitle(node: SchemaNode): string {
    const title = titleOf(node) ?? ''
    const prefix = textOf(node.location.document.root.value, 'title')
    const rest = prefix !== undefined && title.startsWith(prefix) ? title.slice(prefix.length) : ''
    return /^\s*[-–—:]\s/.test(rest) ? rest : title
  }

  #wordsForPlace(node: SchemaNode): string {
    const { link, role } = this.#reach.ofLinks.get(node) ?? {}
    if (link?.definedIn === undefined) return this.#wordsForLocation(node.location)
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
      return percentDecode(file).replace(/(?:\.schema)?\.json$/, '')
    }
    if (['definitions', '$defs'].includes(parent.key) && parent.parent === document.root) return key
    const isKeyword = parent.role === 'schema' || !NAMING_KEYWORDS.includes(parent.key)
    const word = isKeyword ? (WORDS_FOR_KEYWORDS.get(key) ?? key) : key
    return `${this.#wordsAbove(parent)} ${word}`
  }
}

/** Written out in a tuple, an array could not refer to the type that it is part of. Behind a name it can. */
function arraysInTuple(node: SchemaNode): SchemaNode[] {
  const { tuple = [], rest } = arrayShapeOf(node) ?? {}
  const items = tuple.length > 0 && rest !== undefined ? [...tuple, rest] : tuple
  return items.filter((item) => membersOf(item).some(({ inArray }) => inArray))
}

const NAMING_KEYWORDS = ['properties', 'definitions', '$defs']

const WORDS_FOR_KEYWORDS: ReadonlyMap<string, string> = new Map([
  ['items', 'item'],
  ['additionalProperties', 'value'],
  ...[...NAMING_KEYWORDS, '$merge', '$patch', '$use', 'with'].map((key) => [key, ''] as const),
])

/** By code units, which unlike a locale are the same on every machine. */
const compare = (a: string, b: string): number => Number(a > b) - Number(a < b)

/** In PascalCase, which no reserved word is. Letters beyond the basic plane are left to newer compilers. */
function identifier(text: string): string | undefined {
  const words = text.replace(/['’]|[\u{10000}-\u{10ffff}]/gu, '').match(/(?:(?=\p{IDC})[\p{L}\p{M}\d])+/gu)
  const name = words?.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('')
  return name === undefined || /^\p{IDS}/u.test(name) ? name : `_${name}`
}
