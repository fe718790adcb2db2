import type { Shape } from './shape.js'

/** The endings that English does not make plural by adding "s" or "es". */
const PLURALS: readonly (readonly [singular: RegExp, plural: string])[] = [
  [/y$/, 'ies'],
  [/fe?$/, 'ves'],
  [/is$/, 'es'],
  [/[ei]x$/, 'ices'],
  [/person$/, 'people'],
  [/child$/, 'children'],
]

/** Makes `petId`, `pet_id` and `Pet-ID` one name. */
export const normalisedName = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '')

/** The properties that can fill a variable, best first. For `{petId}` below `/pets`: `petId` or `pet_id`, then `id`. */
export function keyPropertiesFor(variable: string, list: string, record: Shape): string[] {
  const name = normalisedName(variable)
  const members = [...new Set(record.members.flatMap(({ key, inArray }) => (inArray ? [] : (key ?? []))))]
  const isKind = (word: string): boolean =>
    word === normalisedName(record.origin?.location?.key ?? '') || namesItemOf(word, list)
  const isShort = (key: string): boolean =>
    key !== '' && name.endsWith(key) && name !== key && isKind(name.slice(0, -key.length))
  return [
    ...members.filter((key) => normalisedName(key) === name),
    ...members.filter((key) => isShort(normalisedName(key))),
  ]
}

/** Whether a normalised word names an item of the list at a path, as "category" does for `/shop-categories`. */
export function namesItemOf(word: string, list: string): boolean {
  const words = list.replace(/.*\//, '').split(/[^a-zA-Z\d]+|(?<=[a-z\d])(?=[A-Z])|(?=[A-Z][a-z])/)
  const endings = words.map((_, index) => normalisedName(words.slice(index).join('')))
  const irregular = PLURALS.map(([singular, plural]) => word.replace(singular, plural))
  return [word, `${word}s`, `${word}es`, ...irregular].some((form) => endings.includes(form))
}
