import { equal } from './equal.js'
import { parsePointer, valueAt } from './pointer.js'
import { preview } from './preview.js'
import { isArray, isObject, member, setMember } from './value.js'

/** An operation of a JSON Patch that cannot be applied. */
export class PatchFailure extends Error {}

/**
 * Applies one RFC 6902 operation. The packages for this either change their input or clone it through
 * JSON; schema re-use needs a result that shares the untouched parts, bigints included.
 */
export function applyOperation(document: unknown, operation: unknown): unknown {
  const path = pointerIn(operation, 'path')
  const op = member(operation, 'op')
  switch (op) {
    case 'add':
    case 'replace':
      return edit(document, path, op, valueIn(operation))
    case 'remove':
      return edit(document, path, op)
    case 'copy':
      return edit(document, path, 'add', existing(document, pointerIn(operation, 'from')))
    case 'move': {
      const from = pointerIn(operation, 'from')
      if (from.length < path.length && from.every((key, index) => key === path[index])) {
        throw new PatchFailure('a value cannot be moved into itself')
      }
      return edit(edit(document, from, 'remove'), path, 'add', existing(document, from))
    }
    case 'test':
      if (equal(valueAt(document, path), valueIn(operation))) return document
      throw new PatchFailure('the test found another value')
    default:
      throw new PatchFailure(`${preview(op)} is not an operation`)
  }
}

function edit(target: unknown, path: string[], op: 'add' | 'replace' | 'remove', value?: unknown): unknown {
  const [key, ...rest] = path
  if (key === undefined) return value
  const inner = rest.length > 0
  const current = inner || op !== 'add' ? existing(target, [key]) : undefined
  const next = inner ? edit(current, rest, op, value) : value
  const removes = !inner && op === 'remove'
  if (isArray(target)) {
    if (current !== undefined) return target.toSpliced(Number(key), 1, ...(removes ? [] : [next]))
    if (key === '-' || key === String(target.length)) return [...target, next]
    existing(target, [key])
    return target.toSpliced(Number(key), 0, next)
  }
  if (!isObject(target)) throw new PatchFailure(`there is no object or array to hold "${key}"`)
  const copy = { ...target }
  if (removes) delete copy[key]
  else setMember(copy, key, next)
  return copy
}

function existing(root: unknown, path: string[]): unknown {
  const value = valueAt(root, path)
  if (value === undefined) throw new PatchFailure(`there is no "${path.join('/')}"`)
  return value
}

function pointerIn(operation: unknown, name: string): string[] {
  const pointer = member(operation, name)
  const keys = typeof pointer === 'string' ? parsePointer(pointer) : undefined
  if (keys === undefined) throw new PatchFailure(`"${name}" must be a JSON Pointer`)
  return keys
}

function valueIn(operation: unknown): unknown {
  const value = member(operation, 'value')
  if (value === undefined) throw new PatchFailure('"value" is missing')
  return value
}
