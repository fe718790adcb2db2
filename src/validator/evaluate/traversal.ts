import type { Key } from '../../json/pointer.js'
import { preview } from '../../json/preview.js'
import { isContainer } from '../../json/value.js'
import { concerns } from '../compile/checks.js'
import type { KeywordStep, NodeWalk, SchemaNode } from '../compile/schema-node.js'
import { typeOf } from '../json-types.js'
import type { EvaluationGuard } from './evaluation-guard.js'
import { InstanceLocation } from './instance-location.js'

/** What a traversal is for. `State` is handed from each schema to its subschemas. */
export interface Visitor<State = undefined> {
  /** Whether a subschema that applies to a value is worth entering. A member comes with its key. */
  wants(node: SchemaNode, value: unknown, key?: Key): boolean
  /** Called for each schema that applies at a place, outermost first. */
  enter(node: SchemaNode, place: InstanceLocation, outer: State): State
  /** The steps of an entered schema that are worth walking; by default, all. */
  stepsOf?(node: SchemaNode): readonly KeywordStep[]
  /** Called when every schema at a place has been entered, before its members are visited. */
  leave?(place: InstanceLocation): void
  fail?(node: SchemaNode, place: InstanceLocation, keyword: string, message: string, missing?: string): void
  /** When no branch of a choice passed: those to enter all the same. By default, none. */
  unmatched?(
    candidates: readonly SchemaNode[],
    place: InstanceLocation,
    node: SchemaNode,
    keyword: string,
  ): readonly SchemaNode[]
}

/** A schema, and the place in an instance where it is to be applied. */
export interface Application {
  readonly node: SchemaNode
  readonly place: InstanceLocation
}

/** A schema that waits to be applied to a member. */
interface Descent<State> {
  readonly key: Key
  readonly value: unknown
  readonly parent: InstanceLocation
  readonly node: SchemaNode
  readonly state: State
}

/** No parsed document is this deep under the default limits. */
const SUSPICIOUS_DEPTH = 600

/**
 * Visits the places of an instance in document order, with the schemas that apply at each. It takes its
 * verdicts from `test`, so it needs no recursion over the instance. It must run inside `EvaluationGuard.run`.
 */
export class Traversal<State> implements NodeWalk {
  readonly explains: boolean
  readonly #visitor: Visitor<State>
  readonly #guard: EvaluationGuard
  /** For a value that may be cyclic: the schemas that each object has been visited with. */
  readonly #visited: Map<object, Set<SchemaNode>> | undefined
  #descents: Descent<State>[] = []
  /** The descents come from more than one rule, so they may be out of order. */
  #mixed = false
  #stopped = false
  /** The schemas entered at this place, each followed by its outer state. One that is reached twice is entered once. */
  readonly #entered: unknown[] = []
  #enteredCount = 0
  #place = new InstanceLocation(undefined)
  /** The schema whose rules are being walked, and its state. Rules call back only from inside `#enter`. */
  #node!: SchemaNode
  #state!: State

  constructor(
    visitor: Visitor<State>,
    guard: EvaluationGuard,
    readonly knownValid = false,
  ) {
    this.#visitor = visitor
    this.#guard = guard
    this.#visited = guard.solver && new Map()
    this.explains = visitor.fail !== undefined
  }

  /** May be called for several schemas and places; a cyclic value's objects are visited once over all. */
  run(root: SchemaNode, start: InstanceLocation, state: State): void {
    const stack: Descent<State>[] = []
    this.#place = start
    if (this.#visitor.wants(root, start.value)) this.#enter(root, state)
    this.#leave(stack)
    for (let descent = stack.pop(); descent && !this.#stopped; descent = stack.pop()) {
      const { key, parent } = descent
      this.#place = new InstanceLocation(descent.value, parent, key)
      if (this.#place.depth > SUSPICIOUS_DEPTH) this.#guard.suspectCycle()
      this.#enter(descent.node, descent.state)
      for (let next = stack.at(-1); next?.key === key && next.parent === parent; next = stack.at(-1)) {
        stack.pop()
        this.#enter(next.node, next.state)
      }
      this.#leave(stack)
    }
  }

  stop(): void {
    this.#stopped = true
  }

  apply(node: SchemaNode): void {
    if (this.#visitor.wants(node, this.#place.value)) this.#enter(node, this.#state)
  }

  descend(node: SchemaNode, key: Key, value: unknown): void {
    if (!this.#visitor.wants(node, value, key)) return
    this.#descents.push({ key, value, parent: this.#place, node, state: this.#state })
  }

  fail(keyword: string, message: string, key?: Key): void {
    const place = key === undefined ? this.#place : this.#place.child(key)
    this.#visitor.fail?.(this.#node, place, keyword, message)
  }

  lack(name: string): void {
    this.#visitor.fail?.(this.#node, this.#place, 'required', `must have the property ${preview(name)}`, name)
  }

  unmatched(keyword: string, candidates: readonly SchemaNode[]): void {
    for (const node of this.#visitor.unmatched?.(candidates, this.#place, this.#node, keyword) ?? []) {
      this.apply(node)
    }
  }

  #enter(node: SchemaNode, outer: State): void {
    const place = this.#place
    if (this.#isRepeat(node, outer)) return
    // Looking for a repeat takes longer the more schemas a place has, so it is charged to the step budget.
    this.#guard.spend(1 + (this.#enteredCount >> 7))
    const state = this.#visitor.enter(node, place, outer)
    const outerNode = this.#node
    const outerState = this.#state
    const type = typeOf(place.value)
    this.#node = node
    this.#state = state
    for (const { rule, inPlace } of this.#visitor.stepsOf?.(node) ?? node.steps) {
      if (rule.walk === undefined || !concerns(rule, type)) continue
      if (!inPlace && this.#descents.length > 0) this.#mixed = true
      rule.walk(place.value, this)
    }
    this.#node = outerNode
    this.#state = outerState
  }

  #isRepeat(node: SchemaNode, outer: State): boolean {
    const { value } = this.#place
    if (this.#visited !== undefined && isContainer(value)) {
      const nodes = this.#visited.get(value) ?? new Set()
      if (nodes.has(node)) return true
      this.#visited.set(value, nodes.add(node))
      return false
    }
    const entered = this.#entered
    for (let index = 0; index < this.#enteredCount; index += 2) {
      if (entered[index] === node && entered[index + 1] === outer) return true
    }
    entered[this.#enteredCount++] = node
    entered[this.#enteredCount++] = outer
    return false
  }

  #leave(stack: Descent<State>[]): void {
    this.#visitor.leave?.(this.#place)
    this.#enteredCount = 0
    if (this.#descents.length === 0) return
    if (this.#mixed) sortByKey(this.#descents, this.#place.value)
    for (const descent of this.#descents.reverse()) stack.push(descent)
    this.#descents = []
    this.#mixed = false
  }
}

function sortByKey(descents: { readonly key: Key }[], container: unknown): void {
  const keys = isContainer(container) && !Array.isArray(container) ? Object.keys(container) : []
  const positions = new Map<Key, number>(keys.map((key, position) => [key, position]))
  const positionOf = (key: Key): number => positions.get(key) ?? Number(key)
  descents.sort((left, right) => positionOf(left.key) - positionOf(right.key))
}
