import { percentEncode } from '../json/pointer.js'
import { listOf, preview } from '../json/preview.js'
import { toQueryPairs } from '../json/query.js'
import { hasScheme, isHttp, resolveAgainst, withoutFragment } from '../json/uri.js'
import { isContainer, isString, type JsonObject } from '../json/value.js'
import type { Place } from '../validator/evaluate/place.js'
import type { Attachment, Base } from './link-context.js'
import { inputName, methodOf, readVariable } from './link-description.js'
import { type Accepted, acceptInput, nullIsMissing, Refusal } from './link-input.js'
import { plainTarget } from './plain-target.js'
import { scalarText, TemplateError, type Variable } from './template/expression.js'
import type { Template } from './template/template.js'

/** What a target is wanted for, which decides how many of its variables may be missing. */
export type Purpose = 'expand' | 'href' | 'write' | 'identity'

const NO_INPUT: Accepted = { variables: new Map() }
/** For the callers who want a target or nothing, and are spared the wording of why. */
const INCOMPLETE = new Refusal('link-input', 'needs input')
const DOT_SEGMENTS = /(?<=^|\/)(?:\.|%2e){1,2}(?=\/|$)/gi

/** The absolute target of a link, or why it has none. */
export function resolveTarget(
  link: Attachment,
  input: JsonObject | undefined,
  purpose: Purpose,
): string | Refusal {
  const { description } = link
  // For a write, an early draft's `schema` describes the body, not a query.
  const isBodySchema = purpose === 'write' && description.inputSchema === description.bodySchema
  const subject = isBodySchema ? { ...link, description: { ...description, inputSchema: undefined } } : link
  const takesNothing = input === undefined && subject.description.inputSchema === undefined
  const accepted = takesNothing ? NO_INPUT : acceptInput(subject, input ?? {})
  if (accepted instanceof Refusal) return accepted
  const target =
    plainTarget(link, accepted.variables) ?? resolveTemplate(description.href, link, accepted, purpose)
  return accepted.query === undefined || !isString(target) ? target : withQuery(target, accepted.query)
}

/** The URI that the link's `anchor` makes its context. */
export function resolveAnchor(anchor: Template, link: Attachment): string | Refusal {
  return resolveTemplate(anchor, link, NO_INPUT, 'expand')
}

function resolveTemplate(
  template: Template,
  link: Attachment,
  input: Accepted,
  purpose: Purpose,
): string | Refusal {
  const reference = fill(template, link.place, link, input, purpose)
  if (!isString(reference)) return reference
  const { description, context } = link
  const apiRoot = context.apiRoot ?? description.apiRoot
  if (
    apiRoot !== undefined &&
    description.source !== undefined &&
    /^(?!\/\/|[?#]|$)/.test(reference) &&
    !hasScheme(reference)
  ) {
    return absolute(`${apiRoot.replace(/\/$/, '')}/${reference.replace(/^\//, '')}`, context.uri)
  }
  if (hasScheme(reference)) return absolute(reference, undefined)
  const base = baseOf(link, description.dialect.baseFilledAt && link.base, input, purpose)
  return isString(base) ? absolute(reference, base) : base
}

function absolute(reference: string, base: string | undefined): string | Refusal {
  return (
    resolveAgainst(reference, base) ??
    new Refusal(
      'link-unusable',
      `leads to ${preview(reference)}, which is not a URL`,
      base && !hasScheme(base) ? 'Give `apiRoot` or `baseUrl`.' : undefined,
    )
  )
}

function baseOf(
  link: Attachment,
  innermost: Base | undefined,
  input: Accepted,
  purpose: Purpose,
): string | Refusal {
  if (innermost === undefined) return (link.base === undefined && nearestSelf(link)) || link.context.uri
  const references: string[] = []
  for (let base: Base | undefined = innermost; base !== undefined; base = base.outer) {
    const place = link.description.dialect.baseFilledAt === 'link' ? link.place : base.place
    const reference = fill(base.template, place, link, input, purpose)
    if (!isString(reference)) return reference
    references.push(reference)
    if (hasScheme(reference)) break
  }
  return references.reduceRight<string | Refusal>(
    (outer, reference) => (isString(outer) ? absolute(reference, outer) : outer),
    link.context.uri,
  )
}

/** In draft-04, the target of the instance's own `self` link, or its nearest parent's, is the base. */
function nearestSelf({ description, place, context }: Attachment): string | undefined {
  if (description.dialect.relativeTo !== 'self') return undefined
  context.selfTargets ??= new Map()
  const unresolved: Attachment[] = []
  let nearest: string | undefined
  for (let at = description.relKey === 'self' ? place.parent : place; at && !nearest; at = at.parent) {
    for (const self of context.selvesAt(at)) {
      if (context.selfTargets.has(self)) nearest ??= context.selfTargets.get(self)
      else unresolved.push(self)
    }
  }
  // Outermost first, so that each finds its own base ready and no depth of data overflows the stack.
  for (const self of unresolved.reverse()) {
    const target =
      methodOf(self.description) === 'GET' && resolveTemplate(self.description.href, self, NO_INPUT, 'expand')
    context.selfTargets.set(self, isString(target) ? target : undefined)
    if (isString(target)) nearest = target
  }
  return nearest
}

/** Expands one template to a URI reference. */
function fill(
  template: Template,
  place: Place,
  link: Attachment,
  input: Accepted,
  purpose: Purpose,
): string | Refusal {
  const { description } = link
  const values: unknown[] = []
  let missing: Variable[] | undefined
  for (const variable of template.variables) {
    const given = input.variables.size === 0 ? undefined : input.variables.get(inputName(variable))
    const value = given === undefined ? readVariable(description, variable, place) : given
    if (value === null && nullIsMissing(description)) {
      return new Refusal('link-unusable', `has no target, because ${preview(inputName(variable))} is null`)
    }
    if (lacks(value, variable, link, purpose)) missing = [...(missing ?? []), variable]
    values.push(value)
  }
  if (missing !== undefined) {
    if (purpose === 'href' || purpose === 'identity') return INCOMPLETE
    const names = listOf([...new Set(missing.map(inputName))], preview, 10)
    return new Refusal('link-input', `needs a value for ${names}`)
  }
  if (purpose === 'identity' && values.length > 0 && values.every((value) => value === undefined)) {
    return new Refusal('link-unusable', 'has a value for none of its variables')
  }
  const [first] = values
  if (
    template.sole?.operator.symbol === '' &&
    first !== undefined &&
    !isContainer(first) &&
    template.variables[0]?.prefix === undefined
  ) {
    const text = scalarText(first)
    if (description.dialect.soleVariableIsReference || isHttp(text)) return text
  }
  try {
    const reference = template.expand(values)
    if (template.sole?.operator.reserved || !leavesItsSegment(reference, template, values)) return reference
    return new Refusal(
      'link-unusable',
      `has a value that would change the path it is in: ${preview(reference)}`,
    )
  } catch (error) {
    if (error instanceof TemplateError)
      return new Refusal('link-input', `cannot be expanded: ${error.message}`)
    throw error
  }
}

function lacks(
  value: unknown,
  variable: Variable,
  { description, context }: Attachment,
  purpose: Purpose,
): boolean {
  // "/books/{id}" without an id is the whole collection.
  if ((purpose === 'write' || purpose === 'identity') && variable.inPath && isBlank(value)) return true
  if (value !== undefined) return false
  if (description.requiredVariables.includes(variable.name)) return true
  if (description.dialect.missingIsEmpty && context.hasInstance) return false
  return !variable.optional || (purpose === 'href' && !description.dialect.missingIsEmpty)
}

function isBlank(value: unknown): boolean {
  return (isContainer(value) ? Object.values(value) : [value]).every(
    (each) => each === undefined || each === '',
  )
}

/** Whether the values make a `.` or `..` segment, or turn the start of the path into a host. */
function leavesItsSegment(reference: string, template: Template, values: readonly unknown[]): boolean {
  if (template.staysInPlace(values)) return false
  const count = (text: string): number => text.replace(/[?#].*/s, '').match(DOT_SEGMENTS)?.length ?? 0
  if (count(reference) === 0 && !reference.startsWith('//')) return false
  const harmless = template.expand(values.map(() => 'x'))
  return count(reference) > count(harmless) || (reference.startsWith('//') && /^\/[^/]/.test(harmless))
}

function withQuery(target: string, query: JsonObject): string {
  const added = toQueryPairs(query).map(([name, text]) => `${percentEncode(name)}=${percentEncode(text)}`)
  if (added.length === 0) return target
  const address = withoutFragment(target)
  const joiner = !address.includes('?') ? '?' : /[?&]$/.test(address) ? '' : '&'
  return `${address}${joiner}${added.join('&')}${target.slice(address.length)}`
}
