import { LinkError } from '../../errors.js'
import { essenceOf, isJsonMediaType } from '../../http/media-type.js'
import { closest } from '../../json/closest.js'
import { listOf, preview } from '../../json/preview.js'
import { isObject, isString } from '../../json/value.js'
import { AttachedLink } from '../../links/attached-link.js'
import type { LinkInput } from '../../links/link.js'
import { relKeyOf } from '../../links/link-description.js'
import { isBodySource, withoutHidden } from '../../links/link-source.js'
import { resolveTarget } from '../../links/resolve-target.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { LinkQuery } from '../options.js'
import type { Selector } from '../resource.js'
import { whyLinkIsMissing } from './missing-link.js'

/** Something that has links: a resource, or a schema without an instance. */
export interface LinkOwner {
  /** How messages name it. */
  readonly name: string
  /** The schemas that give it links. */
  readonly linkingSchemas?: readonly SchemaNode[]
  findLinks(relKey: string | undefined, deep: boolean): readonly AttachedLink[]
  findInferred?(relKey: string | undefined, deep: boolean): readonly AttachedLink[]
}

/** What a link is wanted for: a method, `submit` for whatever write it describes, or `any`. */
export type Intent = 'GET' | 'PUT' | 'PATCH' | 'DELETE' | 'submit' | 'any'

const QUERY_KEYS = ['rel', 'title', 'method', 'mediaType', 'deep', 'inferred']

export function matchingLinks(owner: LinkOwner, selector: Selector): readonly AttachedLink[] {
  if (isString(selector)) return withoutHidden(owner.findLinks(relKeyOf(selector), false))
  if (selector instanceof AttachedLink) return [selector]
  const { rel, title, method, mediaType, deep = false, inferred } = toQuery(selector)
  const isWanted = (link: AttachedLink): boolean =>
    (title === undefined || link.title === title) &&
    (method === undefined || declares(link, method.toUpperCase())) &&
    (mediaType === undefined || offers(link, mediaType))
  const relKey = rel === undefined ? undefined : relKeyOf(rel)
  const more = (inferred && owner.findInferred?.(relKey, deep)) || []
  return withoutHidden([...owner.findLinks(relKey, deep), ...more].filter(isWanted))
}

/** The links that following a selector can take: inferred ones only where no other matches. */
export function followableLinks(owner: LinkOwner, selector: Selector): readonly AttachedLink[] {
  const stated = matchingLinks(owner, selector)
  return stated.length > 0 ? stated : matchingLinks(owner, { inferred: true, ...toQuery(selector) })
}

/** The one link that a selector means. */
export function selectLink(
  owner: LinkOwner,
  selector: Selector,
  intent: Intent,
  input?: LinkInput,
): AttachedLink {
  const matches = followableLinks(owner, selector)
  const [only] = matches
  if (only === undefined) throw notFound(owner, toQuery(selector))
  if (matches.length === 1 && only.method === intent) return only
  const suitable =
    preferences(intent)
      .map((isSuitable) => matches.filter(isSuitable))
      .find((links) => links.length > 0) ?? []
  const [first] = suitable
  if (first === undefined) throw wrongMethod(owner, matches, intent)
  return suitable.length === 1 ? first : disambiguate(owner, suitable, input)
}

function toQuery(selector: Selector): LinkQuery {
  if (isString(selector)) return { rel: selector }
  // A misspelt key would match every link.
  const isKnown = ([key, value]: [string, unknown]): boolean =>
    QUERY_KEYS.includes(key) &&
    (value === undefined || key === 'deep' || key === 'inferred' || isString(value))
  if (isObject(selector) && Object.entries(selector).every(isKnown)) return selector
  throw new LinkError('link-not-found', `A link cannot be chosen by ${preview(selector)}`, {
    advice: `Give a rel, one of links(), or an object with any of: ${QUERY_KEYS.join(', ')}.`,
  })
}

export function declares(link: AttachedLink, method: string): boolean {
  return link.method === method || (link.description.allow?.includes(method) ?? false)
}

function offers(link: AttachedLink, mediaType: string): boolean {
  const essence = essenceOf(mediaType)
  return (link.mediaType ?? 'application/json').split(',').some((each) => essenceOf(each) === essence)
}

/** False for a body's link that names another media type. OGC APIs list a web page beside each JSON link. */
export function mayLeadToJson({ source, mediaType = '*/*' }: AttachedLink): boolean {
  const essence = essenceOf(mediaType)
  return !isBodySource(source) || essence === '*/*' || isJsonMediaType(essence)
}

type Preference = (link: AttachedLink) => boolean

const allowsGet: Preference = (link) => link.method === 'GET'
const namesNoMethod: Preference = ({ description }) => description.method === undefined

/** Which links suit an intent, best first. */
function preferences(intent: Intent): Preference[] {
  if (intent === 'GET') return [allowsGet]
  if (intent === 'any') return [allowsGet, () => true]
  if (intent !== 'submit') return [(link) => declares(link, intent), allowsGet]
  const takesBody: Preference = (link) => namesNoMethod(link) && link.description.bodySchema !== undefined
  // The operations at one path share an inferred rel. To submit to `dynos` is to add one, not to delete them all.
  const isInferredWrite: Preference = (link) =>
    link.source === 'inferred' && !allowsGet(link) && link.method !== 'DELETE'
  const isWrite: Preference = (link) => !allowsGet(link) && !(namesNoMethod(link) && link.method === 'DELETE')
  const mayTakePost: Preference = (link) => namesNoMethod(link) && allowsGet(link)
  return [isInferredWrite, isWrite, takesBody, mayTakePost, namesNoMethod]
}

function disambiguate(
  owner: LinkOwner,
  links: readonly AttachedLink[],
  input: LinkInput | undefined,
): AttachedLink {
  // Of the links with one origin the first counts, or the first that may lead to JSON.
  const firsts = new Map<unknown, AttachedLink>()
  for (const link of links) {
    const origin = originOfLink(link)
    const first = firsts.get(origin)
    if (first === undefined || (!mayLeadToJson(first) && mayLeadToJson(link))) firsts.set(origin, link)
  }
  const all = [...firsts.values()].map((link) => ({ link, target: resolveTarget(link, input, 'expand') }))
  const usable = all.filter(({ target }) => isString(target))
  // Where the data gives some links a target and others none, only the former count.
  const candidates = input === undefined && usable.length > 0 && links[0]?.context.hasInstance ? usable : all
  // Of those, only the links from the first source count.
  const remaining = candidates.filter(({ link }) => link.source === candidates[0]?.link.source)
  const outcomes = remaining.map(
    ({ link, target }) => `${link.method} ${isString(target) ? target : link.description.definition.href}`,
  )
  const best = remaining.find(({ link }) => link.description.targetSchema) ?? remaining[0]
  if (best !== undefined && new Set(outcomes).size === 1) return best.link
  const choices = remaining.map(
    ({ link }, index) =>
      `  ${link.title === undefined ? '(no title)' : preview(link.title)}: ${outcomes[index]}`,
  )
  throw new LinkError('link-ambiguous', `Several links of ${owner.name} match`, {
    url: owner.name,
    advice: ['Choose one by { title } or { method }, or pass one of links():', ...choices].join('\n'),
  })
}

/** What made a link: a link description, an operation, a form, or else the header or body format as a whole. */
function originOfLink({ description, source, rel }: AttachedLink): unknown {
  if (description.definedIn === undefined) return `${source} ${description.form ? rel : ''}`
  // The links to one operation each have a copy of its description, with their own values.
  return description.presets ? description.definition : description
}

function notFound(owner: LinkOwner, query: LinkQuery): LinkError {
  const { rel, title, deep = false } = query
  const links = [...owner.findLinks(undefined, deep), ...(owner.findInferred?.(undefined, deep) ?? [])]
  const byTitle = title !== undefined && !links.some((link) => link.title === title)
  const names = [...new Set(links.flatMap((link) => (byTitle ? link.title : link.rel) ?? []))]
  const wanted = byTitle ? title : rel
  const similar = wanted === undefined || names.includes(wanted) ? undefined : closest(wanted, names)
  const [nested] = deep ? [] : followableLinks(owner, { ...query, deep: true })
  const advice = [
    similar && `Did you mean ${preview(similar)}?`,
    names.length === 0
      ? 'It has no links.'
      : `It has${byTitle ? ' the titles' : ''}: ${listOf(names, String, 50)}.`,
    nested && `Its part ${nested.attachmentPointer} has such a link: use at(), or { deep: true }.`,
    !nested && rel?.startsWith('/') && 'This is a path, and follow() takes a rel. Use client.go(path).',
  ]
  const relKey = rel === undefined || names.includes(rel) ? undefined : relKeyOf(rel)
  const why =
    nested || similar ? undefined : whyLinkIsMissing(owner.linkingSchemas ?? [], relKey, links.length > 0)
  const what = Object.keys(query).join() === 'rel' ? preview(rel) : preview(query)
  return new LinkError('link-not-found', `No link ${what} on ${owner.name}`, {
    url: owner.name,
    advice: [advice.filter(Boolean).join(' '), why].filter(Boolean).join('\n'),
  })
}

function wrongMethod(owner: LinkOwner, links: readonly AttachedLink[], intent: Intent): LinkError {
  const methods = [...new Set(links.map((link) => link.method))]
  return new LinkError(
    'link-unusable',
    `The link ${links[0]?.label} of ${owner.name} is for ${methods.join(' or ')}, not for ${intent === 'submit' ? 'a write' : intent}`,
    { url: owner.name, advice: methods.includes('GET') ? 'Use get().' : 'Use submit().' },
  )
}
