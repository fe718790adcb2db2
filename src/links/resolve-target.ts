import { percentEncode } from '../json/pointer.js'
import { preview } from '../json/preview.js'
import { toQueryPairs } from '../json/query.js'
import { hasScheme, pathIndex, resolveAgainst, withoutFragment } from '../json/uri.js'
import { isString, type JsonObject } from '../json/value.js'
import { fillTemplate, type Purpose } from './fill-template.js'
import { costOfBase } from './link-budget.js'
import type { Attachment, BaseInForce } from './link-context.js'
import { methodOf } from './link-description.js'
import { type AcceptedInput, acceptInput, Refusal } from './link-input.js'
import { plainTarget } from './plain-target.js'
import type { Template } from './template/template.js'

const NO_INPUT: AcceptedInput = { variables: new Map() }
const STARTS_WITH_PATH = /^(?!\/\/|[?#]|$)/

/** The absolute target of a link, or why it has none. */
export function resolveTarget(
  link: Attachment,
  input: JsonObject | undefined,
  purpose: Purpose,
): string | Refusal {
  const { description } = link
  if (description.href.url !== undefined && input === undefined) return description.href.url
  // For a write, an early draft's `schema` describes the body, not a query.
  const isBodySchema = purpose === 'write' && description.inputSchema === description.bodySchema
  const subject = isBodySchema ? { ...link, description: { ...description, inputSchema: undefined } } : link
  // OpenAPI's required parameters are all in `requiredVariables`, so without input there is nothing to validate.
  const takesNothing =
    input === undefined &&
    (subject.description.inputSchema === undefined || description.contract !== undefined)
  const accepted = takesNothing ? NO_INPUT : acceptInput(subject, input ?? {})
  if (accepted instanceof Refusal) return accepted
  const target =
    plainTarget(link, accepted.variables) ?? resolveTemplate(description.href, link, accepted, purpose)
  return withinLimits(
    link,
    accepted.query === undefined || !isString(target) ? target : withQuery(target, accepted.query),
  )
}

/** The URI that the link's `anchor` makes its context. */
export function resolveAnchor(anchor: Template, link: Attachment): string | Refusal {
  return withinLimits(link, resolveTemplate(anchor, link, NO_INPUT, 'expand'))
}

function withinLimits(link: Attachment, url: string | Refusal): string | Refusal {
  if (!isString(url)) return url
  link.context.checkUrlLength(url.length)
  link.charge?.(url.length)
  return url
}

function resolveTemplate(
  template: Template,
  link: Attachment,
  input: AcceptedInput,
  purpose: Purpose,
): string | Refusal {
  const reference = fillTemplate(template, link.place, link, input, purpose)
  if (!isString(reference)) return reference
  const { description, context } = link
  const apiRoot = context.apiRoot ?? description.apiRoot
  if (hasScheme(reference)) return absolute(reference, undefined)
  if (apiRoot !== undefined && description.definedIn !== undefined && STARTS_WITH_PATH.test(reference)) {
    return belowApiRoot(reference, apiRoot, template, context.uri)
  }
  // Without an instance there is no document for "" or "?q=1" to be about, other than the API's root.
  if (apiRoot !== undefined && !context.hasInstance && link.base === undefined) {
    return absolute(reference, resolveAgainst(apiRoot, context.uri))
  }
  const base = baseOf(link, description.dialect.baseFilledAt && link.base, input, purpose)
  if (!isString(base)) return base
  link.charge?.(costOfBase(base.length))
  return absolute(reference, base)
}

/** A path that the data supplies, as for `{+next}`, may have the root's own path in it already. */
function belowApiRoot(
  reference: string,
  apiRoot: string,
  template: Template,
  base: string,
): string | Refusal {
  const root = apiRoot.replace(/\/$/, '')
  const rootPath = root.slice(pathIndex(root))
  const isFromData = typeof template.parts[0] === 'object' && !template.variables[0]?.hasOwnDelimiter
  const hasRootPath =
    isFromData && reference.startsWith(rootPath) && /^(?:$|[/?#])/.test(reference.slice(rootPath.length))
  if (hasRootPath) return absolute(root + reference.slice(rootPath.length), base)
  return absolute(`${root}/${reference.replace(/^\//, '')}`, base)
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
  innermost: BaseInForce | undefined,
  input: AcceptedInput,
  purpose: Purpose,
): string | Refusal {
  if (innermost === undefined) return (link.base === undefined && nearestSelf(link)) || link.context.uri
  const references: string[] = []
  let length = 0
  for (let base: BaseInForce | undefined = innermost; base !== undefined; base = base.outer) {
    const place = link.description.dialect.baseFilledAt === 'link' ? link.place : base.place
    const reference = fillTemplate(base.template, place, link, input, purpose)
    if (!isString(reference)) return reference
    length += reference.length
    link.context.checkUrlLength(length)
    references.push(reference)
    if (hasScheme(reference)) break
  }
  link.charge?.(costOfBase(length))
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
      if (context.selfTargets.has(self)) nearest = context.selfTargets.get(self)
      else unresolved.push(self)
      if (nearest) break
    }
  }
  // Outermost first, so that each finds its own base ready and no depth of data overflows the stack.
  for (const self of unresolved.reverse()) {
    const target =
      methodOf(self.description) === 'GET' &&
      withinLimits(self, resolveTemplate(self.description.href, self, NO_INPUT, 'expand'))
    context.selfTargets.set(self, isString(target) ? target : undefined)
    if (isString(target)) nearest = target
  }
  return nearest
}

function withQuery(target: string, query: JsonObject): string {
  const added = toQueryPairs(query).map(([name, text]) => `${percentEncode(name)}=${percentEncode(text)}`)
  if (added.length === 0) return target
  const address = withoutFragment(target)
  return `${address}${joinerAfter(address)}${added.join('&')}${target.slice(address.length)}`
}

function joinerAfter(address: string): string {
  if (!address.includes('?')) return '?'
  return /[?&]$/.test(address) ? '' : '&'
}
