import { invalidOption, ParseError } from '../../errors.js'
import { parseJson } from '../../json/parse.js'
import { formatPointer, isWithin } from '../../json/pointer.js'
import { isObject, member, setMember } from '../../json/value.js'
import { resolveLimits } from '../../limits.js'
import type { AttachedLink } from '../../links/attached-link.js'
import type { LinkInput } from '../../links/link.js'
import type { Schema } from '../../validator/schema.js'
import { inputNamesOf, inputSchemaOf } from './link-inputs.js'

/** The `--input` options, which links take their input from, one after the other. */
export class TypedInput {
  /** The values that are left, by name. */
  readonly #texts = new Map<string, string[]>()

  constructor(options: readonly string[]) {
    for (const option of options) {
      const equals = option.indexOf('=')
      if (equals < 1) throw invalidOption('An input lacks its name or "="', 'Write it as --input name=value.')
      const name = option.slice(0, equals)
      this.#texts.set(name, [...(this.#texts.get(name) ?? []), option.slice(equals + 1)])
    }
  }

  /** What is left, as text; undefined if nothing is. */
  get rest(): LinkInput | undefined {
    return this.#texts.size === 0
      ? undefined
      : Object.fromEntries([...this.#texts].map(([name, [text]]) => [name, text]))
  }

  /** The input that a link lacks, with the types that its schema asks for. The last link gets all that is left. */
  takeFor(link: AttachedLink, isLast: boolean): LinkInput | undefined {
    const schema = inputSchemaOf(link)
    const names = inputNamesOf(link)
    const input = {}
    for (const [name, texts] of this.#texts) {
      const path = names.some((each) => each.name === name) ? [name] : pathOf(name)
      const isLacking = names.some(
        (each) => !each.hasValue && [each.name, each.name.replaceAll('-', '_')].includes(path[0] ?? ''),
      )
      if (!isLast && !isLacking) continue
      const [first = ''] = texts
      const lists = [texts, texts.map(asJson)]
      const value = bestFit(
        isLast && texts.length > 1 ? lists : [first, asJson(first), ...lists],
        path,
        schema,
      )
      setAt(input, path, value)
      if (isLast || texts.length === 1 || lists.some((list) => list === value)) this.#texts.delete(name)
      else this.#texts.set(name, texts.slice(1))
    }
    return Object.keys(input).length === 0 ? undefined : input
  }
}

/** `page[offset]` is the property `offset` of `page`. */
function pathOf(name: string): string[] {
  return /^[^[\]]+(?:\[[^[\]]+\])+$/.test(name) ? name.replaceAll(']', '').split('[') : [name]
}

function setAt(target: object, [key = '', ...rest]: readonly string[], value: unknown): object {
  const inner = member(target, key)
  setMember(target, key, rest.length === 0 ? value : setAt(isObject(inner) ? inner : {}, rest, value))
  return target
}

/** The first reading that the schema accepts; or else one of the right type, for the more telling error. */
function bestFit(readings: readonly unknown[], path: readonly string[], schema: Schema | undefined): unknown {
  const pointer = formatPointer(path)
  const faults = readings.map(
    (reading) =>
      schema
        ?.validate(setAt({}, path, reading))
        .errors.filter((issue) => isWithin(issue.instanceLocation, pointer)) ?? [],
  )
  const accepted = faults.findIndex((issues) => issues.length === 0)
  const rightType = faults.findIndex((issues) => issues.every(({ keyword }) => keyword !== 'type'))
  return readings[accepted >= 0 ? accepted : Math.max(rightType, 0)]
}

function asJson(text: string): unknown {
  try {
    return parseJson(text, { source: '--input', maxDepth: resolveLimits().maxDepth })
  } catch (error) {
    if (error instanceof ParseError) return text
    throw error
  }
}
