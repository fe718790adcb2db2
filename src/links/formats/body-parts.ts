import { isArray, isContainer, isObject, type JsonObject } from '../../json/value.js'
import type { BodyPart } from './link-format.js'

/** The names under which APIs keep the list of a page, likeliest first. */
export const USUAL_ARRAY_NAMES: readonly string[] = [
  'items',
  'data',
  'results',
  'elements',
  'entries',
  'members',
  'member',
  'values',
  'value',
  'list',
  'records',
]

/** The elements of an array, or a single value as the only one. Null is none. */
export function oneOrMany(part: BodyPart): BodyPart[] {
  const { value } = part
  if (isArray(value)) return value.map((_, index) => part.child(index))
  return value === undefined || value === null ? [] : [part]
}

/** `oneOrMany` for a list that may be too long to have all its parts at once. */
export function* eachOf(part: BodyPart): Generator<BodyPart> {
  if (!isArray(part.value)) yield* oneOrMany(part)
  else for (const index of part.value.keys()) yield part.child(index)
}

/** Whether a value is missing, null, `{}` or `[]`, as PHP writes an empty map. */
export function isEmpty(value: unknown): boolean {
  return isContainer(value) ? Object.keys(value).length === 0 : value === undefined || value === null
}

/** The members of an object; none for any other value. */
export function membersOf(part: BodyPart): BodyPart[] {
  return isObject(part.value) ? Object.keys(part.value).map((name) => part.child(name)) : []
}

/** The member that is an object's list: an array with a usual name, or else the only array. */
export function listAmong(members: readonly BodyPart[]): BodyPart | undefined {
  const arrays = members.filter(({ value }) => isArray(value))
  const [usual] = USUAL_ARRAY_NAMES.flatMap((name) => arrays.filter(({ key }) => key === name))
  return usual ?? (arrays.length === 1 ? arrays[0] : undefined)
}

/**
 * Visits the objects at and below a part, in document order. Members with a name in `skipped` are left out,
 * and so is all that is inside an object for which `visit` gives false.
 */
export function eachObject(
  start: BodyPart,
  skipped: readonly string[],
  visit: (part: BodyPart, object: JsonObject) => unknown,
): void {
  const { value } = start
  if (isArray(value)) {
    for (let index = 0; index < value.length; index++) {
      if (isContainer(value[index])) eachObject(start.child(index), skipped, visit)
    }
  } else if (isObject(value) && visit(start, value) !== false) {
    for (const name in value) {
      if (mayHoldObjects(value[name]) && !skipped.includes(name))
        eachObject(start.child(name), skipped, visit)
    }
  }
}

function mayHoldObjects(value: unknown): boolean {
  return isArray(value) ? value.some(isContainer) : isContainer(value)
}
