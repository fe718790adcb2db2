import { groupBy } from '../json/group-by.js'
import type { AnswerLink, LinkValue } from '../links/answers.js'
import { type LinkDescription, relKeyOf } from '../links/link-description.js'
import { Template } from '../links/template/template.js'
import type { Api } from './api.js'
import type { Endpoint } from './endpoint.js'

/** An endpoint, with a value for each variable of its path. */
export interface FilledEndpoint {
  readonly target: Endpoint
  /** The literal segments of its path after the record's own: `posts` in `/users/{id}/posts`. */
  readonly segments: readonly string[]
  /** For each of its path variables. */
  readonly values: readonly LinkValue[]
}

/**
 * The rel is the next literal segment. Where paths share that, as `actions/stop` and `actions/start` do, it is all
 * of their segments. Of several paths with the same segments, that with the fewest variables is taken.
 */
export function toLinks(filled: readonly FilledEndpoint[], { root }: Api): AnswerLink<LinkDescription>[] {
  const keyOf = ({ target, segments }: FilledEndpoint, count?: number): string =>
    `${target.operation.method} ${segments.slice(0, count).join('/').toLowerCase()}`
  const rivals = groupBy(filled, (each) => keyOf(each, 1))
  return [...groupBy(filled, (each) => keyOf(each)).values()].flatMap((same) => {
    const [shortest] = same.toSorted((first, second) => first.values.length - second.values.length)
    const chosen = same.filter(({ target }) => target.path === shortest?.target.path)
    return chosen.map((each) => {
      const isContested = rivals.get(keyOf(each, 1))?.some((other) => keyOf(other) !== keyOf(each))
      return toLink(each, each.segments.slice(0, isContested ? undefined : 1).join('/') || 'self', root)
    })
  })
}

function toLink(
  { target, values, segments }: FilledEndpoint,
  rel: string,
  root: string,
): AnswerLink<LinkDescription> {
  const { link, method } = target.operation
  const [first, ...rest] = target.parts
  const aliases = [relKeyOf(segments.join('/')), ...(link.contract ? [link.relKey] : [])].filter(Boolean)
  const href = Template.ofParts([String(first).slice(root.length), ...rest])
  return {
    description: {
      ...link,
      source: 'inferred',
      rel,
      relKey: relKeyOf(rel),
      aliases,
      method: link.method && method,
      href,
      anchor: undefined,
      anchorPointer: undefined,
      allow: link.method ? undefined : [method],
    },
    values: new Map(
      target.pathVariables.flatMap(({ variable }, index) =>
        values[index] ? [[variable.name, values[index]]] : [],
      ),
    ),
  }
}
