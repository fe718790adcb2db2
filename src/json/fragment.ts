import { parsePointer, percentDecode } from './pointer.js'

/**
 * The paths that a URI fragment may mean, the likeliest first: a JSON Pointer, or else the
 * slash-delimited (`a/b`) and dot-delimited (`a.b`) forms of the early drafts.
 */
export function fragmentPaths(fragment: string, prefersDots = false): string[][] {
  const split = (text: string, delimiter: string): string[] => text.split(delimiter).map(percentDecode)
  const pointer = parsePointer(percentDecode(fragment))
  if (fragment[0] === '/') {
    // Draft-03 escapes a slash in a name as %2F, and a tilde not at all.
    const early = /%2f|~/i.test(fragment) ? [split(fragment.slice(1), '/')] : []
    return pointer === undefined ? early : [pointer, ...early]
  }
  if (pointer !== undefined) return [pointer]
  const paths = [split(fragment, '/'), split(fragment.replace(/^\./, ''), '.')]
  return prefersDots ? paths.reverse() : paths
}
