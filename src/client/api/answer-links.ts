import type { Issue } from '../../errors.js'
import { formatPointer } from '../../json/pointer.js'
import { isArray } from '../../json/value.js'
import type { AnswerLink, Exchange } from '../../links/answers.js'
import { AttachedLink } from '../../links/attached-link.js'
import { checkLinkCount, LinkBudget } from '../../links/link-budget.js'
import { LinkContext } from '../../links/link-context.js'
import type { LinkDescription } from '../../links/link-description.js'
import { hasRel, type LinkSource } from '../../links/link-source.js'
import type { SchemaNode } from '../../validator/compile/schema-node.js'
import type { InstanceLocation } from '../../validator/evaluate/instance-location.js'

const NONE: readonly never[] = []

type LinkOfAnswer = AnswerLink<LinkDescription>

/** What an API says of the links of one response. */
export interface LinkedAnswer {
  readonly exchange: Exchange
  readonly statedLinks: readonly LinkOfAnswer[]
  /** `node` is the schema of the body. */
  inferredLinks(node: SchemaNode | undefined): readonly LinkOfAnswer[]
  rootOf(link: LinkOfAnswer): string | undefined
}

/** The links that an API gives one response, to other operations: those that it states, or those inferred. */
export class AnswerLinks implements LinkSource {
  readonly warnings: readonly Issue[] = NONE

  /** `context` is that of what the body represents. */
  constructor(
    readonly answer: LinkedAnswer,
    readonly root: InstanceLocation,
    readonly context: LinkContext,
    readonly node: SchemaNode | undefined,
    readonly isInferred = false,
  ) {}

  get inferred(): LinkSource {
    return new AnswerLinks(this.answer, this.root, this.context, this.node, true)
  }

  links(relKey?: string): readonly AttachedLink[] {
    return this.#attach(relKey, ({ elementsAt }) => {
      const { root } = this
      const list = elementsAt && root.at(elementsAt)
      return list === undefined
        ? [root]
        : isArray(list.value)
          ? list.value.map((_, index) => list.at([String(index)]))
          : []
    })
  }

  linksAt(pointer: string, relKey?: string): readonly AttachedLink[] {
    const { root } = this
    return this.#attach(relKey, ({ elementsAt }) => {
      if (elementsAt === undefined) return pointer === '' ? [root] : []
      const [, list, index = ''] = /^(.*)\/(\d+)$/s.exec(pointer) ?? []
      return formatPointer(elementsAt) === list ? [root.at([...elementsAt, index])] : []
    })
  }

  #attach(relKey: string | undefined, placesOf: (link: LinkOfAnswer) => InstanceLocation[]): AttachedLink[] {
    const { answer, context } = this
    const all = this.isInferred ? answer.inferredLinks(this.node) : answer.statedLinks
    const wanted = all.filter(({ description }) => relKey === undefined || hasRel(description, relKey))
    if (wanted.length === 0) return []
    const { exchange } = answer
    const lists = new Map<string | undefined, InstanceLocation[]>()
    let count = 0
    // Each link has a description of its own, which is large, so all are counted before any is made.
    const found = wanted.map((link) => {
      const list = link.elementsAt && formatPointer(link.elementsAt)
      const candidates = lists.get(list) ?? placesOf(link)
      lists.set(list, candidates)
      const places = candidates.filter((place) => this.#isAt(place, link, exchange))
      count += places.length
      checkLinkCount(count, context)
      return { link, places }
    })
    const budget = new LinkBudget(context)
    return found.flatMap(({ link, places }) => {
      const below = new LinkContext(context.uri, answer.rootOf(link), context.limits)
      return places.map(
        (place) => new AttachedLink(describe(link, place, exchange, budget), place, undefined, below, budget),
      )
    })
  }

  /** A stated link that lacks a value takes it as input. An inferred one is not there. */
  #isAt({ value }: InstanceLocation, link: LinkOfAnswer, exchange: Exchange): boolean {
    if (!this.isInferred) return true
    for (const [, valueIn] of link.values)
      if ((valueIn(exchange, value) ?? undefined) === undefined) return false
    return true
  }
}

function describe(
  link: LinkOfAnswer,
  { value }: InstanceLocation,
  exchange: Exchange,
  budget: LinkBudget,
): LinkDescription {
  const presets = new Map<string, unknown>()
  for (const [name, valueIn] of link.values) presets.set(name, valueIn(exchange, value, budget) ?? undefined)
  budget.addMembers(presets.size)
  const description = { ...link.description, presets }
  return link.body ? { ...description, presetBody: link.body(exchange, value, budget) } : description
}
