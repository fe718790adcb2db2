import { parsePointer, percentDecode } from './pointer.js'

/**
 * The paths that a URI fragment may mean, the standard reading first: a JSON Pointer, or else the
 * slash-delimited (`a/b`) and dot-delimited (`a.b`) forms of the early drafts.
 */
export function fragmentPaths(fragment: string): string[][] {
  const pointer = parsePointer(percentDecode(fragment))
  const split = (text: string, delimiter: string): string[] => text.split(delimiter).map(percentDecode)
  if (pointer === undefined) return [split(fragment, '/'), split(fragment.replace(/^\./, ''), '.')]
  // Draft-03 escapes a slash in a name as %2F.
  return /%2f/i.test(fragment) ? [pointer, split(fragment.slice(1), '/')] : [pointer]
}
