import { valueAt } from '../../json/pointer.js'
import { member } from '../../json/value.js'
import { type LinkVariable, ownerOf, type Path, pathsOf } from '../../model/link-variable.js'
import type { Shape } from '../../model/shape.js'
import { withFitting, withText } from '../data/edit.js'
import type { StoredRecord } from './table.js'

/** A variable of a URL that is not the key of its own record, and the record that it names, if any. */
export interface Parent {
  readonly slot: LinkVariable
  /** The variables that other links have in its place. */
  readonly synonyms: readonly LinkVariable[]
  readonly text: string
  readonly entity: StoredRecord | undefined
  readonly record?: Shape
  /** Every text that names it. */
  readonly keys: readonly string[]
}

/** The data, with the keys of its parents where it has a place for them. */
export function withParentKeys(shape: Shape, data: unknown, parents: readonly Parent[]): unknown {
  return parents.reduce((pinned, parent) => {
    const paths = pathsTo(parent, shape)
    const copies = paths.flatMap((path) => {
      // A parent of the same kind has that property too, but for a parent of its own.
      if (parent.record?.origin === shape.origin && path.length === 1) return []
      const { origin } = shape.at(path) ?? {}
      const name = [...(parent.record?.properties.keys() ?? [])].find(
        (each) => parent.record?.at([each])?.origin === origin,
      )
      const value = name === undefined ? undefined : member(parent.entity?.data, name)
      return value == null ? [] : [{ path, value }]
    })
    if (copies.length === 0) return withText(shape, pinned, paths, parent.text) ?? pinned
    return copies.reduce(
      (result, { path, value }) => withFitting(shape, result, path, [value]) ?? result,
      pinned,
    )
  }, data)
}

/** By where it was created, or else by its data, or else as the generated record of the same ordinal. */
export function isChildOf(parent: Parent, child: StoredRecord, record: Shape): boolean {
  if (parent.entity !== undefined && child.parents?.includes(parent.entity)) return true
  const values = pathsTo(parent, record).map((path) => valueAt(child.data, path))
  if (values.some((value) => value != null))
    return values.some((value) => parent.keys.includes(String(value)))
  return parent.entity === undefined || (!child.parents && child.ordinal === parent.entity.ordinal)
}

/** Where a record names a parent: by the URL's own variable, or else by that of one of the record's links. */
function pathsTo({ slot, synonyms, entity, record, keys }: Parent, shape: Shape): Path[] {
  const scalarsOf = (each: LinkVariable): Path[] =>
    shape.origin ? pathsOf(each, shape.origin).filter((path) => shape.at(path)?.isObject === false) : []
  // In `/books/{id}/reviews`, "id" is the book's word for itself.
  const isParentsWord = (path: Path): boolean =>
    path.length === 1 && (path[0] === 'id' || valueAt(entity?.data, path) !== undefined)
  const isSelf = ownerOf(slot.link) === shape.origin && slot.link.relKey === 'self'
  const direct = scalarsOf(slot).filter((path) => isSelf || !isParentsWord(path))
  if (direct.length > 0) return direct

  const isOwnKey = (path: Path): boolean =>
    path.join() === 'id' ||
    (record?.origin === shape.origin && keys.includes(String(valueAt(entity?.data, path))))
  for (const synonym of synonyms) {
    if (!shape.conjuncts.some((each) => each === ownerOf(synonym.link))) continue
    const paths = scalarsOf(synonym).filter((path) => !isOwnKey(path))
    if (paths.length > 0) return paths
  }
  return []
}
