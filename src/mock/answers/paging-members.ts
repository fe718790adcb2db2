import { valueAt } from '../../json/pointer.js'
import { isNextName, isNextOrCursorName } from '../../links/paging-names.js'
import { shallowPartsOf } from '../../model/layout.js'
import type { Path } from '../../model/link-variable.js'
import type { Shape } from '../../model/shape.js'
import { withValidValue } from '../data/edit.js'

/** A member that leads to a page by its name alone, as `next_page_uri` and `prevCursor` do. */
export interface PagingMember {
  readonly relKey: string
  readonly path: Path
  /** Where its text is: a HAL link has that in `href`. */
  readonly textPath: Path
  readonly isUrl: boolean
}

/** What such a member is where there is no page to lead to, best first. */
export const NO_PAGE: readonly unknown[] = [null, undefined, '']

export function pagingMembersOf(body: Shape): PagingMember[] {
  return shallowPartsOf(body).flatMap(({ path, shape }) => {
    const name = path.at(-1) ?? ''
    const [direction = 'next'] = /prev(?:ious)?|first|last/i.exec(name) ?? []
    const asNext = name.replace(direction, 'next')
    if (!isNextOrCursorName(asNext)) return []
    const textPath = shape.properties.has('href') ? [...path, 'href'] : path
    return { relKey: direction.toLowerCase(), path, textPath, isUrl: isNextName(asNext) }
  })
}

/** A body that the mock does not page is its own last page. */
export function withoutNextPage(shape: Shape, body: unknown): unknown {
  if (!shallowPartsOf(shape).some((place) => place.shape.isArray)) return body
  return pagingMembersOf(shape)
    .filter(({ relKey, path }) => relKey === 'next' && valueAt(body, path) !== undefined)
    .reduce((result, { path }) => withValidValue(shape, result, path, NO_PAGE) ?? result, body)
}
