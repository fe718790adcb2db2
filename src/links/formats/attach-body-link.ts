import { preview } from '../../json/preview.js'
import { resolveAgainst } from '../../json/uri.js'
import { isString } from '../../json/value.js'
import { redactUrl } from '../../redact.js'
import { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { AttachedLink } from '../attached-link.js'
import type { LinkContext } from '../link-context.js'
import { isMethod } from '../link-description.js'
import { literalDescription } from '../literal-description.js'
import { TemplateError } from '../template/expression.js'
import { parseLeniently } from '../template/lenient-template.js'
import { Template } from '../template/template.js'
import type { BodyLink } from './link-format.js'

/** The link, or what is wrong with it. */
export function attachBodyLink(source: string, link: BodyLink, context: LinkContext): AttachedLink | string {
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
  const template = templateOf(href, link, verb, context)
  if (isString(template)) return `${preview(rel)} leads to ${quoted(href)}, which is ${template}`
  const description = literalDescription(source, link, { rel, href: template, method: verb })
  return new AttachedLink(description, embedded, undefined, context, part)
}

/** The target as a template, or what the href is not. */
function templateOf(
  href: string,
  { templated, fields }: BodyLink,
  method: string | undefined,
  { uri }: LinkContext,
): Template | string {
  try {
    if (templated && href.includes('{')) return parseLeniently(href)
  } catch (error) {
    if (error instanceof TemplateError) return `not a URI Template: ${error.message}`
    throw error
  }
  const url = resolveAgainst(href, uri)
  if (url === undefined) return 'not a URL'
  const isQuery = fields !== undefined && fields.length > 0 && (method ?? 'GET') === 'GET'
  return isQuery
    ? Template.withQuery(
        url,
        fields.map(({ name }) => name),
      )
    : Template.literal(url)
}

/** Without secrets. A URL may be malformed because its password has a `/`, so all before an `@` counts as user info. */
function quoted(value: unknown): string {
  return preview(isString(value) ? redactUrl(value).replace(/^([^/@]*\/\/)?.*@/s, '$1***@') : value, 0)
}
