import { isString } from '../../json/value.js'
import type { LinkBudget } from '../link-budget.js'
import type { BodyLink, BodyPart, LinkFormat } from './link-format.js'

/** A built-in format. It charges what it finds as it reads, so that it stops at a limit before memory runs out. */
export interface BudgetedFormat extends LinkFormat {
  read(part: BodyPart, url: string, budget?: LinkBudget): readonly BodyLink[]
}

/** The links that a format has found so far. */
export class FoundLinks {
  readonly all: BodyLink[] = []

  constructor(readonly budget: LinkBudget | undefined) {}

  add(link: BodyLink): void {
    const { rel, href, templated } = link
    // A template is parsed once, however many links have it.
    this.budget?.addLink(lengthOf(rel) + (templated ? 0 : lengthOf(href)))
    this.all.push(link)
  }

  addEach(links: Iterable<BodyLink>): void {
    for (const link of links) this.add(link)
  }
}

function lengthOf(text: unknown): number {
  return isString(text) ? text.length : 0
}
