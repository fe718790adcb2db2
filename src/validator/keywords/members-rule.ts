import type { JsonObject } from '../../json/value.js'
import { type Members, membersCheck, Slots } from '../compile/members-check.js'
import type { Check, NodeRule } from '../compile/schema-node.js'
import { ANY } from '../json-types.js'

/** The rule for `properties`, `required` and their kin. */
export function membersRule(members: Members): NodeRule {
  const { properties, required } = members
  let check: Check | undefined
  let slots: Slots | undefined
  return {
    on: 'object',
    members,
    properties,
    required,
    test(object) {
      check ??= membersCheck([members], ANY)
      return check(object)
    },
    walk(object: JsonObject, walk) {
      if (walk.explains) {
        for (const name of required) {
          if (!Object.hasOwn(object, name)) walk.lack(name)
        }
      }
      slots ??= new Slots([members])
      for (const name of Object.keys(object)) {
        const { schema, further } = slots.of(name)
        if (schema !== undefined) walk.descend(schema, name, object[name])
        if (further !== undefined) for (const other of further) walk.descend(other, name, object[name])
      }
    },
  }
}
