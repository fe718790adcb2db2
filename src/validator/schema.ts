import type { Issue } from '../errors.js'
import type { SchemaNode } from './compile/schema-node.js'
import { type Annotation, findAnnotations } from './evaluate/annotations.js'
import type { EvaluationGuard } from './evaluate/evaluation-guard.js'
import { InstanceLocation } from './evaluate/instance-location.js'
import { judge } from './evaluate/judge.js'

/** The options of `schema.validate`. */
export interface ValidateOptions {
  /** Warn of properties that no schema declares. */
  readonly strict?: boolean | undefined
}

/** The verdict on a value. Warnings do not make it invalid. */
export interface ValidationResult {
  readonly valid: boolean
  readonly errors: Issue[]
  readonly warnings: Issue[]
}

/** A compiled schema. Get one from `SchemaRegistry.compile`. */
export class Schema {
  /** @internal */
  readonly node: SchemaNode
  readonly #guard: EvaluationGuard

  /** @internal */
  constructor(node: SchemaNode) {
    this.node = node
    this.#guard = node.guard
  }

  /** Where the schema is: the URI of its document, with a pointer if it is not the root. */
  get uri(): string {
    return this.node.location.uri
  }

  /** Whether the value is valid. It may be cyclic. */
  test(value: unknown): boolean {
    return this.#guard.run(this.node.test, value)
  }

  /** The verdict, with the reasons. */
  validate(value: unknown, { strict = false }: ValidateOptions = {}): ValidationResult {
    if (!strict && this.test(value)) return { valid: true, errors: [], warnings: [] }
    return judge([{ node: this.node, place: new InstanceLocation(value) }], { strict })
  }

  /** The values of a keyword wherever its schema applies, outermost first. An invalid value has none. */
  annotations(value: unknown, keyword: string): Annotation[] {
    return this.test(value)
      ? this.#guard.run(() => findAnnotations(this.node, value, keyword), undefined)
      : []
  }
}
