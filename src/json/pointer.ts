import { member } from './value.js'

/** The name of a property, or the index of an item. */
export type Key = string | number

export function escapeToken(key: Key): string {
  if (typeof key === 'number') return String(key)
  return /[~/]/.test(key) ? key.replaceAll('~', '~0').replaceAll('/', '~1') : key
}

export function formatPointer(keys: readonly Key[]): string {
  return keys.map((key) => `/${escapeToken(key)}`).join('')
}

/** The keys of an RFC 6901 pointer, or undefined if the text is not one. */
export function parsePointer(pointer: string): string[] | undefined {
  if (pointer === '') return []
  if (pointer[0] !== '/') return undefined
  const tokens = pointer.slice(1).split('/')
  if (!pointer.includes('~')) return tokens
  if (/~(?![01])/.test(pointer)) return undefined
  return tokens.map((token) => token.replaceAll('~1', '/').replaceAll('~0', '~'))
}

export function valueAt(root: unknown, keys: readonly Key[]): unknown {
  let value = root
  for (const key of keys) value = member(value, key)
  return value
}

/** A pointer as the fragment of a URI, without the `#`. */
export function toFragment(pointer: string): string {
  return pointer.replace(/[^\w\-.~!$&'()*+,;=:@/?]+/g, percentEncode)
}

/** Percent-decodes text; text with a stray `%` is taken as it is. */
export function percentDecode(text: string): string {
  if (!text.includes('%')) return text
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

/** Percent-encodes, as UTF-8, everything but the unreserved characters of RFC 3986. */
export function percentEncode(text: string): string {
  if (!/[^\w\-.~]/.test(text)) return text
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd')).replace(/[!'()*]/g, percentEscape)
}

/** The escape of one printable ASCII character, whether or not it needs one. */
export function percentEscape(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`
}

/** Whether a pointer leads to the place of another, or into it. */
export function isWithin(pointer: string, ancestor: string): boolean {
  return (
    pointer.startsWith(ancestor) && (pointer.length === ancestor.length || pointer[ancestor.length] === '/')
  )
}
