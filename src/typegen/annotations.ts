import { isString, member } from '../json/value.js'
import { linksOf } from '../links/read-links.js'
import type { SchemaNode } from '../validator/compile/schema-node.js'
import { DEPRECATED, type Doc } from './syntax.js'

const REFERRING = ['$ref', '$dynamicRef', '$recursiveRef', '$merge', '$patch', '$use']

/** The schemas that a node applies by reference, or that its re-use keywords make. */
export function referredBy({ steps }: SchemaNode): SchemaNode[] {
  return steps.flatMap(({ keyword, rule }) => {
    const isElsewhere = (node: SchemaNode): boolean =>
      keyword === 'extends' &&
      ![node.location, node.location.parent].some((location) => location?.key === 'extends')
    return (rule.conjuncts ?? []).filter((node) => REFERRING.includes(keyword) || isElsewhere(node))
  })
}

/** The schema that a node stands for, if it adds neither a rule nor a link. */
export function aliasedBy(node: SchemaNode): SchemaNode | undefined {
  const [step, other] = node.steps
  const [target, rival] = step?.rule.conjuncts ?? []
  const { descriptions, base } = linksOf(node)
  const adds = other ?? rival ?? descriptions[0] ?? base ?? node.keyword('identityProperties')
  return adds === undefined ? target : undefined
}

/** Read as written, since text beside a `$ref` is meant for readers even where the dialect hides it. */
export function textOf(holder: unknown, keyword: string): string | undefined {
  const text = member(holder, keyword)
  return isString(text) && text.trim() !== '' ? text.trim() : undefined
}

/** A schema's title, but not one that a re-use keyword took over from its source. */
export function titleOf({ location }: SchemaNode): string | undefined {
  const title = textOf(location.value, 'title')
  return title === textOf(location.extension?.source.value, 'title') ? undefined : title
}

/** The paragraphs of a doc comment: the nearest description, or else the title if that is not in the name. */
export function docOf(node: SchemaNode, { withTitle }: { withTitle: boolean }): Doc {
  const chain = [node]
  for (const each of chain) chain.push(...referredBy(each).slice(0, 1))
  const [description] = chain.flatMap(({ location }) => textOf(location.value, 'description') ?? [])
  const text = description ?? (withTitle ? textOf(node.location.value, 'title') : undefined)
  const isDeprecated = chain.some(({ location }) => member(location.value, 'deprecated') === true)
  const paragraphs = text === undefined ? [] : [text]
  return isDeprecated ? [...paragraphs, DEPRECATED] : paragraphs
}
