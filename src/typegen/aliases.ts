import { ARRAY, OBJECT } from '../validator/json-types.js'
import { besideGlobals } from './global-names.js'
import type { Names } from './names.js'
import { joinedName, narrowedName, resourceName } from './unique-names.js'

/**
 * Exports each type that was renamed, for its length or for a global's sake, under its first name too. Such an export
 * declares nothing, so it hides no global. `declared` are the names of all declarations.
 */
export function aliasesOf(names: Names, declared: ReadonlySet<string>): string {
  const specifiers = [...names.declared.values()].flatMap((name) => {
    const first = namesMadeFrom(names.longNames.get(name) ?? name)
    return namesMadeFrom(name)
      .map(besideGlobals)
      .flatMap((each, index) =>
        declared.has(each) && each !== first[index] ? [`  ${each} as ${first[index]},\n`] : [],
      )
  })
  if (specifiers.length === 0) return ''
  return `\n// Other names for the same types.\nexport type {\n${specifiers.join('')}}\n`
}

function namesMadeFrom(name: string): string[] {
  const ofData = [name, joinedName(name)]
  const narrowed = ofData.flatMap((each) => [OBJECT, ARRAY].map((kind) => narrowedName(each, kind)))
  return [...ofData, ...narrowed, resourceName(name)]
}
