import type { Issue } from '../errors.js'
import type { Key } from '../json/pointer.js'
import { reachable } from '../json/reachable.js'
import { isString, member } from '../json/value.js'
import type { LinkDescription } from '../links/link-description.js'
import type { LinkSchema } from '../links/link-schema.js'
import { type DescribedLinks, linksOf } from '../links/read-links.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import type { Excuse } from '../validator/evaluate/faults.js'
import { InstanceLocation } from '../validator/evaluate/instance-location.js'
import { judge } from '../validator/evaluate/judge.js'
import { ANY_JSON, ARRAY, OBJECT, unionOfTypes } from '../validator/json-types.js'
import { isMarked, type Mark } from './marks.js'
import {
  type Choice,
  type MemberRule,
  memberRules,
  type OwnRules,
  readOwnRules,
  schemasOfProperty,
} from './own-rules.js'

export type MemberShape = MemberRule<Shape>

/**
 * What a schema allows, seen through references, `allOf` and unions; or what several allow that all apply to one
 * value. One schema has one Shape, so it can be a key.
 */
export class Shape {
  #own: OwnRules<Shape> | undefined
  #conjuncts: readonly Shape[] | undefined
  #applicable: readonly Shape[] | undefined
  #properties: ReadonlyMap<string, Shape> | undefined
  #members: readonly MemberShape[] | undefined
  #required: ReadonlySet<string> | undefined
  #types: number | undefined
  #links: readonly LinkDescription[] | undefined
  #items: Shape | undefined

  /** Use `shapeOf` or `Shape.all`. */
  constructor(readonly nodes: readonly SchemaNode[]) {}

  /** What all of these allow; anything, if there are none. */
  static all(shapes: readonly Shape[]): Shape {
    return shapeOf(...new Set(shapes.flatMap(({ nodes }) => nodes)))
  }

  /** Where the first schema is written. Undefined if there is none, and so anything is allowed. */
  get location(): SchemaLocation | undefined {
    return this.nodes[0]?.location
  }

  /** What the first schema says by itself. */
  get own(): OwnRules<Shape> {
    this.#own ??= readOwnRules(this.nodes[0], shapeOf)
    return this.#own
  }

  /** What the first schema's own `links` and `base` say. */
  get ownLinks(): DescribedLinks {
    const [first] = this.nodes
    return first ? linksOf(first) : { descriptions: [], problems: [], base: undefined }
  }

  /** The schemas, and all that always apply with them, outermost first. */
  get conjuncts(): readonly Shape[] {
    this.#conjuncts ??= [...reachable(this.nodes.map(shapeOfNode), ({ own }) => own.parts)]
    return this.#conjuncts
  }

  /** The schemas, and all that may apply with them. */
  get applicable(): readonly Shape[] {
    this.#applicable ??= [...reachable(this.nodes.map(shapeOfNode), ({ own }) => own.applied)]
    return this.#applicable
  }

  /** The first schema, or the one behind it if it is a reference that adds nothing. */
  get origin(): Shape | undefined {
    const first = this.nodes[0] && shapeOf(this.nodes[0])
    const { alias, referred } = this.own
    const isAlias = alias !== undefined && referred.includes(alias) && first?.keyword('links') === undefined
    return isAlias && alias.location?.extension === undefined ? alias.origin : first
  }

  /** The JSON types that a valid value can have, as a bit mask. */
  get types(): number {
    const ofChoice = ({ branches, freeTypes }: Choice<Shape>): number =>
      unionOfTypes(branches.map(({ types }) => types)) | freeTypes
    this.#types ??= this.conjuncts
      .flatMap(({ own }) => [own.types, ...own.choices.map(ofChoice)])
      .reduce((all, mask) => all & mask, ANY_JSON)
    return this.#types
  }

  /** Whether it is meant to be an array, rather than merely allowed to be one. */
  get isArray(): boolean {
    return (this.types & ARRAY) !== 0 && ((this.types & OBJECT) === 0 || this.items.nodes.length > 0)
  }

  get isObject(): boolean {
    return (
      (this.types & OBJECT) !== 0 && !this.isArray && (this.types !== ANY_JSON || this.properties.size > 0)
    )
  }

  /** The values of `enum` or `const`. */
  get values(): readonly unknown[] | undefined {
    return this.conjuncts.find(({ own }) => own.values)?.own.values
  }

  get choices(): Choice<Shape>[] {
    return this.conjuncts.flatMap(({ own }) => own.choices)
  }

  get links(): readonly LinkDescription[] {
    this.#links ??= this.conjuncts.flatMap(({ ownLinks }) => ownLinks.descriptions)
    return this.#links
  }

  /** The properties that the conjuncts declare. Those that only some branch declares are in `members`. */
  get properties(): ReadonlyMap<string, Shape> {
    if (this.#properties === undefined) {
      const properties = new Map<string, Shape>()
      for (const [name, shape] of this.conjuncts.flatMap(({ own }) => [...(own.object?.properties ?? [])])) {
        properties.set(name, Shape.all([properties.get(name) ?? shape, shape]))
      }
      this.#properties = properties
    }
    return this.#properties
  }

  get required(): ReadonlySet<string> {
    this.#required ??= new Set(this.conjuncts.flatMap(({ own }) => own.object?.required ?? []))
    return this.#required
  }

  /** The items of an array, after those of a tuple. */
  get items(): Shape {
    this.#items ??= Shape.all(this.conjuncts.flatMap(({ own }) => own.array?.rest ?? []))
    return this.#items
  }

  /** Every schema that may apply to some member of an instance, in any branch. */
  get members(): readonly MemberShape[] {
    this.#members ??= this.applicable.flatMap(({ own }) => memberRules(own))
    return this.#members
  }

  /** All that applies to a property, declared or not, or to the item at an index. */
  member(key: Key): Shape {
    return Shape.all(this.conjuncts.flatMap((each) => each.#ownMember(key)))
  }

  /** A declared property, or one nested in it. */
  at([name, ...rest]: readonly string[]): Shape | undefined {
    return name === undefined ? this : this.properties.get(name)?.at(rest)
  }

  /** The subschemas that the schemas have at a path, such as `('propertyNames')`. */
  subschemas(...path: readonly Key[]): Shape[] {
    return this.conjuncts.flatMap(({ nodes }) => nodes[0]?.subschema(...path) ?? []).map(shapeOfNode)
  }

  /** The value of a keyword in the first schema, if its dialect has that keyword. */
  keyword(name: string): unknown {
    return this.nodes[0]?.keyword(name)
  }

  /** The values of a keyword in all the schemas, outermost first. */
  keywords(name: string): unknown[] {
    return this.conjuncts.map((each) => each.keyword(name)).filter((value) => value !== undefined)
  }

  numbers(...names: readonly string[]): number[] {
    return names.flatMap((name) => this.keywords(name)).filter((value) => typeof value === 'number')
  }

  /** The values of an annotation, which counts here even in a dialect that lacks it, or beside a `$ref`. */
  annotations(name: string): unknown[] {
    return this.conjuncts
      .map(({ location }) => member(location?.value, name))
      .filter((value) => value !== undefined)
  }

  text(annotation: string): string | undefined {
    return this.annotations(annotation).find(isString)
  }

  /** Whether a declared property is only for reading, or only for writing. */
  marks(name: string, mark: Mark): boolean {
    return isMarked(this.properties.get(name) ?? shapeOf(), mark)
  }

  accepts(value: unknown): boolean {
    return this.nodes.every((node) => node.guard.run(node.test, value))
  }

  errorsIn(value: unknown, excuse?: Excuse): Issue[] {
    const place = new InstanceLocation(value)
    const applications = this.nodes.map((node) => ({ node, place }))
    return judge(applications, { excuse }).errors
  }

  #ownMember(key: Key): Shape | Shape[] {
    if (isString(key)) return this.nodes.flatMap((node) => schemasOfProperty(node, key)).map(shapeOfNode)
    return this.own.array?.tuple[key] ?? this.own.array?.rest ?? []
  }
}

const createShape = (node: SchemaNode): Shape => new Shape([node])
const shapeOfNode = (node: SchemaNode): Shape => node.memo(createShape)

/** The shape of compiled schemas. */
export function shapeOf(...nodes: readonly SchemaNode[]): Shape {
  const [first] = nodes
  return first !== undefined && nodes.length === 1 ? shapeOfNode(first) : new Shape(nodes)
}

/** The shape of a link's schema, if it has one that is loaded and sound. */
export function shapeOfLinkSchema(schema: LinkSchema | undefined): Shape | undefined {
  const node = schema?.usable()?.node
  return node && shapeOf(node)
}
