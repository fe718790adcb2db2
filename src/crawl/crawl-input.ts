import { asArray, isString } from '../json/value.js'
import type { AttachedLink } from '../links/attached-link.js'
import type { LinkInput } from '../links/link.js'
import { withUnderscores } from '../links/link-description.js'
import { resolveTarget } from '../links/resolve-target.js'
import { parametersOfLink } from '../model/parameters.js'
import { valueOfText } from '../model/text-values.js'

/** The values that the caller gives a crawl, for each link that lacks one of that name. */
export class CrawlInput {
  /** The names that no link has taken so far. */
  readonly unused: Set<string>
  readonly #values: ReadonlyMap<string, unknown>

  constructor(values: LinkInput) {
    this.#values = new Map(Object.entries(values).filter(([, value]) => value !== undefined))
    this.unused = new Set(this.#values.keys())
  }

  /** The targets of a link with this input. A list gives one for each of its values, unless the link takes a list. */
  targetsOf(link: AttachedLink): string[] {
    if (this.#values.size === 0) return []
    let inputs: LinkInput[] = [{}]
    const used: string[] = []
    for (const { name, shape, hasValue } of parametersOfLink(link)) {
      const given = [name, withUnderscores(name)].find((each) => this.#values.has(each))
      if (given === undefined || hasValue) continue
      const all = asArray(this.#values.get(given))
      const values = (shape?.isArray ? [all] : all).map((value) =>
        shape && asArray(value).every(isString) ? valueOfText(shape, value) : value,
      )
      inputs = inputs.flatMap((input) => values.map((value) => ({ ...input, [name]: value })))
      used.push(given)
    }
    const targets =
      used.length === 0 ? [] : inputs.map((input) => resolveTarget(link, input, 'identity')).filter(isString)
    if (targets.length > 0) for (const name of used) this.unused.delete(name)
    return targets
  }
}
