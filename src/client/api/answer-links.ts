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
type Places = readonly InstanceLocation[]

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
    const { root } = this
    const lists = new Map<string, Places>()
    return this.#attach(relKey, [root], (path) => {
      const pointer = formatPointer(path)
      const list = root.at(path)
      const elements =
        lists.get(pointer) ??
        (isArray(list.value) ? list.value.map((_, index) => list.at([String(index)])) : NONE)
      lists.set(pointer, elements)
      return elements
    })
  }

  linksAt(pointer: string, relKey?: string): readonly AttachedLink[] {
    const { root } = this
    return this.#attach(relKey, pointer === '' ? [root] : NONE, (path) => {
      const [, list, index = ''] = /^(.*)\/(\d+)$/s.exec(pointer) ?? []
      return formatPointer(path) === list ? [root.at([...path, index])] : NONE
    })
  }

  /** Attaches the links of the whole answer to `body`, and those of an array's elements to `elementsOf` its path. */
  #attach(
    relKey: string | undefined,
    body: Places,
    elementsOf: (path: readonly string[]) => Places,
  ): AttachedLink[] {
    const { answer, context } = this
    const all = this.isInferred ? answer.inferredLinks(this.node) : answer.statedLinks
    const wanted = all.filter(({ description }) => relKey === undefined || hasRel(description, relKey))
    if (wanted.length === 0) return []
    const { exchange } = answer
    let count = 0
    // Each link has a description of its own, which is large, so all are counted before any is made.
    const found = wanted.map((link) => {
      const candidates = link.elementsAt ? elementsOf(link.elementsAt) : body
      const places = this.isInferred
        ? candidates.filter((place) => hasValues(link, place, exchange))
        : candidates
      count += places.length
      checkLinkCount(count, context)
      return { link, places }
    })
    const budget = new LinkBudget(context)
    // Loops, since Node 20 is slow at `flatMap`.
    const links: AttachedLink[] = []
    for (const { link, places } of found) {
      const below = new LinkContext(context.uri, answer.rootOf(link), context.limits)
      for (const place of places)
        links.push(new AttachedLink(describe(link, place, exchange, budget), place, undefined, below, budget))
    }
    return links
  }
}

/** An inferred link that lacks a value is not there, whereas a stated one takes it as input. */
function hasValues(link: LinkOfAnswer, { value }: InstanceLocation, exchange: Exchange): boolean {
  for (const valueIn of link.values.values())
    if ((valueIn(exchange, value) ?? undefined) === undefined) return false
  return true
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
