import type { Key } from '../../json/pointer.js'
import { isArray, member } from '../../json/value.js'
import { concerns } from '../compile/checks.js'
import type { BuiltInKeyword } from '../compile/keyword-compiler.js'
import type { NodeRule, NodeWalk, SchemaNode } from '../compile/schema-node.js'
import { STEPS } from '../evaluate/step-budget.js'
import { typeOf } from '../json-types.js'

/** Looking for evaluated members tests branches a second time, so it is charged as several steps. */
const STEPS_PER_SEARCH = 10

/** Finds the members of an instance that none of the schemas applying to it has evaluated. */
class Unevaluated implements NodeWalk {
  readonly knownValid = false
  readonly explains = false
  readonly keys: Set<Key>

  constructor(
    readonly instance: object,
    readonly asking: NodeRule,
  ) {
    this.keys = new Set<Key>(isArray(instance) ? instance.keys() : Object.keys(instance))
  }

  apply(node: SchemaNode): void {
    const type = typeOf(this.instance)
    for (const { rule } of node.steps) {
      if (this.keys.size === 0) return
      if (rule === this.asking || !concerns(rule, type)) continue
      if (rule.evaluates === 'all') this.keys.clear()
      else if (rule.evaluates === undefined) rule.walk?.(this.instance, this)
    }
  }

  descend(_node: SchemaNode, key: Key): void {
    this.keys.delete(key)
  }

  /** The instance is invalid anyway. Counting the likely branches keeps their members from also being reported as unevaluated. */
  unmatched(_keyword: string, candidates: readonly SchemaNode[]): void {
    for (const candidate of candidates) this.apply(candidate)
  }

  fail(): void {}

  lack(): void {}
}

function unevaluated(on: 'object' | 'array'): BuiltInKeyword {
  return {
    holds: 'schemas',
    compile(_value, context) {
      const schema = context.subschema(context.keyword)
      const { node, environment } = context
      const keysIn = (instance: object): Set<Key> => {
        environment.guard.spend(STEPS_PER_SEARCH)
        const search = new Unevaluated(instance, rule)
        environment.guard.charge(search.keys.size * STEPS.member)
        search.apply(node)
        return search.keys
      }
      const rule: NodeRule = {
        on,
        evaluates: 'all',
        test(instance: object) {
          for (const key of keysIn(instance)) if (!schema.test(member(instance, key))) return false
          return true
        },
        walk(instance: object, walk) {
          for (const key of keysIn(instance)) walk.descend(schema, key, member(instance, key))
        },
      }
      return rule
    },
  }
}

export const unevaluatedProperties = unevaluated('object')
export const unevaluatedItems = unevaluated('array')
