import { isArray, isObject, isString } from '../../json/value.js'
import type { FormatChoice } from './choose-formats.js'
import { collectionJson } from './collection-json.js'
import { hal } from './hal.js'
import { jsonApi } from './json-api.js'
import { jsonLd } from './json-ld.js'
import type { LinkFormat, LinkFormatName } from './link-format.js'
import { linkList } from './link-list.js'
import { odata } from './odata.js'
import { siren } from './siren.js'
import { url } from './url.js'

const BUILT_IN: Readonly<Record<LinkFormatName, LinkFormat>> = {
  hal,
  'json-api': jsonApi,
  siren,
  'collection-json': collectionJson,
  'json-ld': jsonLd,
  odata,
  'link-list': linkList,
  url,
}

/** A choice of formats, with the built-in ones in place of their names. */
export function withBuiltIn({ formats, fallbacks, isAuto }: FormatChoice): FormatChoice<LinkFormat> {
  const resolve = (format: LinkFormatName | LinkFormat): LinkFormat =>
    isString(format) ? BUILT_IN[format] : format
  return { formats: formats.map(resolve), fallbacks: fallbacks.map(resolve), isAuto }
}

/** The member names by which a built-in format can be recognised. */
const MARK = /^(?:@|odata\.|_links$|_embedded$|links?$|jsonapi$)/

/**
 * False if no built-in format can find a link in a body of no special media type: no member has a name that marks a
 * format, and no text starts as a URL on `origin` or a path does. It is quicker than asking each format in turn.
 */
export function mayHoldLinks(value: unknown, origin: string): boolean {
  if (isString(value)) return value[0] === '/' || value[0] === '?' || value.startsWith(origin)
  if (isArray(value)) return value.some((each) => mayHoldLinks(each, origin))
  if (!isObject(value)) return false
  for (const name in value) if (MARK.test(name) || mayHoldLinks(value[name], origin)) return true
  return false
}
