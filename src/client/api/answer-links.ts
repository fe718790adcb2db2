import type { Issue } from '../../errors.js'
import { formatPointer } from '../../json/pointer.js'
import { isArray } from '../../json/value.js'
import type { AnswerLink, Exchange } from '../../links/answers.js'
import { AttachedLink } from '../../links/attached-link.js'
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

  /** `url` is that of what the body represents. */
  constructor(
    readonly answer: LinkedAnswer,
    readonly root: InstanceLocation,
    readonly url: string,
    readonly node: SchemaNode | undefined,
    readonly isInferred = false,
  ) {}

  get inferred(): LinkSource {
    return new AnswerLinks(this.answer, this.root, this.url, this.node, true)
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
    const links: AttachedLink[] = []
    for (const link of this.isInferred ? this.answer.inferredLinks(this.node) : this.answer.statedLinks) {
      if (relKey !== undefined && !hasRel(link.description, relKey)) continue
      for (const place of placesOf(link)) {
        const attached = this.#at(place, link)
        if (attached !== undefined) links.push(attached)
      }
    }
    return links
  }

  /** A stated link that lacks a value takes it as input. An inferred one is not there. */
  #at(place: InstanceLocation, link: LinkOfAnswer): AttachedLink | undefined {
    const { exchange } = this.answer
    const presets = new Map<string, unknown>()
    for (const [name, valueIn] of link.values) {
      const value = valueIn(exchange, place.value) ?? undefined
      if (value === undefined && this.isInferred) return undefined
      presets.set(name, value)
    }
    const description = { ...link.description, presets }
    const presetBody = link.body?.(exchange, place.value)
    return new AttachedLink(
      link.body ? { ...description, presetBody } : description,
      place,
      undefined,
      new LinkContext(this.url, this.answer.rootOf(link)),
    )
  }
}
