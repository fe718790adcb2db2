import { isString } from '../../json/value.js'
import type { LinkDescription } from '../../links/link-description.js'
import { linksOf } from '../../links/read-links.js'
import type { NodeRule, SchemaNode } from '../../validator/compile/schema-node.js'
import { ANY, ARRAY, OBJECT } from '../../validator/json-types.js'

const CHOICES: readonly string[] = ['anyOf', 'oneOf', 'type']

/** What some schemas, which all apply to one value, say about it together. */
export class Outline {
  /** The schemas, and all that always apply with them. */
  readonly nodes: readonly SchemaNode[]
  readonly rules: readonly NodeRule[]
  readonly properties = new Map<string, SchemaNode[]>()
  readonly required: ReadonlySet<string>
  /** The JSON types that the value may have, as a bit mask. */
  readonly types: number

  constructor(readonly roots: readonly SchemaNode[]) {
    this.nodes = [...new Set(roots.flatMap((root) => root.conjuncts))]
    this.rules = this.nodes.flatMap(({ steps }) => steps.map(({ rule }) => rule))
    for (const [name, node] of this.rules.flatMap(({ properties }) => [...(properties ?? [])]))
      this.properties.set(name, [...(this.properties.get(name) ?? []), node])
    this.required = new Set(this.rules.flatMap(({ required }) => required ?? []))
    this.types = this.rules.reduce((types, rule) => types & (rule.types ?? ANY), ANY)
  }

  get links(): LinkDescription[] {
    return this.nodes.flatMap((node) => linksOf(node).descriptions)
  }

  /** The branches of each choice. */
  get choices(): (readonly SchemaNode[])[] {
    const steps = this.nodes.flatMap((node) => node.steps)
    return steps
      .filter(({ keyword, children }) => CHOICES.includes(keyword) && children.length > 0)
      .map(({ children }) => children)
  }

  /** The schemas for the items of an array, after those of a tuple. */
  get items(): SchemaNode[] {
    return this.nodes.flatMap((node) => {
      const isTuple = Array.isArray(node.keyword('items'))
      return node.subschema(isTuple ? 'additionalItems' : 'items') ?? []
    })
  }

  get isArray(): boolean {
    return (this.types & ARRAY) !== 0 && ((this.types & OBJECT) === 0 || this.items.length > 0)
  }

  /** Whether it is meant to be an object, rather than merely allowed to be one. */
  get isObject(): boolean {
    return (this.types & OBJECT) !== 0 && !this.isArray && (this.types !== ANY || this.properties.size > 0)
  }

  accepts(value: unknown): boolean {
    return this.roots.every((node) => node.guard.run(node.test, value))
  }

  /** The values of a keyword, outermost first. */
  values(keyword: string): unknown[] {
    return this.nodes.map((node) => node.keyword(keyword)).filter((value) => value !== undefined)
  }

  /** The same for an annotation, which counts here even in a dialect that lacks it, or beside a `$ref`. */
  notes(keyword: string): unknown[] {
    return this.nodes
      .map(({ location }) => location.child(keyword).value)
      .filter((value) => value !== undefined)
  }

  /** Whether a declared property has one of these annotations. */
  marks(name: string, keyword: 'readOnly' | 'writeOnly'): boolean {
    return this.at([name])?.notes(keyword).includes(true) ?? false
  }

  text(keyword: string): string | undefined {
    return this.notes(keyword).find(isString)
  }

  numbers(...keywords: readonly string[]): number[] {
    return keywords.flatMap((keyword) => this.values(keyword)).filter((value) => typeof value === 'number')
  }

  subschemas(...path: readonly (string | number)[]): SchemaNode[] {
    return this.nodes.flatMap((node) => node.subschema(...path) ?? [])
  }

  /** The outline of a declared property, or of one nested in it. */
  at([name, ...rest]: readonly string[]): Outline | undefined {
    if (name === undefined) return this
    const nodes = this.properties.get(name)
    return nodes && outlineOf(...nodes).at(rest)
  }

  /** The schema that stands for this one wherever it is referred to. */
  get origin(): SchemaNode | undefined {
    return this.roots[0] && originOf(this.roots[0])
  }
}

const outlineOfOne = (node: SchemaNode): Outline => new Outline([node])

export function outlineOf(...nodes: readonly SchemaNode[]): Outline {
  const [first] = nodes
  return first !== undefined && nodes.length === 1 ? first.memo(outlineOfOne) : new Outline(nodes)
}

/** The node behind any references that add only annotations to it. */
export function originOf(node: SchemaNode): SchemaNode {
  const [step, ...others] = node.steps
  const isAlias = step?.keyword === '$ref' && others.length === 0 && node.keyword('links') === undefined
  return isAlias && step.children[0] ? originOf(step.children[0]) : node
}
