import type { BuiltInKeyword } from '../compile/keyword-compiler.js'
import type { NodeRule } from '../compile/schema-node.js'
import { STEPS } from '../evaluate/step-budget.js'
import { countIn } from './sizes.js'

function containment(evaluates: NodeRule['evaluates']): BuiltInKeyword {
  return {
    holds: 'schemas',
    compile(_value, context) {
      const wanted = context.subschema('contains')
      const limit = (keyword: string): number | undefined =>
        context.sibling(keyword) === undefined ? undefined : countIn(context, keyword)
      const least = limit('minContains') ?? 1
      const most = limit('maxContains') ?? Infinity
      const enough = most === Infinity ? least : most + 1
      const count = (items: readonly unknown[]): number => {
        wanted.guard.charge(items.length * STEPS.subschema)
        let found = 0
        for (let index = 0; index < items.length && found < enough; index++) {
          if (wanted.test(items[index])) found++
        }
        return found
      }
      return {
        on: 'array',
        evaluates,
        test(items: readonly unknown[]) {
          const found = count(items)
          return found >= least && found <= most
        },
        walk(items: readonly unknown[], walk) {
          items.forEach((item, index) => {
            if (wanted.test(item)) walk.descend(wanted, index, item)
          })
          if (!walk.explains) return
          const found = count(items)
          const keyword = context.sibling('minContains') === undefined ? 'contains' : 'minContains'
          if (found > most) walk.fail('maxContains', `must have at most ${most} items that match "contains"`)
          else if (found < least) {
            walk.fail(keyword, `must have at least ${least} items that match "contains"`)
          }
        },
      }
    },
  }
}

export const contains = containment(undefined)
/** In 2019-09, `unevaluatedItems` does not see what `contains` matched. */
export const containsWithoutEvaluating = containment('none')
