import { preview } from '../../json/preview.js'
import { resolveAgainst } from '../../json/uri.js'
import { isString } from '../../json/value.js'
import { redactUrl } from '../../redact.js'
import { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { AttachedLink } from '../attached-link.js'
import { costOfBase, type LinkBudget } from '../link-budget.js'
import type { LinkContext } from '../link-context.js'
import { isMethod } from '../link-description.js'
import { literalDescription } from '../literal-description.js'
import { TemplateError } from '../template/expression.js'
import { parseLeniently } from '../template/lenient-template.js'
import { Template } from '../template/template.js'
import type { BodyLink } from './link-format.js'

/** What the links of one body share while it is read. */
export interface BodyReading {
  readonly context: LinkContext
  readonly budget: LinkBudget
  /** By their text, since a body may give one long template many rels. */
  readonly templates: Map<string, Template>
}

/** The link, or what is wrong with it. */
export function attachBodyLink(source: string, link: BodyLink, reading: BodyReading): AttachedLink | string {
  const { part, embedded = part, rel, href } = link
  const method = link.method ?? undefined
  if (!(part instanceof InstanceLocation && embedded instanceof InstanceLocation))
    return 'it names no part of the body'
  if (!isString(rel) || rel === '') return `its rel must be a name, not ${quoted(rel)}`
  if (!isString(href)) return `${preview(rel)} must have a URL, not ${quoted(href)}`
  if (method !== undefined && !(isString(method) && isMethod(method))) {
    return `${preview(rel)} has ${preview(method)}, which is not a method`
  }
  const verb = method?.toUpperCase()
  const template = templateOf(href, link, verb, reading)
  if (isString(template)) return `${preview(rel)} leads to ${quoted(href)}, which is ${template}`
  const description = literalDescription(source, link, { rel, href: template, method: verb })
  return new AttachedLink(description, embedded, undefined, reading.context, reading.budget, part)
}

/** The target as a template, or what the href is not. */
function templateOf(
  href: string,
  { templated, fields }: BodyLink,
  method: string | undefined,
  { context, budget, templates }: BodyReading,
): Template | string {
  try {
    if (templated && href.includes('{')) {
      const template = templates.get(href) ?? parseLeniently(href)
      templates.set(href, template)
      return template
    }
  } catch (error) {
    if (error instanceof TemplateError) return `not a URI Template: ${error.message}`
    throw error
  }
  budget.addText(costOfBase(context.uri.length))
  const url = resolveAgainst(href, context.uri)
  if (url === undefined) return 'not a URL'
  const isQuery = fields !== undefined && fields.length > 0 && (method ?? 'GET') === 'GET'
  if (!isQuery) return Template.literal(url)
  budget.addText(url.length)
  const names = fields.map(({ name }) => name)
  return Template.withQuery(url, names)
}

/** Without secrets. A URL may be malformed because its password has a `/`, so all before an `@` counts as user info. */
function quoted(value: unknown): string {
  return preview(isString(value) ? redactUrl(value).replace(/^([^/@]*\/\/)?.*@/s, '$1***@') : value, 0)
}
