import type { AttachedLink } from '../../links/attached-link.js'
import { bindingsOf, forbids } from '../../links/link-input.js'
import { declaredProperties, requiredNames } from '../../validator/compile/declarations.js'
import type { Schema } from '../../validator/schema.js'

/** A name that a link takes input for. */
export interface InputName {
  readonly name: string
  readonly isRequired: boolean
  /** The resource gives it a value, which input would replace. */
  readonly hasValue: boolean
}

/** The schema of a link's input, if it is loaded. For a write, an early draft's describes the body instead. */
export function inputSchemaOf({ description, method }: AttachedLink): Schema | undefined {
  const { inputSchema, bodySchema } = description
  return method !== 'GET' && inputSchema === bodySchema ? undefined : inputSchema?.usable()
}

export function inputNamesOf(link: AttachedLink): InputName[] {
  const { dialect, requiredVariables, presets } = link.description
  const schema = inputSchemaOf(link)
  const required = schema ? requiredNames(schema.node) : []
  const names = new Map<string, InputName>()
  const bindings = bindingsOf(link)
  for (const [name, { variable, value }] of bindings) {
    const hasValue = value !== undefined
    const isOpen =
      presets !== undefined ||
      (dialect.inputFillsGaps || !link.context.hasInstance
        ? !hasValue
        : schema !== undefined && !forbids(schema, name))
    const isNeeded =
      (presets ? !variable.hasOwnDelimiter : variable.inPath) ||
      requiredVariables.includes(variable.name) ||
      required.includes(name)
    if (isOpen) names.set(name, { name, hasValue, isRequired: isNeeded && !hasValue })
  }
  // In the early drafts, the rest of the input is the query.
  for (const name of dialect.inputFillsGaps && schema ? declaredProperties(schema.node).keys() : []) {
    if (!bindings.has(name)) names.set(name, { name, hasValue: false, isRequired: required.includes(name) })
  }
  return [...names.values()]
}
