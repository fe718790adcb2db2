import type { InstanceLocation } from '../validator/evaluate/instance-location.js'
import type { Attachment } from './link-context.js'
import { inputName, isPaging, type LinkDescription, readVariable } from './link-description.js'
import { isCursorName } from './paging-names.js'
import type { Variable } from './template/expression.js'
import type { Template } from './template/template.js'

/** A variable of the `href` or of a `base` around it, with the value that the instance gives it. */
export interface Binding {
  readonly variable: Variable
  readonly value: unknown
}

/** The templates that make up the target, innermost first, each with the instance that fills it. */
export function templatesOf(link: Attachment): { template: Template; place: InstanceLocation }[] {
  const { description, place, base } = link
  const templates = [{ template: description.href, place }]
  const { baseFilledAt } = description.dialect
  for (let next = baseFilledAt && base; next; next = next.outer) {
    templates.push({ template: next.template, place: baseFilledAt === 'link' ? place : next.place })
  }
  return templates
}

/** Whether a variable's value says that there is no target: a null URL, or the cursor of a page that is not there. */
export function meansNoTarget(description: LinkDescription, name: string, value: unknown): boolean {
  if (value !== null && value !== '') return false
  if (!isPaging(description)) return value === null && description.href.sole !== undefined
  // An empty filter beside the cursor must not end the paging.
  const cursors = description.href.variables.map((each) => each.name).filter(isCursorName)
  if (cursors.length > 0) return cursors.includes(name)
  const { requiredVariables } = description
  return value === null || requiredVariables.length === 0 || requiredVariables.includes(name)
}

/** The value as the link uses it. In a link to a page, `null` is never the text "null". */
export function usableValue(description: LinkDescription, name: string, value: unknown): unknown {
  return meansNoTarget(description, name, value) || (value === null && isPaging(description))
    ? undefined
    : value
}

/** The variables of a link by their input names. */
export function bindingsOf(link: Attachment): Map<string, Binding> {
  const bindings = new Map<string, Binding>()
  for (const { template, place } of templatesOf(link)) {
    for (const variable of template.variables) {
      const name = inputName(variable)
      if (bindings.has(name)) continue
      const value = readVariable(link.description, variable, place)
      bindings.set(name, { variable, value: usableValue(link.description, variable.name, value) })
    }
  }
  return bindings
}
