import { asArray, isArray, isString } from '../json/value.js'
import type { KeywordStep, SchemaNode } from '../validator/compile/schema-node.js'
import { ANY, NOT_JSON, TYPES_BY_NAME, typeOf } from '../validator/json-types.js'

// What the compiled rules of a schema say about the shape of its instances.

/** Every JSON type. */
export const ANY_JSON = ANY & ~NOT_JSON

/** An instance matches one of the branches, or else is of one of the `freeTypes`. */
export interface Choice {
  readonly branches: readonly SchemaNode[]
  readonly freeTypes: number
}

export interface ObjectShape {
  readonly properties: ReadonlyMap<string, SchemaNode>
  readonly required: readonly string[]
  readonly patterns: readonly SchemaNode[]
  readonly additional: SchemaNode | undefined
}

export interface ArrayShape {
  readonly tuple: readonly SchemaNode[]
  readonly rest: SchemaNode | undefined
}

/** A schema for a member of an instance. Without a key, it is for those that are not listed. */
export interface Member {
  readonly key: string | undefined
  readonly node: SchemaNode
  readonly inArray: boolean
}

export const conjunctsOf = (node: SchemaNode): SchemaNode[] =>
  node.steps.flatMap(({ rule }) => rule.conjuncts ?? [])

export function choicesOf(node: SchemaNode): Choice[] {
  return node.steps.flatMap(({ keyword, rule, children }): Choice[] => {
    if (rule.branches !== undefined) return [{ branches: rule.branches, freeTypes: 0 }]
    if (keyword === 'if' && children.length === 3) return [{ branches: children.slice(1), freeTypes: 0 }]
    if (keyword !== 'type' || children.length === 0) return []
    // Up to draft-03, `type` may mix names with schemas.
    const names = asArray(node.keyword('type')).filter(isString)
    return [{ branches: children, freeTypes: anyOf(names.map((name) => TYPES_BY_NAME.get(name) ?? ANY)) }]
  })
}

const anyOf = (masks: readonly number[]): number => masks.reduce((all, mask) => all | mask, 0)

/** The JSON types that a valid instance can have. */
export const typesOf = (node: SchemaNode): number => node.memo(readTypes)

function readTypes(node: SchemaNode): number {
  return [
    ...node.steps.map(({ rule }) => (rule.values ? anyOf(rule.values.map(typeOf)) : (rule.types ?? ANY))),
    ...conjunctsOf(node).map(typesOf),
    ...choicesOf(node).map(({ branches, freeTypes }) => anyOf(branches.map(typesOf)) | freeTypes),
  ].reduce((all, mask) => all & mask, ANY_JSON)
}

const stepOf = (node: SchemaNode, keyword: string): KeywordStep | undefined =>
  node.steps.find((step) => step.keyword === keyword)

/** An `unevaluated` keyword acts as an `additional` one where nothing else evaluates members. */
function unevaluated(node: SchemaNode, keyword: string): SchemaNode | undefined {
  const isAlone = !node.steps.some((step) => step.inPlace || step.keyword === 'contains')
  return isAlone && node.keyword(keyword) !== undefined ? node.subschema(keyword) : undefined
}

export function objectShapeOf(node: SchemaNode): ObjectShape | undefined {
  const step = node.steps.find(({ rule }) => rule.properties !== undefined)
  if (step?.rule.properties === undefined) return undefined
  const { properties, required = [] } = step.rule
  const stated =
    node.keyword('additionalProperties') === undefined ? undefined : node.subschema('additionalProperties')
  const listed = new Set([...properties.values(), stated])
  const patterns = step.children.filter((child) => !listed.has(child))
  return { properties, required, patterns, additional: stated ?? unevaluated(node, 'unevaluatedProperties') }
}

export function arrayShapeOf(node: SchemaNode): ArrayShape | undefined {
  const [prefix, items = []] = ['prefixItems', 'items'].map((keyword) => stepOf(node, keyword)?.children)
  if (prefix === undefined && items.length === 0) return undefined
  const written = node.keyword('items')
  const length = isArray(written) ? written.length : 0
  return {
    tuple: prefix ?? items.slice(0, length),
    rest: items[length] ?? unevaluated(node, 'unevaluatedItems'),
  }
}

/** This node and all that may apply to the same instance, and so give it links. */
export const applicableWith = (node: SchemaNode): readonly SchemaNode[] => node.memo(readApplicable)

function readApplicable(node: SchemaNode): SchemaNode[] {
  const nodes = new Set([node])
  for (const { steps } of nodes) {
    const applying = steps.filter(({ inPlace, keyword }) => inPlace && !['not', 'disallow'].includes(keyword))
    for (const child of applying.flatMap(({ children }) => children)) nodes.add(child)
  }
  return [...nodes]
}

/** The schemas that may apply to the members of an instance. */
export const membersOf = (node: SchemaNode): readonly Member[] => node.memo(readMembers)

function readMembers(node: SchemaNode): Member[] {
  return applicableWith(node).flatMap((each) => {
    const object = objectShapeOf(each)
    const array = arrayShapeOf(each)
    const listed = (entries: Iterable<readonly [string | number, SchemaNode]>, inArray: boolean): Member[] =>
      [...entries].map(([key, member]) => ({ key: String(key), node: member, inArray }))
    const others = (nodes: readonly (SchemaNode | undefined)[], inArray: boolean): Member[] =>
      nodes.flatMap((member) => (member ? [{ key: undefined, node: member, inArray }] : []))
    return [
      ...listed(object?.properties ?? [], false),
      ...others([...(object?.patterns ?? []), object?.additional], false),
      ...listed(array?.tuple.entries() ?? [], true),
      ...others([array?.rest, stepOf(each, 'contains')?.children[0]], true),
    ]
  })
}

/** The names that every valid object has. */
export const requiredOf = (node: SchemaNode): string[] =>
  node.conjuncts.flatMap((each) => objectShapeOf(each)?.required ?? [])
