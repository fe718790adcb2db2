import { stringifyJson } from '../../json/stringify.js'
import { isArray, isContainer, isObject, member } from '../../json/value.js'
import { literalIn } from '../../model/text-values.js'

const SEARCH = /^(?:q|query|search|term|keywords?)$/

/** A parameter that is named as a property keeps the records with any of its values; a search, those with its texts. */
export function passesFilter(data: unknown, parameter: string, texts: readonly string[]): boolean {
  const name = parameter.replace(/\[\]$/, '').replace(/^filter\[(.*)\]$/, '$1')
  const value = member(data, name)
  const wanted = texts.flatMap((text) => [text, ...text.split(',')])
  const isWanted = (each: unknown): boolean =>
    wanted.some((text) => text === String(each) || (typeof each === 'number' && literalIn(text) === each))
  if (value !== undefined && !isObject(value)) return (isArray(value) ? value : [value]).some(isWanted)
  const isFound = (text: string): boolean =>
    textsIn(data).some((each) => each.toLowerCase().includes(text.toLowerCase()))
  return !SEARCH.test(name) || texts.every(isFound)
}

function textsIn(value: unknown): string[] {
  return isContainer(value) ? Object.values(value).flatMap(textsIn) : [stringifyJson(value)]
}
