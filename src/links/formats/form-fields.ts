import { asArray, isContainer, isString, member } from '../../json/value.js'
import type { FormField } from './link-format.js'

const BOXES: readonly unknown[] = ['checkbox', 'radio']

/** Reads a list of `{ name, value, required }`, which HAL-FORMS, Siren and Collection+JSON all have. */
export function formFields(list: unknown): FormField[] {
  return asArray(list).flatMap((field) => {
    const name = member(field, 'name')
    return isString(name)
      ? { name, required: member(field, 'required') === true, value: selectionOf(field) ?? presetOf(field) }
      : []
  })
}

/** The `selectedValues` of HAL-FORMS, or the values that Siren marks `selected`. One is no list, unless more may be chosen. */
function selectionOf(field: unknown): unknown {
  const options = member(field, 'options')
  const marked = asArray(member(field, 'value')).filter((each) => member(each, 'selected') === true)
  const values = asArray(member(options, 'selectedValues') ?? marked.map((each) => member(each, 'value')))
  const most = member(options, 'maxItems')
  return values.length > (typeof most === 'number' && most > 1 ? 0 : 1) ? values : values[0]
}

/** Not a blank, a template or a list of choices; nor, as in HTML, the value of a box that is not ticked. */
function presetOf(field: unknown): unknown {
  const value = member(field, 'value')
  const isUnticked = BOXES.includes(member(field, 'type')) && !member(field, 'checked')
  const isUnusable =
    value === '' || value === null || isContainer(value) || member(field, 'templated') === true
  return isUnusable || isUnticked ? undefined : value
}
