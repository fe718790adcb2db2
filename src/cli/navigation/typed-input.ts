import { invalidOption } from '../../errors.js'
import { isContainer, isObject } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import type { LinkInput } from '../../links/link.js'
import { withUnderscores } from '../../links/link-description.js'
import { Operation } from '../../model/operation.js'
import { inputShapeOf, type Parameter, parametersOfLink } from '../../model/parameters.js'
import { type Shape, shapeOf } from '../../model/shape.js'
import { literalIn, nestFields, valueOfText } from '../../model/text-values.js'

/** The `--input` options. Each link on the way takes those that it lacks, and leaves the rest to the next. */
export class TypedInput {
  /** The values that are left, by name. */
  readonly #texts: Map<string, string[]>

  constructor(options: readonly string[]) {
    this.#texts = textsByName(options)
  }

  /** What is left, as text; undefined if nothing is. */
  get rest(): LinkInput | undefined {
    return this.#texts.size === 0
      ? undefined
      : Object.fromEntries([...this.#texts].map(([name, [text]]) => [name, text]))
  }

  /** The input that a link lacks, with the types that its schema asks for. The last link gets all that is left. */
  takeFor(link: AttachedLink, isLast: boolean): LinkInput | undefined {
    const shape = inputShapeOf(new Operation(link.description)) ?? shapeOf()
    const parameters = parametersOfLink(link)
    const fields: [string, unknown][] = []
    for (const [name, texts] of this.#texts) {
      const isNamed = ({ name: own }: Parameter): boolean => [own, withUnderscores(own)].includes(name)
      const parameter =
        parameters.find(isNamed) ?? parameters.find((each) => name.startsWith(`${each.name}[`))
      if (!isLast && (parameter === undefined || parameter.hasValue)) continue
      // A name that is repeated is for one link after another, unless this one takes a list.
      const taken = isLast || parameter?.shape?.isArray ? texts : texts.slice(0, 1)
      for (const text of taken) fields.push([name, asContainer(text, parameter?.shape) ?? text])
      if (taken.length === texts.length) this.#texts.delete(name)
      else this.#texts.set(name, texts.slice(1))
    }
    const input = valueOfText(shape, nestFields(fields, new Set(parameters.map(({ name }) => name))))
    return fields.length > 0 && isObject(input) ? input : undefined
  }
}

/** The values of `--input name=value` options. */
export function textsByName(options: readonly string[]): Map<string, string[]> {
  const texts = new Map<string, string[]>()
  for (const option of options) {
    const equals = option.indexOf('=')
    if (equals < 1) throw invalidOption('An input lacks its name or "="', 'Write it as --input name=value.')
    const name = option.slice(0, equals)
    texts.set(name, [...(texts.get(name) ?? []), option.slice(equals + 1)])
  }
  return texts
}

/** At a command line, `["a"]` is a list where one is asked for, and not a list's only item. */
function asContainer(text: string, shape: Shape | undefined): unknown {
  const literal = literalIn(text)
  return isContainer(literal) && shape?.accepts(literal) && !shape.accepts(text) ? literal : undefined
}
