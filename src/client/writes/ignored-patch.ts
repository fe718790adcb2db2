import { equal } from '../../json/equal.js'
import { parsePointer, valueAt } from '../../json/pointer.js'
import { isArray, isContainer, isObject, isString, member } from '../../json/value.js'

/** What a patch asks for at one place. Null asks for nothing there. */
interface Change {
  readonly path: readonly string[]
  readonly value: unknown
}

/**
 * Whether the answer to a PATCH is the resource with none of the patch in it. Express reads no body of a type that
 * it does not know, and its handlers then answer 200. `before` is the resource as it was read, if it was.
 */
export function looksIgnored(patch: unknown, answer: unknown, before: unknown): boolean {
  if (!isObject(answer)) return false
  // A patch often repeats what it does not change, above all which resource it is for.
  const changes = (isArray(patch) ? patch.flatMap(changeOf) : changesIn(patch, [])).filter((change) =>
    before === undefined ? !/^(?:data\/)?(?:id|type)$/.test(change.path.join('/')) : !shows(before, change),
  )
  // A value in another shape, as WordPress gives `title: { raw }` for `title`, may well be the new one.
  const mayShow = (change: Change): boolean => {
    const found = valueAt(answer, change.path)
    return (
      shows(answer, change) || (isContainer(found) && !isContainer(change.value) && change.value !== null)
    )
  }
  if (changes.length === 0 || changes.some(mayShow)) return false
  const isResource = equal(answer, before) || member(answer, 'id') !== undefined
  return isResource || changes.some(({ path }) => valueAt(answer, path) !== undefined)
}

function shows(data: unknown, { path, value }: Change): boolean {
  return equal(valueAt(data, path) ?? null, value)
}

function changesIn(patch: unknown, path: readonly string[]): Change[] {
  if (patch instanceof Date || patch instanceof URL) return [{ path, value: patch.toJSON() }]
  if (isObject(patch))
    return Object.entries(patch).flatMap(([name, each]) => changesIn(each, [...path, name]))
  return patch === undefined || path.length === 0 ? [] : [{ path, value: patch }]
}

/** Nothing for an operation of a JSON Patch whose effect cannot be read off one place, such as a move. */
function changeOf(operation: unknown): Change[] {
  const [op, pointer] = [member(operation, 'op'), member(operation, 'path')]
  const path = isString(pointer) ? parsePointer(pointer) : undefined
  const isPlain = path !== undefined && (op === 'replace' || !/^(?:-|\d+)$/.test(path.at(-1) ?? ''))
  return isPlain && (op === 'add' || op === 'replace' || op === 'remove')
    ? [{ path, value: member(operation, 'value') ?? null }]
    : []
}
