import { isString, member } from '../json/value.js'
import type { Shape } from '../model/shape.js'
import { DEPRECATED, type Doc } from './syntax.js'

/** Read as written, since text beside a `$ref` is meant for readers even where the dialect hides it. */
export function textOf(holder: unknown, keyword: string): string | undefined {
  const text = member(holder, keyword)
  return isString(text) && text.trim() !== '' ? text.trim() : undefined
}

/** A schema's title, but not one that a re-use keyword took over from its source. */
export function titleOf({ location }: Shape): string | undefined {
  const title = textOf(location?.value, 'title')
  return title === textOf(location?.extension?.source.value, 'title') ? undefined : title
}

/** The paragraphs of a doc comment: the nearest description, or else the title if that is not in the name. */
export function docOf(shape: Shape, { withTitle }: { withTitle: boolean }): Doc {
  const chain = [shape]
  for (const { own } of chain) chain.push(...own.referred.slice(0, 1))
  const [description] = chain.flatMap(({ location }) => textOf(location?.value, 'description') ?? [])
  const text = description ?? (withTitle ? textOf(shape.location?.value, 'title') : undefined)
  const isDeprecated = chain.some(({ location }) => member(location?.value, 'deprecated') === true)
  const paragraphs = text === undefined ? [] : [text]
  return isDeprecated ? [...paragraphs, DEPRECATED] : paragraphs
}
