import { isString } from '../../json/value.js'
import type { BuiltInKeyword, KeywordCompiler } from '../compile/keyword-compiler.js'
import type { NodeRule } from '../compile/schema-node.js'
import { STEPS } from '../evaluate/step-budget.js'

function formatRule(
  name: unknown,
  context: KeywordCompiler,
  adapt = (text: string): string => text,
): NodeRule | undefined {
  if (!isString(name)) throw context.invalid('a string')
  const check = context.environment.formats.need().Get(name)
  const { guard } = context.environment
  const written = context.sibling('format')
  return (
    check && {
      on: 'string',
      test(text: string) {
        guard.charge(1 + text.length * STEPS.character)
        return check(adapt(text))
      },
      message: () => `must be a valid ${written}`,
    }
  )
}

export const assertedFormat: BuiltInKeyword = { compile: (name, context) => formatRule(name, context) }

export const format: BuiltInKeyword = {
  compile: (name, context) => (context.environment.assertsFormats ? formatRule(name, context) : undefined),
}

const LATER_NAMES: ReadonlyMap<unknown, string> = new Map([
  ['ip-address', 'ipv4'],
  ['host-name', 'hostname'],
])

/** Up to draft-03, some formats had other names, and a time had no zone. */
export const earlyFormat: BuiltInKeyword = {
  compile(name, context) {
    if (!context.environment.assertsFormats) return undefined
    if (name === 'time') return formatRule(name, context, (time) => `${time}Z`)
    return formatRule(LATER_NAMES.get(name) ?? name, context)
  },
}
