import { withoutSecrets } from '../issue.js'
import { preview } from '../json/preview.js'
import { asArray, isString } from '../json/value.js'
import type { AttachedLink } from '../links/attached-link.js'
import type { LinkInput } from '../links/link.js'
import { withUnderscores } from '../links/link-description.js'
import { resolveTarget } from '../links/resolve-target.js'
import { type Parameter, parametersOfLink } from '../model/parameters.js'
import { valueOfText } from '../model/text-values.js'

/** What a link is given for one of its parameters. `given` is the name as the caller wrote it. */
interface Argument extends Pick<Parameter, 'name' | 'shape'> {
  readonly given: string
  readonly values: readonly unknown[]
}

/** The values that the caller gives a crawl, for each link that lacks one of that name. */
export class CrawlInput {
  /** The names that no link has taken or refused so far. */
  readonly unused: Set<string>
  /** By the name of a parameter, a sentence on the first value that a link has refused for it. */
  readonly misfits = new Map<string, string>()
  readonly #values: ReadonlyMap<string, unknown>

  constructor(values: LinkInput) {
    this.#values = new Map(Object.entries(values).filter(([, value]) => value !== undefined))
    this.unused = new Set(this.#values.keys())
  }

  /** The targets of a link with this input. A list gives one for each of its values, unless the link takes a list. */
  targetsOf(link: AttachedLink): string[] {
    if (this.#values.size === 0) return []
    let inputs: LinkInput[] = [{}]
    const used: Argument[] = []
    for (const { name, shape, hasValue } of parametersOfLink(link)) {
      const given = [name, withUnderscores(name)].find((each) => this.#values.has(each))
      if (given === undefined || hasValue) continue
      const all = asArray(this.#values.get(given))
      const values = (shape?.isArray ? [all] : all).map((value) =>
        shape && asArray(value).every(isString) ? valueOfText(shape, value) : value,
      )
      inputs = inputs.flatMap((input) => values.map((value) => ({ ...input, [name]: value })))
      used.push({ name, shape, given, values })
    }
    if (used.length === 0) return []
    const targets = inputs.map((input) => resolveTarget(link, input, 'identity')).filter(isString)
    if (targets.length > 0) for (const { given } of used) this.unused.delete(given)
    if (targets.length < inputs.length) for (const argument of used) this.#noteMisfit(link, argument)
    return targets
  }

  #noteMisfit({ rel, title }: AttachedLink, { name, shape, given, values }: Argument): void {
    if (shape === undefined || this.misfits.has(name)) return
    const [issue] = values.flatMap((value) => (shape.accepts(value) ? [] : shape.errorsIn(value)))
    if (issue === undefined) return
    // The name decides whether the value is a credential, which must not be quoted.
    const [shown] = withoutSecrets([{ ...issue, instanceLocation: `/${name}` }])
    const link = preview(rel ?? title ?? '')
    this.misfits.set(name, `The input ${preview(given)} does not fit the link ${link}: it ${shown?.message}.`)
    this.unused.delete(given)
  }
}
