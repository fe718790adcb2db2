import { escapeToken, toFragment } from '../../json/pointer.js'
import { isArray, isContainer, setMember } from '../../json/value.js'

/**
 * A graph, which may have cycles, as JSON can hold it: each object is written where it is nearest to the root,
 * and as `{ "$ref": "#/that/place" }` everywhere else.
 */
export function graphAsTree(root: unknown): unknown {
  const copies = new Map<object, { readonly pointer: string; readonly copy: object }>()
  const copyOf = (value: unknown, pointer: string): unknown => {
    if (!isContainer(value)) return value
    const first = copies.get(value)
    if (first !== undefined) return { $ref: `#${toFragment(first.pointer)}` }
    const copy = isArray(value) ? [] : {}
    copies.set(value, { pointer, copy })
    return copy
  }
  const tree = copyOf(root, '')
  for (const [value, { pointer, copy }] of copies) {
    for (const [key, child] of Object.entries(value))
      setMember(copy, key, copyOf(child, `${pointer}/${escapeToken(key)}`))
  }
  return tree
}
