import { pathIndex, resolveUri, withoutFragment } from '../json/uri.js'

/** A reference as the URL of a request, which has no fragment. */
export function resolveUrl(reference: string, base?: string): string | undefined {
  const uri = resolveUri(reference, base)
  return uri && withoutFragment(uri)
}

/** The same for a reference in a header, such as Location. */
export function resolveHeaderUrl(value: string, base: string): string | undefined {
  return resolveUrl(escapeHeaderBytes(value), base)
}

/** A header is read as Latin-1, so a URL parser would encode its bytes beyond ASCII twice. */
export function escapeHeaderBytes(value: string): string {
  if (!/[\x80-\xff]/.test(value)) return value
  return value.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`)
}

// The functions below take normalised URLs, which lets them do without a parser.

export function hasUserInfo(url: string): boolean {
  const index = url.indexOf('@')
  return index >= 0 && index < pathIndex(url)
}

export function withoutUserInfo(url: string): string {
  return hasUserInfo(url) ? url.replace(/\/\/[^/?#\\]*@/, '//') : url
}

export function withoutQuery(url: string): string {
  const index = url.indexOf('?')
  return index < 0 ? url : url.slice(0, index)
}
