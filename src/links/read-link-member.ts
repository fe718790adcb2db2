import { preview } from '../json/preview.js'
import { isArray, isObject, isString } from '../json/value.js'
import type { SchemaLocation } from '../validator/documents/schema-location.js'
import { InstancePointer } from './instance-pointer.js'
import { LINK_DIALECTS } from './link-dialects.js'
import { withAtSignsEncoded, withColonsAsVariables } from './template/early-syntax.js'
import { TemplateError } from './template/expression.js'
import { Template } from './template/template.js'

/** Thrown by the readers here for a member that cannot be used. Its link is then skipped with a warning. */
export class MalformedLink extends Error {
  constructor(
    readonly location: SchemaLocation,
    problem: string,
  ) {
    super(problem)
  }
}

export function readText(location: SchemaLocation): string
export function readText(location: SchemaLocation | undefined): string | undefined
export function readText(location: SchemaLocation | undefined): string | undefined {
  if (location === undefined) return undefined
  if (isString(location.value)) return location.value
  const problem =
    location.value === undefined ? 'is missing' : `must be a string, not ${preview(location.value)}`
  throw new MalformedLink(location, `"${location.key}" ${problem}`)
}

export function readTexts(location: SchemaLocation | undefined): string[] {
  if (location === undefined) return []
  return isArray(location.value) ? location.members.map((each) => readText(each)) : [readText(location)]
}

export function readTemplate(location: SchemaLocation): Template {
  const written = readText(location)
  const dialect = LINK_DIALECTS[location.dialect.name]
  const braced = dialect.inputFillsGaps ? withColonsAsVariables(written) : written
  if (braced !== written) {
    location.tolerate('colon-variable', `this is read as ${preview(braced)}`)
  }
  const rewritten = dialect.toTemplate(braced)
  const text = withAtSignsEncoded(rewritten)
  if (text !== rewritten) {
    location.tolerate('variable-name', '"@" in a variable name should be written %40')
  }
  try {
    return Template.parse(text)
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error
    throw new MalformedLink(location, `${preview(written)} is not a URI Template: ${error.message}`)
  }
}

export function readPointer(location: SchemaLocation): InstancePointer {
  const pointer = InstancePointer.parse(readText(location))
  if (pointer === undefined) {
    throw new MalformedLink(location, `${preview(location.value)} is not a JSON Pointer, or a relative one`)
  }
  return pointer
}

export function readPointers(location: SchemaLocation): Map<string, InstancePointer> {
  if (!isObject(location.value)) throw new MalformedLink(location, '"templatePointers" must be an object')
  return new Map(location.members.map((each) => [each.key, readPointer(each)]))
}
