import type { NodeRule, SchemaNode } from '../compile/schema-node.js'

/** Notes which deferred schemas an evaluation reaches. Until they are resumed, it presumes their verdict. */
export class DeferredLog {
  #reached: Set<SchemaNode> | undefined
  #presumed = true

  /** What stands for a keyword of `node` that needs another document. */
  ruleFor(node: SchemaNode): NodeRule {
    const test = (): boolean => {
      this.#reached?.add(node)
      return this.#presumed
    }
    return { isDeferred: true, children: [], test, walk: test }
  }

  /** Runs `evaluate`, and adds the deferred schemas that it reaches to `reached`. */
  watch<Result>(reached: Set<SchemaNode>, presumed: boolean, evaluate: () => Result): Result {
    this.#reached = reached
    this.#presumed = presumed
    try {
      return evaluate()
    } finally {
      this.#reached = undefined
      this.#presumed = true
    }
  }
}
