import { stringifyJson } from '../../json/stringify.js'
import { isArray, isContainer, isObject, member } from '../../json/value.js'

const SEARCH = /^(?:q|query|search|term|keywords?)$/

/** A parameter that is named as a property keeps the records with that value; a search, those with that text. */
export function passesFilter(data: unknown, parameter: string, text: string): boolean {
  const name = parameter.replace(/^filter\[(.*)\]$/, '$1')
  const value = member(data, name)
  if (value !== undefined && !isObject(value))
    return (isArray(value) ? value : [value]).some((each) =>
      [text, ...text.split(',')].includes(String(each)),
    )
  return !SEARCH.test(name) || textsIn(data).some((each) => each.toLowerCase().includes(text.toLowerCase()))
}

function textsIn(value: unknown): string[] {
  return isContainer(value) ? Object.values(value).flatMap(textsIn) : [stringifyJson(value)]
}
