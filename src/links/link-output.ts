import { bindingsOf, templatesOf } from './bindings.js'
import type { Link, LinkOutput } from './link.js'
import type { Attachment } from './link-context.js'
import { inputName, readVariable } from './link-description.js'
import { forbids, prefilled } from './link-input.js'
import { TemplateError, type Variable } from './template/expression.js'

/** The properties of a description that are used up in working out the output. */
const CONSUMED: readonly string[] = [
  'rel',
  'link',
  'href',
  'anchor',
  'anchorPointer',
  'templatePointers',
  'templateRequired',
  // A link in a body may have any member, but these are always computed, never copied.
  'targetUri',
  'hrefInputTemplates',
  'hrefPrepopulatedInput',
]

/** Hyper-Schema 2019-09, section 7. */
export function linkOutput(link: Link & Attachment): LinkOutput {
  const { contextUri, contextPointer, rel, attachmentPointer, definition, description } = link
  const { inputSchema, dialect, presets, href } = description
  const others = Object.fromEntries(Object.entries(definition).filter(([name]) => !CONSUMED.includes(name)))
  const located = { contextUri, contextPointer, rel, attachmentPointer }
  const takesInput = dialect.inputFillsGaps
    ? link.href === undefined
    : inputSchema !== undefined ||
      !link.context.hasInstance ||
      (presets !== undefined && href.variables.length > 0)
  const target = takesInput ? inputForm(link) : targetForm(link)
  // Spread twice: these come first, and no property of the description replaces them.
  return { ...located, ...others, ...located, ...target }
}

function targetForm({ href }: Link): Pick<LinkOutput, 'targetUri'> {
  return href === undefined ? {} : { targetUri: href }
}

/** Nothing, if the instance has a value that the templates cannot take. */
function inputForm(link: Attachment): Pick<LinkOutput, 'hrefInputTemplates' | 'hrefPrepopulatedInput'> {
  const { description } = link
  const { inputSchema, dialect } = description
  const schema = dialect.inputFillsGaps ? undefined : inputSchema?.usable()
  const bindings = bindingsOf(link)
  const isOpen = (variable: Variable): boolean =>
    dialect.inputFillsGaps
      ? bindings.get(inputName(variable))?.value === undefined
      : !schema || !forbids(schema, variable.name)
  try {
    let length = 0
    const hrefInputTemplates = templatesOf(link).map(({ template, place }) => {
      const values = template.variables.map((variable) => readVariable(description, variable, place))
      const text = template.expandPartly(values, isOpen, link.context)
      length += text.length
      link.context.checkUrlLength(length)
      return text
    })
    link.charge?.(length)
    return { hrefInputTemplates, hrefPrepopulatedInput: schema ? prefilled(bindings, schema) : {} }
  } catch (error) {
    if (error instanceof TemplateError) return {}
    throw error
  }
}
