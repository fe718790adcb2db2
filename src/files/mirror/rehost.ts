import { hasScheme, isBelow, isHttp } from '../../json/uri.js'
import { isString, member } from '../../json/value.js'
import { defaultApiRoot } from '../../links/default-api-root.js'
import type { SchemaDocument } from '../../validator/documents/schema-document.js'
import type { SchemaLocation } from '../../validator/documents/schema-location.js'
import type { Survey } from '../survey.js'

/** A scheme and host, which may hold variables; or a variable that stands for them. */
const HOST = /^(?:https?:)?\/\/(?:[^/?#{]|\{[^/?#}][^}]*\})*|^\{\+[^}]*\}(?=\{?\/)/i
const RELATIVE_PATH = /^[^/?#{.]/

/** The `href` of every link and every `base`, rewritten to lead to the mock and never to the real host. */
export function rehostLinks(
  entry: SchemaLocation,
  { schemas, patches, links }: Survey,
  baseUrl: string,
): Map<SchemaLocation, string> {
  const hrefs = [...links].map((link) => link.child('href'))
  const bases = [...schemas, ...patches]
    .filter(({ dialect }) => dialect.keywords.has('base'))
    .map((location) => location.child('base'))
  const locations = [...hrefs, ...bases].filter(({ value }) => isString(value))
  const realRoot = [defaultApiRoot(entry.document), entry.child('base').value]
    .filter(isString)
    .find(isHttp)
    ?.replace(/\/$/, '')
  const { origin, pathname } = new URL(baseUrl)
  const paths = locations.map(({ value }) => String(value)).filter((text) => /^\/(?!\/)/.test(text))
  // If the schema's paths all start with that of the mock, it is not put before them again.
  const pathRoot = pathname !== '/' && paths.every((path) => isBelow(path, pathname)) ? origin : baseUrl
  const withBase = new Set(bases.filter(({ value }) => isString(value)).map(({ document }) => document))
  const rooted = new Set([...links].filter(impliesApiRoot).map(({ document }) => document))
  const hasApiRoot = (document: SchemaDocument): boolean =>
    rooted.has(document) || defaultApiRoot(document) !== undefined
  // Whether a relative path starts at the API's root: in the entry's `base` or links, or in a document with such a root.
  const startsAtRoot = ({ document, parent }: SchemaLocation): boolean =>
    parent === entry ||
    (!withBase.has(document) && (parent?.parent?.parent === entry || hasApiRoot(document)))

  const rehost = (text: string, location: SchemaLocation): string => {
    if (isBelow(text, baseUrl) || takesRootAsInput(text, location)) return text
    if (realRoot !== undefined && isBelow(text, realRoot)) return baseUrl + text.slice(realRoot.length)
    const path = text.replace(HOST, '')
    if (path !== text) return (isBelow(path, pathname) ? origin : baseUrl) + path
    if (/^\{?\//.test(text)) return pathRoot + text
    return RELATIVE_PATH.test(text) && !hasScheme(text) && startsAtRoot(location)
      ? `${baseUrl}/${text}`
      : text
  }
  return new Map(locations.map((location) => [location, rehost(String(location.value), location)]))
}

/** Whether the link starts with a variable, as in `{+root}/books`, that only the caller fills. */
function takesRootAsInput(text: string, { parent: link }: SchemaLocation): boolean {
  const [, name = ''] = /^\{\+(\w+)\}/.exec(text) ?? []
  const declares = (schema: unknown): boolean => member(member(schema, 'properties'), name) !== undefined
  return declares(member(link?.value, 'hrefSchema')) && !declares(link?.parent?.parent?.value)
}

/** A `self` link such as "books/{id}" cannot be relative to the book's own URL, so it implies an API root. */
function impliesApiRoot({ value }: SchemaLocation): boolean {
  const href = member(value, 'href')
  return member(value, 'rel') === 'self' && isString(href) && /^[\w-]+\//.test(href)
}
