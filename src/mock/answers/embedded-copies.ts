import { parsePointer, valueAt } from '../../json/pointer.js'
import { isArray, isContainer, isObject, member } from '../../json/value.js'
import { linksIn } from '../../model/instance-links.js'
import type { Shape } from '../../model/shape.js'
import { withValidValue } from '../data/edit.js'
import type { MockStore } from '../state/mock-store.js'

/** The data, with the copies of other records in it brought up to date. A copy is known by its `self` link. */
export function withFreshCopies(store: MockStore, shape: Shape, data: unknown): unknown {
  if (!store.hasChanges) return data
  const selves = linksIn(shape, data, `${store.router.baseUrl}/`, ({ relKey }) => relKey === 'self')
  const embedded = selves.filter(({ place }) => place.depth > 0)
  // Backwards, so that taking an item out of an array does not move those still to come.
  return embedded.reduceRight((result, { href, place }) => {
    const target = href === undefined ? undefined : store.router.match(href)
    const record = target && store.peek(target)
    const path = parsePointer(place.pointer) ?? []
    const [copy, holder] = [valueAt(result, path), valueAt(result, path.slice(0, -1))]
    if (record === undefined || !isObject(copy)) return result
    if (record.state === 'deleted' && isArray(holder))
      return withValidValue(shape, result, path.slice(0, -1), [holder.filter((item) => item !== copy)])
    if (!record.isEdited) return result
    const fresh = Object.entries(copy).map(([name, value]) => {
      const current = member(record.data, name)
      return [name, current === undefined || isContainer(current) ? value : current]
    })
    return withValidValue(shape, result, path, [Object.fromEntries(fresh)])
  }, data)
}
