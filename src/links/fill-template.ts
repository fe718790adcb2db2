import { listOf, preview } from '../json/preview.js'
import { isHttp, withoutQueryOrFragment } from '../json/uri.js'
import { isContainer } from '../json/value.js'
import type { InstanceLocation } from '../validator/evaluate/instance-location.js'
import { meansNoTarget, usableValue } from './bindings.js'
import type { Attachment } from './link-context.js'
import { inputName, type LinkDescription, valueOfVariable } from './link-description.js'
import { type AcceptedInput, Refusal } from './link-input.js'
import { scalarText, TemplateError, type Variable } from './template/expression.js'
import type { Template } from './template/template.js'

/**
 * What a target is wanted for, which decides which of its variables may be missing: `expand` and `href` are those
 * of Link, a `write` is sent to it, and an `identity` is the URL by which a graph knows an object.
 */
export type Purpose = 'expand' | 'href' | 'write' | 'identity'

/** For `href` and `identity`, whose callers never show a reason, so that none has to be worded. */
const INCOMPLETE = new Refusal('link-input', 'needs input')
const DOT_SEGMENTS = /(?<=^|\/)(?:\.|%2e){1,2}(?=\/|$)/gi

/** Expands one template to a URI reference. */
export function fillTemplate(
  template: Template,
  place: InstanceLocation,
  link: Attachment,
  input: AcceptedInput,
  purpose: Purpose,
): string | Refusal {
  const { description } = link
  const values: unknown[] = []
  let missing: Variable[] | undefined
  for (const variable of template.variables) {
    const given = valueOfVariable(description, variable, place, input.variables)
    // The caller may ask for a page with an empty cursor, which many APIs take for the first.
    const isAskedFor = given === '' && input.variables.has(inputName(variable))
    if (!isAskedFor && meansNoTarget(description, variable.name, given)) {
      const what = given === null ? 'null' : 'empty'
      return new Refusal('link-unusable', `has no target, because ${preview(inputName(variable))} is ${what}`)
    }
    const value = isAskedFor ? given : usableValue(description, variable.name, given)
    if (lacks(value, variable, link, purpose)) {
      missing ??= []
      missing.push(variable)
    }
    values.push(value)
  }
  if (missing !== undefined) {
    if (purpose === 'href' || purpose === 'identity') return INCOMPLETE
    const names = listOf([...new Set(missing.map(inputName))], preview, 10)
    return new Refusal('link-input', `needs a value for ${names}`)
  }
  const isUnfilled = values.length > 0 && values.every((value) => value === undefined)
  if (purpose === 'identity' && isUnfilled && description.presets === undefined) {
    return new Refusal('link-unusable', 'has a value for none of its variables')
  }
  const [first] = values
  const isOneScalar = isPlainVariable(template) && first !== undefined && !isContainer(first)
  if (isOneScalar) {
    const text = scalarText(first)
    link.context.checkUrlLength(text.length)
    if (description.dialect.soleVariableIsReference || isHttp(text)) return text
  }
  try {
    const reference = template.expand(values, link.context)
    if (template.sole?.operator.reserved || !leavesItsSegment(reference, template, values)) return reference
    return new Refusal(
      'link-unusable',
      `has a value that would change the path it is in: ${preview(reference)}`,
    )
  } catch (error) {
    if (error instanceof TemplateError) {
      return new Refusal('link-input', `cannot be expanded: ${error.message}`)
    }
    throw error
  }
}

/** Whether the template is `{name}` and nothing else. */
function isPlainVariable({ sole, variables }: Template): boolean {
  return sole?.operator.symbol === '' && variables[0]?.prefix === undefined
}

function lacks(
  value: unknown,
  variable: Variable,
  { description, context }: Attachment,
  purpose: Purpose,
): boolean {
  // With an empty id, "/books/{id}" would write to, or stand for, the whole collection.
  if ((purpose === 'write' || purpose === 'identity') && variable.inPath && isBlank(value)) return true
  if (value !== undefined) return false
  // An early draft's `href` is withheld even for a parameter that `expand` can do without.
  return (
    needsValue(description, variable, context.hasInstance) ||
    (purpose === 'href' && !description.dialect.missingIsEmpty)
  )
}

/** Whether a link has no target while a variable has no value. */
export function needsValue(description: LinkDescription, variable: Variable, hasInstance: boolean): boolean {
  if (description.requiredVariables.includes(variable.name)) return true
  // GitHub's `following{/other_user}` is the list when there is no user.
  if (description.presets !== undefined) return !variable.hasOwnDelimiter
  return !variable.isQueryParameter && !(description.dialect.missingIsEmpty && hasInstance)
}

export function isBlank(value: unknown): boolean {
  return (isContainer(value) ? Object.values(value) : [value]).every(
    (each) => each === undefined || each === '',
  )
}

/** Whether the values make a `.` or `..` segment, or turn the start of the path into a host. */
function leavesItsSegment(reference: string, template: Template, values: readonly unknown[]): boolean {
  if (template.staysInPlace(values)) return false
  const count = (text: string): number => withoutQueryOrFragment(text).match(DOT_SEGMENTS)?.length ?? 0
  if (count(reference) === 0 && !reference.startsWith('//')) return false
  const harmless = template.expand(values.map(() => 'x'))
  return count(reference) > count(harmless) || (reference.startsWith('//') && /^\/[^/]/.test(harmless))
}
