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

/** HAL-FORMS' `selectedValues`, or those that Siren marks `selected`. One comes bare, unless `maxItems` is above 1. */
function selectionOf(field: unknown): unknown {
  const options = member(field, 'options')
  const marked = asArray(member(field, 'value')).filter((each) => member(each, 'selected') === true)
  const values = asArray(member(options, 'selectedValues') ?? marked.map((each) => member(each, 'value')))
  const most = member(options, 'maxItems')
  return values.length > (typeof most === 'number' && most > 1 ? 0 : 1) ? values : values[0]
}

/** A field's `value`, unless it is blank, a template, a list of choices or, as in HTML, that of an unticked box. */
function presetOf(field: unknown): unknown {
  const value = member(field, 'value')
  const isUnticked = BOXES.includes(member(field, 'type')) && !member(field, 'checked')
  const isUnusable =
    value === '' || value === null || isContainer(value) || member(field, 'templated') === true
  return isUnusable || isUnticked ? undefined : value
}
