import { isArray } from '../json/value.js'
import { schemasFor } from '../validator/compile/members-check.js'
import type { KeywordStep, SchemaNode } from '../validator/compile/schema-node.js'
import { REUSE_KEYWORDS } from '../validator/dialects/dialect.js'
import { ANY, typeOf, unionOfTypes } from '../validator/json-types.js'

// The one reader of the validator's compiled steps outside the validator.

/** An instance matches one of the branches, or else is of one of the `freeTypes`. */
export interface Choice<Subschema> {
  readonly keyword: string
  readonly branches: readonly Subschema[]
  readonly freeTypes: number
}

export interface ObjectRules<Subschema> {
  readonly properties: ReadonlyMap<string, Subschema>
  readonly required: readonly string[]
  readonly patterns: readonly Subschema[]
  readonly additional: Subschema | undefined
}

export interface ArrayRules<Subschema> {
  readonly tuple: readonly Subschema[]
  readonly rest: Subschema | undefined
}

/** What one schema object says by itself, in the same words for every dialect. */
export interface OwnRules<Subschema> {
  /** The JSON types, as a bit mask, and the values that it lists. */
  readonly types: number
  readonly values: readonly unknown[] | undefined
  /** The schemas that always apply with it, through `$ref`, `allOf` and their kin; and those of them that it refers to. */
  readonly parts: readonly Subschema[]
  readonly referred: readonly Subschema[]
  /** The schema that it stands for, if it has no other rule. */
  readonly alias: Subschema | undefined
  readonly choices: readonly Choice<Subschema>[]
  /** All that may apply to the instance itself: parts, branches, conditions and dependent schemas. */
  readonly applied: readonly Subschema[]
  /** Every subschema, whatever it applies to. */
  readonly children: readonly Subschema[]
  readonly object: ObjectRules<Subschema> | undefined
  readonly array: ArrayRules<Subschema> | undefined
  readonly contains: Subschema | undefined
}

/** A schema for a member of an instance. Without a key, it is for those that are not listed. */
export interface MemberRule<Subschema> {
  readonly key: string | undefined
  readonly shape: Subschema
  readonly inArray: boolean
}

const REFERRING = ['$ref', '$dynamicRef', '$recursiveRef', ...REUSE_KEYWORDS]

/** `wrap` gives each subschema the form in which the caller wants it. */
export function readOwnRules<Subschema>(
  node: SchemaNode | undefined,
  wrap: (node: SchemaNode) => Subschema,
): OwnRules<Subschema> {
  const steps = node?.steps ?? []
  const each = (pick: (step: KeywordStep) => readonly SchemaNode[] | false | undefined): Subschema[] =>
    steps.flatMap((step) => pick(step) || []).map((child) => wrap(child))
  const parts = each(({ rule }) => rule.conjuncts)
  return {
    types: steps.reduce(
      (types, { rule }) =>
        types & (rule.values ? unionOfTypes(rule.values.map(typeOf)) : (rule.types ?? ANY)),
      ANY,
    ),
    values: steps.find(({ rule }) => rule.values)?.rule.values,
    parts,
    referred: each(({ keyword, rule }) => rule.conjuncts?.filter((part) => isReferredBy(keyword, part))),
    alias: steps.length === 1 && parts.length === 1 ? parts[0] : undefined,
    choices: steps.flatMap((step) => {
      const choice = choiceIn(step)
      return choice ? { ...choice, branches: choice.branches.map((branch) => wrap(branch)) } : []
    }),
    applied: each(
      ({ inPlace, keyword, children }) => inPlace && keyword !== 'not' && keyword !== 'disallow' && children,
    ),
    children: each(({ children }) => children),
    object: node && objectRules(node, wrap),
    array: node && arrayRules(node, wrap),
    contains: each(({ keyword, children }) => keyword === 'contains' && children)[0],
  }
}

/** In the early drafts, `extends` may have a schema's URI in place of the schema. */
function isReferredBy(keyword: string, { location }: SchemaNode): boolean {
  const isInline = [location, location.parent].some((each) => each?.key === 'extends')
  return REFERRING.includes(keyword) || (keyword === 'extends' && !isInline)
}

function choiceIn({ keyword, rule, children }: KeywordStep): Choice<SchemaNode> | undefined {
  if (rule.freeTypes !== undefined) return { keyword, branches: children, freeTypes: rule.freeTypes }
  const hasBothOutcomes = keyword === 'if' && children.length === 3
  return hasBothOutcomes ? { keyword, branches: children.slice(1), freeTypes: 0 } : undefined
}

function stated(node: SchemaNode, keyword: string): SchemaNode | undefined {
  return node.keyword(keyword) === undefined ? undefined : node.subschema(keyword)
}

/** An `unevaluated` keyword acts as an `additional` one where nothing else evaluates members. */
function unevaluated(node: SchemaNode, keyword: string): SchemaNode | undefined {
  return node.steps.some((step) => step.inPlace || step.keyword === 'contains')
    ? undefined
    : stated(node, keyword)
}

function objectRules<Subschema>(
  node: SchemaNode,
  wrap: (node: SchemaNode) => Subschema,
): ObjectRules<Subschema> | undefined {
  const { members } = node.steps.find(({ rule }) => rule.members !== undefined)?.rule ?? {}
  if (members === undefined) return undefined
  const additional = stated(node, 'additionalProperties') ?? unevaluated(node, 'unevaluatedProperties')
  return {
    properties: new Map([...members.properties].map(([name, schema]) => [name, wrap(schema)])),
    required: members.required,
    patterns: [...members.patterns, ...members.patternsForUnlisted].map(({ schema }) => wrap(schema)),
    additional: additional && wrap(additional),
  }
}

function arrayRules<Subschema>(
  node: SchemaNode,
  wrap: (node: SchemaNode) => Subschema,
): ArrayRules<Subschema> | undefined {
  const [prefix, items = []] = ['prefixItems', 'items'].map(
    (keyword) => node.steps.find((step) => step.keyword === keyword)?.children,
  )
  if (prefix === undefined && items.length === 0) return undefined
  const written = node.keyword('items')
  const length = isArray(written) ? written.length : 0
  const rest = items[length] ?? unevaluated(node, 'unevaluatedItems')
  return { tuple: (prefix ?? items.slice(0, length)).map((item) => wrap(item)), rest: rest && wrap(rest) }
}

export function memberRules<Subschema>({
  object,
  array,
  contains,
}: OwnRules<Subschema>): MemberRule<Subschema>[] {
  const unlisted = (shapes: (Subschema | undefined)[], inArray: boolean): MemberRule<Subschema>[] =>
    shapes.flatMap((shape) => (shape ? { key: undefined, shape, inArray } : []))
  return [
    ...[...(object?.properties ?? [])].map(([key, shape]) => ({ key, shape, inArray: false })),
    ...unlisted([...(object?.patterns ?? []), object?.additional], false),
    ...(array?.tuple ?? []).map((shape, index) => ({ key: String(index), shape, inArray: true })),
    ...unlisted([array?.rest, contains], true),
  ]
}

/** The schemas that one schema object applies to a property, by its name, a pattern or as an additional one. */
export function schemasOfProperty(node: SchemaNode, name: string): SchemaNode[] {
  return node.steps.flatMap(({ rule }) => (rule.members ? schemasFor(name, rule.members) : []))
}
