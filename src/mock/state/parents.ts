import { valueAt } from '../../json/pointer.js'
import { member } from '../../json/value.js'
import { type LinkVariable, ownerOf, type Path, pathsOf } from '../../model/link-variable.js'
import type { Shape } from '../../model/shape.js'
import { withChanges, withText, withValidValue } from '../data/edit.js'
import { referencesTo } from '../routes/named-keys.js'
import type { StoredRecord } from './table.js'

/** A variable of a URL that is not the key of its own record, and the record that it names, if any. */
export interface Parent {
  readonly variable: LinkVariable
  /** The variables that other links have in its place. */
  readonly synonyms: readonly LinkVariable[]
  readonly text: string
  /** The path before the variable. */
  readonly listPath: string
  readonly record: StoredRecord | undefined
  readonly shape?: Shape
  /** Every key of that record, such as its id and its name. */
  readonly keys: readonly string[]
}

export function recordsOf(parents: readonly Parent[]): StoredRecord[] {
  return parents.flatMap(({ record }) => record ?? [])
}

/** The data, with the keys of its parents where it has a place for them. */
export function withParentKeys(shape: Shape, data: unknown, parents: readonly Parent[]): unknown {
  return parents.reduce((current, parent) => {
    const paths = pathsTo(parent, shape)
    if (parent.variable.link.contract !== undefined) return withReferences(shape, current, parent, paths)
    const copies = paths.flatMap((path) => {
      // A folder's `parentId` must not be copied from its parent, where it names the grandparent.
      if (parent.shape?.origin === shape.origin && path.length === 1) return []
      const { origin } = shape.at(path) ?? {}
      const name = [...(parent.shape?.properties.keys() ?? [])].find(
        (each) => parent.shape?.at([each])?.origin === origin,
      )
      const value = name === undefined ? undefined : member(parent.record?.data, name)
      return value == null ? [] : [{ path, value }]
    })
    if (copies.length === 0) return withText(shape, current, paths, parent.text) ?? current
    return copies.reduce((result, { path, value }) => withValidValue(shape, result, path, [value]), current)
  }, data)
}

/** Puts the parent's key at each path. For a path such as `owner.id`, the rest of `owner` is copied from the parent too. */
function withReferences(
  shape: Shape,
  data: unknown,
  { record, text }: Parent,
  paths: readonly Path[],
): unknown {
  return paths.reduce((result, path) => {
    const holder = path.slice(0, -1)
    if (valueAt(result, holder) == null) return result
    const isCopy = holder.length > 0 && String(member(record?.data, path.at(-1) ?? '')) === text
    const copied = isCopy ? withChanges(shape, result, record?.data, holder) : result
    return withText(shape, copied, [path], text) ?? copied
  }, data)
}

/**
 * Whether a record is listed below a parent: if it was created there, or has the parent's key. A generated record
 * that has no property for that key belongs to the parent with its own ordinal.
 */
export function isChildOf(parent: Parent, child: StoredRecord, shape: Shape): boolean {
  if (parent.record !== undefined && child.parents?.includes(parent.record)) return true
  const values = pathsTo(parent, shape).map((path) => valueAt(child.data, path))
  if (values.some((value) => value != null))
    return values.some((value) => parent.keys.includes(String(value)))
  return parent.record === undefined || (!child.parents && child.ordinal === parent.record.ordinal)
}

/** Where a record names a parent: by the URL's own variable, or else by that of one of the record's links. */
function pathsTo(
  { variable, listPath, synonyms, record, shape: parentShape, keys }: Parent,
  shape: Shape,
): Path[] {
  if (variable.link.contract !== undefined) return referencesTo(variable, listPath, shape, parentShape)
  const scalarsOf = (each: LinkVariable): Path[] =>
    shape.origin ? pathsOf(each, shape.origin).filter((path) => shape.at(path)?.isObject === false) : []
  // In `/books/{id}/reviews`, "id" names the book's property, not the review's.
  const isParentsProperty = (path: Path): boolean =>
    path.length === 1 && (path[0] === 'id' || valueAt(record?.data, path) !== undefined)
  const isSelf = ownerOf(variable.link) === shape.origin && variable.link.relKey === 'self'
  const direct = scalarsOf(variable).filter((path) => isSelf || !isParentsProperty(path))
  if (direct.length > 0) return direct

  const isOwnKey = (path: Path): boolean =>
    path.join() === 'id' ||
    (parentShape?.origin === shape.origin && keys.includes(String(valueAt(record?.data, path))))
  for (const synonym of synonyms) {
    if (!shape.conjuncts.some((each) => each === ownerOf(synonym.link))) continue
    const paths = scalarsOf(synonym).filter((path) => !isOwnKey(path))
    if (paths.length > 0) return paths
  }
  return []
}
