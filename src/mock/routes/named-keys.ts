import { keyPropertiesFor, namesItemOf, normalisedName } from '../../model/key-names.js'
import { shallowPartsOf } from '../../model/layout.js'
import type { LinkVariable, Path } from '../../model/link-variable.js'
import { Operation } from '../../model/operation.js'
import { inputShapeOf } from '../../model/parameters.js'
import { type Shape, shapeOf } from '../../model/shape.js'
import { INTEGER, STRING } from '../../validator/json-types.js'

// An OpenAPI operation does not say which members its path's variables stand for, so their names decide.

const USUAL_KEYS: readonly string[] = ['id', 'sid', 'gid', 'uuid', 'slug', 'login', 'username', 'key', 'name']

/** How a record spells a name from a request: `friendly_name` for `FriendlyName`. */
export function spellingIn(names: readonly string[], name: string): string {
  const isWord = /^[\w-]+$/.test(name) && !names.includes(name)
  return (isWord && names.find((each) => normalisedName(each) === normalisedName(name))) || name
}

/** The schema of a variable's values. */
export function parameterShapeOf({ link, name }: LinkVariable): Shape {
  return inputShapeOf(new Operation(link))?.properties.get(name) ?? shapeOf()
}

/** The property that a variable below the path `list` stands for: the one that a client infers, or else a usual key. */
export function keyNameOf(variable: LinkVariable, list: string, record: Shape): string | undefined {
  const scalars = record.members.filter(({ shape, inArray }) => !inArray && shape.types & (STRING | INTEGER))
  const has = (name: string, types: number): boolean =>
    scalars.some(({ key, shape }) => key === name && shape.types & types)
  const named = keyPropertiesFor(variable.name, list, record).find((name) => has(name, STRING | INTEGER))
  if (named !== undefined) return named
  const types = /(?:id|pk)$/i.test(variable.name) ? STRING | INTEGER : parameterShapeOf(variable).types
  const ending = USUAL_KEYS.filter((name) => normalisedName(variable.name).endsWith(name))
  return [...ending, ...USUAL_KEYS].find((name) => has(name, types))
}

/** Where a record names the parent that a variable picks from `list`: `account_sid`, `owner.username` or `project.id`. */
export function referencesTo(variable: LinkVariable, list: string, record: Shape, parent?: Shape): Path[] {
  const name = normalisedName(variable.name)
  const isKind = (word: string): boolean => word !== '' && namesItemOf(word, list)
  const keyIn = (word: string): string | undefined =>
    USUAL_KEYS.find((key) => word.endsWith(key) && isKind(word.slice(0, -key.length)))
  const key = keyIn(name) ?? (USUAL_KEYS.includes(name) ? name : 'id')
  // In `/projects/{name}/tasks`, a task's `name` is its own.
  const isNameOfParent = !USUAL_KEYS.includes(name) || name === 'username'
  const places = [
    ...shallowPartsOf(record),
    ...record.members.map(({ key = '', shape }) => ({ path: [key], shape })),
  ]
  // A parent of the same kind has its own key under that name.
  const ownKey = parent?.origin === record.origin ? keyNameOf(variable, list, record) : undefined
  return places
    .filter(({ path }) => path.join() !== ownKey)
    .flatMap(({ path, shape }) => {
      const [outer = '', inner] = path.map(normalisedName)
      if (inner !== undefined) return isNameOfParent && inner === name ? [path] : []
      const isParent =
        isKind(outer) ||
        (parent !== undefined && shape.origin === parent.origin && outer !== '') ||
        (isNameOfParent && outer === name)
      if (shape.properties.size === 0)
        return !shape.isArray && (isParent || keyIn(outer) === key) ? [path] : []
      const own = isParent ? keyNameOf(variable, list, shape) : undefined
      return own === undefined ? [] : [[...path, own]]
    })
}
