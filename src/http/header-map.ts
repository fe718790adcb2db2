import { invalidOption } from '../errors.js'
import { isContainer } from '../json/value.js'
import type { HeadersInput } from './options.js'

/**
 * Headers by lower-case name. Repeated ones are joined with commas, except Set-Cookie, whose values
 * hold commas and are joined with line breaks.
 */
export type HeaderMap = Readonly<Record<string, string>>

export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/

/** Checks headers. Unlike those of `Headers`, its errors never show a value, which may be a secret. */
export function toHeaderMap(input: HeadersInput | undefined): HeaderMap {
  if (input === undefined) return {}
  if (!isContainer(input)) throw invalidOption('Headers must be an object of names and values')
  const checked: [string, string][] = []
  for (const [name = '', given] of Symbol.iterator in input ? input : Object.entries(input)) {
    if (given === undefined || given === null) continue
    if (!TOKEN.test(name)) {
      const start = /^[\w-]*/.exec(name)?.[0]
      throw invalidOption(
        `The header name that starts with "${start}" has a character that HTTP does not allow`,
      )
    }
    const value = String(given).replace(/^[\t\n\r ]+|(?<![\t\n\r ])[\t\n\r ]+$/g, '')
    if (/[^\t -~\x80-\xff]/.test(value)) {
      throw invalidOption(
        `The value of the header "${name}" has a character that HTTP does not allow`,
        'Remove line breaks, and percent-encode characters beyond Latin-1.',
      )
    }
    checked.push([name.toLowerCase(), value])
  }
  return joinHeaders(checked)
}

/** Gathers headers whose names are already in lower case. */
export function joinHeaders(pairs: Iterable<readonly [string, string]>): HeaderMap {
  const joined = new Map<string, string>()
  for (const [name, value] of pairs) {
    const earlier = joined.get(name)
    joined.set(
      name,
      earlier === undefined ? value : `${earlier}${name === 'set-cookie' ? '\n' : ', '}${value}`,
    )
  }
  return Object.fromEntries(joined)
}

export function toHeaders(map: HeaderMap): Headers {
  const headers = new Headers()
  for (const [name, values] of Object.entries(map)) {
    if (TOKEN.test(name)) for (const value of values.split('\n')) headers.append(name, value)
  }
  return headers
}

export function omitHeaders(map: HeaderMap, isOmitted: (name: string) => boolean): HeaderMap {
  return Object.fromEntries(Object.entries(map).filter(([name]) => !isOmitted(name)))
}

/** The names in a header such as Vary or Connection, in lower case. */
export function parseNames(value: string | undefined): string[] {
  return value?.toLowerCase().match(/[^\s,]+/g) ?? []
}

/** Whether every transport undoes a coding of Content-Encoding, given in lower case. */
export function isKnownCoding(coding: string): boolean {
  return /^(?:identity|(?:x-)?gzip|deflate|br)$/.test(coding)
}
