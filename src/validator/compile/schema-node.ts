import type { Key } from '../../json/pointer.js'
import { reachable } from '../../json/reachable.js'
import type { SchemaLocation } from '../documents/schema-location.js'
import type { Environment } from '../environment.js'
import type { EvaluationGuard } from '../evaluate/evaluation-guard.js'
import type { Rule, Subschema, Walk } from '../keyword.js'
import { remembered } from '../remembered.js'
import type { DynamicScope } from './dynamic-scope.js'
import { fuse } from './fuse.js'
import type { Members } from './members-check.js'
import type { SchemaCompiler } from './schema-compiler.js'

export type Check = (value: unknown) => boolean

/** A rule, with what the built-in keywords tell the optimiser about theirs. */
export interface NodeRule extends Rule<SchemaNode> {
  /** The keyword to blame, if not the one that was compiled. */
  readonly keyword?: string
  /** The rule's subschemas and how they apply, if that differs from the keyword's. */
  readonly children?: readonly SchemaNode[]
  readonly inPlace?: boolean
  /** The rule accepts exactly these types. */
  readonly types?: number
  /** The rule accepts exactly these values. */
  readonly values?: readonly unknown[]
  /** The rule accepts exactly what all of these accept. */
  readonly conjuncts?: readonly SchemaNode[]
  /** The rule accepts only what at least one of these accepts. */
  readonly branches?: readonly SchemaNode[]
  /** Set if the rule is a choice between its subschemas. A value of these types passes without matching any. */
  readonly freeTypes?: number
  /** The rule checks exactly these properties and required names, so it can share one pass over an object with others. */
  readonly members?: Members
  /** Which members count as evaluated by the rule; by default, those that it descends to. */
  readonly evaluates?: 'all' | 'none'
  /** The rule stands for a keyword that has not been compiled, because that would load a document. */
  readonly isDeferred?: boolean
  /** Drops what the rule has worked out from its subschemas, which have grown. */
  forget?(): void
  /** A quicker `test`, made on first use, when the subschemas are known. */
  specialise?(): Check
  /** `test` for a value of any type, where those that are not `on` must be of these types. It saves a call. */
  withTypes?(types: number): Check
  walk?(instance: unknown, walk: NodeWalk): void
}

/** A walk, with what the built-in keywords need to explain a failure. */
export interface NodeWalk extends Walk<SchemaNode> {
  /** The instance is known to be valid, so a branch that is the only candidate need not be tested. */
  readonly knownValid: boolean
  /** Errors are being collected, so their messages are worth writing. */
  readonly explains: boolean
  /** Reports a failure of the instance, or of one of its members. */
  fail(keyword: string, message: string, key?: Key): void
  /** Reports that the instance lacks a required property. */
  lack(name: string): void
  /** No branch of a choice passed. These are the ones that may have been meant. */
  unmatched(keyword: string, candidates: readonly SchemaNode[]): void
}

/** A rule in its schema. */
export interface KeywordStep {
  readonly keyword: string
  readonly rule: NodeRule
  /** The subschemas of the keyword, and whether they apply to the instance itself. */
  readonly children: readonly SchemaNode[]
  readonly inPlace: boolean
}

/** A compiled schema: one location, in one scope. */
export class SchemaNode implements Subschema {
  /** Undefined until the node is built. */
  built: readonly KeywordStep[] | undefined
  /** This node and all that it leads to are built and free of loops. */
  ready = false
  /** If the node checks nothing but the type: the types it accepts. Callers use it to save a call. */
  onlyTypes = 0
  /** How many nodes apply to an instance itself, and how deeply they nest; counted when the node gets ready. */
  inPlaceSize = 0
  inPlaceDepth = 0
  /** How many nodes one evaluation can reach; Infinity if it recurses or that is many. 0 until counted. */
  reachableCount = 0
  /** The nodes that have this one as a subschema. Kept only if resuming a deferred node can change this one. */
  dependents: Set<SchemaNode> | undefined
  /** Replaces itself on first use, so that a subschema which no instance reaches costs little. */
  test: Check = (value) => this.fused()(value)
  #isFused = false
  #memos: Map<object, unknown> | undefined
  #lastingMemos: Map<object, unknown> | undefined

  constructor(
    readonly location: SchemaLocation,
    readonly scope: DynamicScope,
  ) {}

  static of(location: SchemaLocation, outer: DynamicScope): SchemaNode {
    const scope = outer.enter(location)
    location.nodes ??= new Map()
    let node = location.nodes.get(scope)
    if (node === undefined) {
      node = new SchemaNode(location, scope)
      location.nodes.set(scope, node)
    }
    return node
  }

  get environment(): Environment {
    return this.location.document.environment
  }

  get compiler(): SchemaCompiler {
    return this.environment.compiler
  }

  get guard(): EvaluationGuard {
    return this.environment.guard
  }

  get steps(): readonly KeywordStep[] {
    return this.built ?? []
  }

  get children(): SchemaNode[] {
    return this.steps.flatMap((step) => step.children)
  }

  get isDeferred(): boolean {
    return this.steps.some(({ rule }) => rule.isDeferred)
  }

  /** This node and every node that it leads to. */
  get closure(): Set<SchemaNode> {
    return reachable<SchemaNode>([this], (node) => node.children)
  }

  /** This node and those that always apply with it, through `$ref`, `allOf` and their kin; outermost first. */
  get conjuncts(): SchemaNode[] {
    const nodes = new Set<SchemaNode>([this])
    for (const node of nodes) {
      for (const { rule } of node.steps) for (const conjunct of rule.conjuncts ?? []) nodes.add(conjunct)
    }
    return [...nodes]
  }

  /** The node behind any references that add nothing to it. */
  get resolved(): SchemaNode {
    return (this.isAlias && this.children[0]?.resolved) || this
  }

  get isAlias(): boolean {
    return Object.keys(this.location.keywords).join() === '$ref'
  }

  /** The value of a keyword here, if the dialect knows it and nothing hides it. */
  keyword(name: string): unknown {
    const { keywords, dialect } = this.location
    return Object.hasOwn(keywords, name) && this.environment.keyword(dialect, name)
      ? keywords[name]
      : undefined
  }

  /** The compiled subschema at a path, such as `('properties', 'title')`. */
  subschema(...path: Key[]): SchemaNode | undefined {
    const location = this.location.at(path)
    return location.nodes?.get(this.scope.enter(location))
  }

  /** The final form of `test`. */
  fused(): Check {
    if (!this.#isFused) {
      this.test = fuse(this)
      this.#isFused = true
    }
    return this.test
  }

  /** `derive(this)`, kept until a deferred subschema is resumed. The layers above keep here what they read from a schema. */
  memo<Value>(derive: (node: SchemaNode) => Value): Value {
    this.#memos ??= new Map()
    return remembered(this.#memos, derive, this)
  }

  /** Like `memo`, but kept when a subschema is resumed. For what does not depend on subschemas. */
  lastingMemo<Value>(derive: (node: SchemaNode) => Value): Value {
    this.#lastingMemos ??= new Map()
    return remembered(this.#lastingMemos, derive, this)
  }

  /** Drops all that was worked out from the node's steps and subschemas. */
  forget(): void {
    this.onlyTypes = this.inPlaceSize = this.inPlaceDepth = this.reachableCount = 0
    this.#memos = undefined
    this.#isFused = false
    this.test = (value) => this.fused()(value)
    for (const { rule } of this.steps) rule.forget?.()
  }
}
