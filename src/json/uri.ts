/** Resolves a URI reference; undefined if it is not one, or is relative with nothing to be relative to. */
export function resolveUri(reference: string, base?: string): string | undefined {
  try {
    return new URL(reference, base).href
  } catch {
    return undefined
  }
}

/** A path that a URL parser would leave as it is: from the root or some folders up, with a simple fragment. */
const PLAIN_PATH = /^(?:\/|(?:\.\.\/)*)[\w~-][\w.~-]*(?:\/[\w~-][\w.~-]*)*\/?(?:#[\w.~$/-]*)?$/

/** `resolveUri` for a base that is normalised, which lets the most common references do without a parser. */
export function resolveAgainst(reference: string, base: string | undefined): string | undefined {
  if (base === undefined || !isHttp(base)) return resolveUri(reference, base)
  const pathStart = pathIndex(base)
  if (!PLAIN_PATH.test(reference)) {
    const isOnSameHost = reference[pathStart] === '/' && reference.startsWith(base.slice(0, pathStart))
    return isOnSameHost && PLAIN_PATH.test(reference.slice(pathStart))
      ? reference
      : resolveUri(reference, base)
  }
  if (reference[0] === '/') return base.slice(0, pathStart) + reference
  if (base.includes('?') || base.includes('#')) return resolveUri(reference, base)
  let folderEnd = base.lastIndexOf('/')
  let skipped = 0
  for (; reference.startsWith('../', skipped); skipped += '../'.length) {
    folderEnd = Math.max(pathStart, base.lastIndexOf('/', folderEnd - 1))
  }
  return base.slice(0, folderEnd + 1) + reference.slice(skipped)
}

/** Where the path of a normalised http(s) URL starts. */
export function pathIndex(url: string): number {
  const index = url.indexOf('/', 'https://'.length)
  return index < 0 ? url.length : index
}

export function withoutQueryOrFragment(uri: string): string {
  return uri.replace(/[?#].*/s, '')
}

export function withoutFragment(uri: string): string {
  const hash = uri.indexOf('#')
  return hash < 0 ? uri : uri.slice(0, hash)
}

/** The fragment without its `#`; empty if there is none. */
export function fragmentOf(uri: string): string {
  const hash = uri.indexOf('#')
  return hash < 0 ? '' : uri.slice(hash + 1)
}

export function isHttp(uri: string): boolean {
  return /^https?:\/\//i.test(uri)
}

export function hasScheme(reference: string): boolean {
  return /^[a-z][a-z\d+.-]*:/i.test(reference)
}

/** Scheme, host and port of a normalised URI; undefined for one without authority, such as a URN. */
export function originOf(uri: string): string | undefined {
  const start = uri.indexOf('://')
  if (start < 0 || start !== uri.indexOf(':')) return undefined
  const path = uri.indexOf('/', start + 3)
  const origin = path < 0 ? uri : uri.slice(0, path)
  const at = origin.indexOf('@')
  return at < 0 ? origin : origin.slice(0, start + 3) + origin.slice(at + 1)
}

export function sameOrigin(first: string, second: string): boolean {
  const origin = originOf(first)
  return origin !== undefined && origin === originOf(second)
}

/** Whether a URL, path or template is `root` or lies below it. */
export function isBelow(text: string, root: string): boolean {
  return text.startsWith(root) && '/?#{'.includes(text.charAt(root.length))
}
