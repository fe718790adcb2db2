import type { JsonObject } from '../../json/value.js'
import { type Members, membersCheck, PropertyIndex } from '../compile/members-check.js'
import type { Check, NodeRule } from '../compile/schema-node.js'
import type { StepBudget } from '../evaluate/step-budget.js'
import { ANY } from '../json-types.js'

/** The rule for `properties`, `required` and their kin. */
export function membersRule(members: Members, budget: StepBudget): NodeRule {
  let check: Check | undefined
  let index: PropertyIndex | undefined
  return {
    on: 'object',
    members,
    test(object) {
      check ??= membersCheck([members], ANY, budget)
      return check(object)
    },
    walk(object: JsonObject, walk) {
      if (walk.explains) {
        for (const name of members.required) {
          if (!Object.hasOwn(object, name)) walk.lack(name)
        }
      }
      index ??= new PropertyIndex([members])
      for (const name of Object.keys(object)) {
        const { schema, further } = index.of(name)
        if (schema !== undefined) walk.descend(schema, name, object[name])
        if (further !== undefined) for (const other of further) walk.descend(other, name, object[name])
      }
    },
  }
}
