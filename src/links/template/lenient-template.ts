import { percentEscape } from '../../json/pointer.js'
import { TemplateError } from './expression.js'
import { Template } from './template.js'

/** Parses a template from a body. Servers write names such as `order[id]` and `$top`, which RFC 6570 wants encoded. */
export function parseLeniently(text: string): Template {
  return Template.parse(
    text.replace(/\{[^{}]*\}/g, (expression) => expression.replace(/[[\]$@-]/g, percentEscape)),
  )
}

/** Whether a text that nothing marks as a template is one. */
export function isTemplate(text: string): boolean {
  try {
    return text.includes('{') && parseLeniently(text).variables.length > 0
  } catch (error) {
    if (error instanceof TemplateError) return false
    throw error
  }
}
