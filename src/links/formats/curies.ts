import { memoize } from '../../json/memoize.js'
import { asArray, isString, member } from '../../json/value.js'
import type { LinkBudget } from '../link-budget.js'
import type { BodyPart } from './link-format.js'

/** To try a curie on a rel is charged as this many characters. */
const COST_OF_TRYING = 4

/** `prefix` ends in the colon; the others are what its href has around `{rel}`. */
interface Curie {
  readonly prefix: string
  readonly before: string
  readonly after: string
}

/** The curies of one HAL body. */
export class Curies {
  readonly #read = memoize((list: unknown) => asArray(list).flatMap(readCurie))

  constructor(readonly budget: LinkBudget | undefined) {}

  /** `wp:term` as `https://api.w.org/term`, and the other way round, by the innermost curies first. */
  spellings(rel: unknown, part: BodyPart): string[] {
    const found: string[] = []
    for (let at: BodyPart | undefined = part; at !== undefined && isString(rel); at = at.parent) {
      for (const curie of this.#read(member(member(at.value, '_links'), 'curies'))) {
        const spelling = respell(rel, curie)
        this.budget?.addText(COST_OF_TRYING + (spelling?.length ?? 0))
        if (spelling === undefined) continue
        this.budget?.addMembers(1)
        found.push(spelling)
      }
    }
    return found
  }
}

function readCurie(written: unknown): Curie[] {
  const [name, href] = [member(written, 'name'), member(written, 'href')]
  if (!isString(name) || !isString(href)) return []
  const [before = '', after = ''] = href.split('{rel}', 2)
  return [{ prefix: `${name}:`, before, after }]
}

function respell(rel: string, { prefix, before, after }: Curie): string | undefined {
  if (rel.startsWith(prefix)) return before + rel.slice(prefix.length) + after
  const isExpanded = rel.startsWith(before) && rel.endsWith(after)
  return isExpanded ? prefix + rel.slice(before.length, rel.length - after.length) : undefined
}
