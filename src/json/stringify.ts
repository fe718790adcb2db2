import { invalidOption, messageOf } from '../errors.js'

/** `JSON.stringify`, except that a `bigint` is written as a number with all its digits. */
export function stringifyJson(value: unknown, indent?: number | string): string {
  try {
    return JSON.stringify(value, undefined, indent) ?? 'null'
  } catch {
    return stringifyWithBigints(value, indent)
  }
}

/** Writes each `bigint` as a marked string, then takes the quotes and the mark away. */
function stringifyWithBigints(value: unknown, indent: number | string | undefined): string {
  const write = (mark: string): string =>
    JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? `${mark}${item}` : item), indent)
  try {
    const unmarked = write('')
    let mark = 'bigint'
    while (unmarked.includes(mark)) mark += Math.random().toString(36).slice(2)
    return write(`${mark}:`).replace(new RegExp(`"${mark}:(-?\\d+)"`, 'g'), '$1')
  } catch (error) {
    throw invalidOption(`The value cannot be written as JSON: ${messageOf(error).split('\n')[0]}`)
  }
}
