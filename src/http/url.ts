/** The normalised absolute form of a reference, without its fragment; undefined if it has none. */
export function resolveUrl(reference: string, base?: string): string | undefined {
  try {
    return before('#', new URL(reference, base).href)
  } catch {
    return undefined
  }
}

/** The URL in a Location or Content-Location header, whose bytes beyond ASCII are kept as they are. */
export function resolveHeaderUrl(value: string, base: string): string | undefined {
  const escaped = value.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`)
  return resolveUrl(escaped, base)
}

// The functions below take normalised URLs, which lets them do without a parser.

export function isHttpUrl(url: string): boolean {
  return url.startsWith('https://') || url.startsWith('http://')
}

/** Where the path of an http(s) URL starts. */
export function pathIndex(url: string): number {
  const index = url.indexOf('/', 'https://'.length)
  return index < 0 ? url.length : index
}

export function hasUserInfo(url: string): boolean {
  const index = url.indexOf('@')
  return index >= 0 && index < pathIndex(url)
}

export function withoutUserInfo(url: string): string {
  return hasUserInfo(url) ? url.replace(/\/\/[^/?#\\]*@/, '//') : url
}

export function originOf(url: string): string {
  const bare = withoutUserInfo(url)
  return bare.slice(0, pathIndex(bare))
}

export function withoutQuery(url: string): string {
  return before('?', url)
}

function before(separator: string, text: string): string {
  const index = text.indexOf(separator)
  return index < 0 ? text : text.slice(0, index)
}
