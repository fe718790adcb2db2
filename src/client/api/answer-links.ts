import type { Issue } from '../../errors.js'
import { formatPointer } from '../../json/pointer.js'
import { isArray } from '../../json/value.js'
import type { AnswerLink, Exchange } from '../../links/answers.js'
import { AttachedLink } from '../../links/attached-link.js'
import type { LinkContext } from '../../links/link-context.js'
import type { LinkDescription } from '../../links/link-description.js'
import { hasRel, type LinkSource } from '../../links/link-source.js'
import type { InstanceLocation } from '../../validator/evaluate/instance-location.js'

type ApiLink = AnswerLink<LinkDescription>

/** What the links of one response are made from. Each part is worked out when a link is first asked for. */
export interface AnswerContext {
  readonly root: InstanceLocation
  exchange(): Exchange
  contextOf(link: ApiLink): LinkContext
}

/** The links that an API gives one response, to other operations: stated, or inferred. */
export class AnswerLinks implements LinkSource {
  readonly warnings: readonly Issue[] = []
  readonly #described: () => readonly ApiLink[]
  readonly #answer: AnswerContext

  constructor(described: () => readonly ApiLink[], answer: AnswerContext) {
    this.#described = described
    this.#answer = answer
  }

  links(relKey?: string): readonly AttachedLink[] {
    return this.#attach(relKey, ({ elementsAt }) => {
      const { root } = this.#answer
      const list = elementsAt && root.at(elementsAt)
      return list === undefined
        ? [root]
        : isArray(list.value)
          ? list.value.map((_, index) => list.at([String(index)]))
          : []
    })
  }

  linksAt(pointer: string, relKey?: string): readonly AttachedLink[] {
    const { root } = this.#answer
    const [, list, index = ''] = /^(.*)\/(\d+)$/s.exec(pointer) ?? []
    return this.#attach(relKey, ({ elementsAt }) => {
      if (elementsAt === undefined) return pointer === '' ? [root] : []
      return formatPointer(elementsAt) === list ? [root.at([...elementsAt, index])] : []
    })
  }

  #attach(relKey: string | undefined, placesOf: (link: ApiLink) => InstanceLocation[]): AttachedLink[] {
    return this.#described()
      .filter(({ description }) => relKey === undefined || hasRel(description, relKey))
      .flatMap((link) => placesOf(link).flatMap((place) => this.#at(place, link) ?? []))
  }

  /** A stated link that lacks a value takes it as input. An inferred one is not there. */
  #at(place: InstanceLocation, link: ApiLink): AttachedLink | undefined {
    const exchange = this.#answer.exchange()
    const values = [...link.values].map(
      ([name, value]) => [name, value(exchange, place.value) ?? undefined] as const,
    )
    if (link.description.source === 'inferred' && values.some(([, value]) => value === undefined))
      return undefined
    const description = {
      ...link.description,
      presets: new Map(values),
      presetBody: link.body?.(exchange, place.value),
    }
    return new AttachedLink(description, place, undefined, this.#answer.contextOf(link))
  }
}
