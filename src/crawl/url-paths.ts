import { withoutQuery } from '../http/url.js'
import { pathIndex } from '../json/uri.js'

export function pathOf(url: string): string {
  return withoutQuery(url.slice(pathIndex(url)))
}

/** The path with `{id}` for each segment that has a digit, but for a version such as `v2`. */
export function pathWithoutIds(url: string): string {
  return pathOf(url).replace(/(?<=\/)(?!v\d+(?:\/|$))[^/]*\d[^/]*/g, '{id}')
}
