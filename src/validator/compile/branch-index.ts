import type { Key } from '../../json/pointer.js'
import { isContainer, isObject, member } from '../../json/value.js'
import { ANY, OBJECT, typeOf, unionOfTypes, wrongTypeMessage } from '../json-types.js'
import { wrongValueMessage } from '../keywords/values.js'
import { conjoinedRules, propertyListings } from './declarations.js'
import type { SchemaNode } from './schema-node.js'

/** A property whose value tells branches apart, as `kind` does in `{ kind: { const: 'book' } }`. */
interface Discriminator {
  readonly name: string
  /** The branches that allow a value, and those that allow any. */
  readonly byValue: ReadonlyMap<unknown, readonly SchemaNode[]>
  readonly untagged: readonly SchemaNode[]
}

/** Rules out, without evaluating them, the branches of a choice that an instance cannot match. */
export class BranchIndex {
  readonly #byType: (readonly SchemaNode[])[] = []
  readonly #types: number = 0
  readonly #tag: Discriminator | undefined

  constructor(branches: readonly SchemaNode[]) {
    const types = branches.map((branch) => branch.memo(possibleTypes))
    for (let type = 1; type < ANY; type <<= 1) {
      const possible = branches.filter((_, index) => (types[index] ?? ANY) & type)
      this.#byType.push(possible)
      if (possible.length > 0) this.#types |= type
    }
    this.#tag = findTag(this.#ofType(OBJECT))
  }

  /** The branches that may match, in their order. */
  candidates(instance: unknown): readonly SchemaNode[] {
    const tag = this.#tag
    if (tag !== undefined && isObject(instance)) {
      const value = instance[tag.name]
      if (isTagValue(value) && Object.hasOwn(instance, tag.name)) {
        return tag.byValue.get(value) ?? tag.untagged
      }
    }
    return this.#ofType(typeOf(instance))
  }

  /** The candidates to explain a failure by: those that list the instance's discriminator value, or else all. */
  likeliest(instance: unknown): readonly SchemaNode[] {
    const candidates = this.candidates(instance)
    const named = candidates.filter((branch) => !this.#tag?.untagged.includes(branch))
    return named.length > 0 && this.#tag?.byValue.has(member(instance, this.#tag.name)) ? named : candidates
  }

  whyNoCandidate(instance: unknown, otherTypes: number): [message: string, key?: Key] {
    const tag = this.#tag
    if (tag === undefined || !isObject(instance)) {
      return [wrongTypeMessage(this.#types | otherTypes, instance)]
    }
    return [wrongValueMessage([...tag.byValue.keys()], instance[tag.name]), tag.name]
  }

  #ofType(type: number): readonly SchemaNode[] {
    // A type is one bit, and its position is the index.
    return this.#byType[31 - Math.clz32(type)] ?? []
  }
}

/** The types that a schema can accept, at most. */
function possibleTypes(node: SchemaNode): number {
  let types = ANY
  for (const { rule } of node.steps) {
    types &= rule.types ?? ANY
    if (rule.values) types &= unionOfTypes(rule.values.map(typeOf))
    if (rule.branches) types &= unionOfTypes(rule.branches.map((branch) => branch.memo(possibleTypes)))
    for (const conjunct of rule.conjuncts ?? []) types &= conjunct.memo(possibleTypes)
  }
  return types
}

/** Whether a Map compares this value as JSON does. */
function isTagValue(value: unknown): boolean {
  return value !== undefined && !isContainer(value) && typeof value !== 'bigint'
}

/** The properties of a branch that allow only some scalar values. */
function constantsOf(branch: SchemaNode): Map<string, readonly unknown[]> {
  const constants = new Map<string, readonly unknown[]>()
  for (const [name, property] of propertyListings(branch)) {
    const values = conjoinedRules(property).find((rule) => rule.values)?.values
    if (values?.every(isTagValue) && !constants.has(name)) constants.set(name, values)
  }
  return constants
}

/** The property that leaves the fewest branches to try. */
function findTag(branches: readonly SchemaNode[]): Discriminator | undefined {
  if (branches.length < 2) return undefined
  const constants = branches.map((branch) => branch.memo(constantsOf))
  const spread = new Map<string, Set<unknown>>()
  for (const [name, values] of constants.flatMap((each) => [...each])) {
    spread.set(name, (spread.get(name) ?? new Set()).add(values[0]))
  }
  const [name] = [...spread].sort(([, left], [, right]) => right.size - left.size)[0] ?? []
  if (name === undefined) return undefined

  const byValue = new Map<unknown, SchemaNode[]>()
  const untagged: SchemaNode[] = []
  for (const branch of branches) {
    const values = branch.memo(constantsOf).get(name)
    if (values === undefined) for (const list of [untagged, ...byValue.values()]) list.push(branch)
    for (const value of new Set(values)) byValue.set(value, [...(byValue.get(value) ?? untagged), branch])
  }
  return { name, byValue, untagged }
}
