import { valueAt } from '../../json/pointer.js'
import { isNextName, isNextOrCursorName } from '../../links/paging-names.js'
import { type PagingLink, shallowPartsOf } from '../../model/layout.js'
import { addressVariableOf, type Path, pathsOf } from '../../model/link-variable.js'
import type { Shape } from '../../model/shape.js'
import { readingsOf, withValidValue } from '../data/edit.js'
import { type Page, positionVariableOf, SIZE } from './page.js'

/** A member that leads to a page by its name alone, as `next_page_uri` and `prevCursor` do. */
interface PagingMember {
  readonly relKey: string
  readonly path: Path
  /** Where its text is: a HAL link has that in `href`. */
  readonly textPath: Path
  readonly isUrl: boolean
}

/** What such a member is where there is no page to lead to, best first. */
const NO_PAGE: readonly unknown[] = [null, undefined, '']

/** The body of a page of `total` records, with its counts, its echo of the query and its links to other pages set right. */
export function withPageMembers(page: Page, body: unknown, total: number): unknown {
  const { layout, target, start } = page
  const size = Number.isFinite(page.size) ? page.size : total
  const last = Math.floor(Math.max(0, total - 1) / (size || 1)) * size
  const facts = factsOf(page, size, last, total)
  const queryVariables = layout.body.links.flatMap(({ href }) =>
    href.variables.filter(({ inPath }) => !inPath),
  )
  let result = body
  const set = (path: Path, values: readonly unknown[]): void => {
    result = withValidValue(layout.body, result, path, values)
  }

  for (const { path } of shallowPartsOf(layout.body).slice(1)) {
    if (valueAt(result, path) === undefined || path.join() === layout.path.join()) continue
    const name = path.at(-1) ?? ''
    const [, fact] = facts.find(([pattern]) => pattern.test(name)) ?? []
    const echo = target.query.get(name)
    if (fact !== undefined) set(path, [fact])
    else if (echo !== null) set(path, readingsOf(echo))
    // A made-up filter would go into the links to the other pages.
    else if (queryVariables.some((variable) => variable.name === name)) set(path, [undefined, ''])
  }

  const startOf = (relKey: string): number | undefined => {
    if (relKey.startsWith('prev')) return start > 0 ? Math.max(0, start - size) : undefined
    if (relKey === 'next') return start + size < total ? start + size : undefined
    return relKey === 'first' ? 0 : last
  }
  const members = target.route.hasContract ? pagingMembersOf(layout.body) : []
  // Where there is no such page and the schema demands a value all the same, that names this page.
  for (const { relKey, path, textPath, isUrl } of members) {
    if (valueAt(result, path.slice(0, -1)) == null) continue
    const other = startOf(relKey)
    set(textPath, [...(isUrl ? page.urlsOf(other ?? start) : []), ...page.positionsOf(other ?? start)])
    if (other === undefined) set(path, NO_PAGE)
  }
  for (const paging of layout.paging) {
    const other = startOf(paging.link.relKey)
    const path = positionPathOf(paging)
    const isUrl = addressVariableOf(paging.link) !== undefined
    const values = isUrl ? page.urlsOf(other ?? start) : page.positionsOf(other ?? start)
    if (path !== undefined) set(path, other === undefined ? [undefined, null, ...values] : values)
  }
  return result
}

/** A body that the mock does not page is its own last page. */
export function withoutNextPage(shape: Shape, body: unknown): unknown {
  if (!shallowPartsOf(shape).some((place) => place.shape.isArray)) return body
  return pagingMembersOf(shape)
    .filter(({ relKey, path }) => relKey === 'next' && valueAt(body, path) !== undefined)
    .reduce((result, { path }) => withValidValue(shape, result, path, NO_PAGE), body)
}

/** What a page says of itself, by the usual names of the members. `last` is where the last page starts. */
function factsOf(page: Page, size: number, last: number, total: number): [name: RegExp, value: unknown][] {
  const { start, target, url } = page
  // In a hyper-schema, members of these names belong to its links.
  const withoutLinks: [RegExp, unknown][] = [
    [/^first$/, start === 0],
    [/^last$/, start >= last],
    [/^(?:ur[il]|self|href)$/, url],
  ]
  return [
    [/^(?:total|count|total.?(?:count|items|results|elements|entries))$/i, total],
    [/^(?:total.?pages|page.?count|pages)$/i, Math.ceil(total / (size || 1))],
    [/^(?:current.?)?page(?:.?number)?$/i, Math.floor(start / (size || 1)) + page.firstNumber],
    [/^(?:offset|start|skip)$/i, start],
    [SIZE, size],
    [/^end$/, Math.max(start, Math.min(start + size, total) - 1)],
    [/^has.?(?:more|next)/i, start + size < total],
    ...(target.route.hasContract ? withoutLinks : []),
  ]
}

function pagingMembersOf(body: Shape): PagingMember[] {
  return shallowPartsOf(body).flatMap(({ path, shape }) => {
    const name = path.at(-1) ?? ''
    const [direction = 'next'] = /prev(?:ious)?|first|last/i.exec(name) ?? []
    const asNext = name.replace(direction, 'next')
    if (!isNextOrCursorName(asNext)) return []
    const textPath = shape.properties.has('href') ? [...path, 'href'] : path
    return { relKey: direction.toLowerCase(), path, textPath, isUrl: isNextName(asNext) }
  })
}

/** The member from which a link to another page takes its position. */
function positionPathOf({ link, path }: PagingLink): Path | undefined {
  const variable = positionVariableOf(link)
  const pointer = variable && link.pointers?.get(variable.variable.name)
  if (pointer?.keys !== undefined)
    return [...path.slice(0, Math.max(0, path.length - (pointer.up ?? path.length))), ...pointer.keys]
  const [inner] = variable ? pathsOf(variable) : []
  return inner && [...path, ...inner]
}
