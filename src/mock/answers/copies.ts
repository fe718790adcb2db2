import { parsePointer, valueAt } from '../../json/pointer.js'
import { isArray, isContainer, isObject, member } from '../../json/value.js'
import { collectLinks } from '../../links/collect-links.js'
import { LinkContext } from '../../links/link-context.js'
import { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { withFitting } from '../data/edit.js'
import type { Outline } from '../schemas/outline.js'
import type { World } from '../state/world.js'

/** The data, with the copies of other records in it brought up to date. A copy is known by its `self` link. */
export function withFreshCopies(world: World, outline: Outline, data: unknown): unknown {
  const context = new LinkContext(`${world.router.baseUrl}/`)
  const selves = outline.roots
    .flatMap((root) => collectLinks(root, new InstanceLocation(data), context, { rels: ['self'] }))
    .filter(({ description, place }) => description.relKey === 'self' && place.depth > 0)
  // Backwards, so that taking an item out of an array does not move those still to come.
  return selves.reduceRight((result, { href, place }) => {
    const address = href === undefined ? undefined : world.router.match(href)
    const entity = address && world.peek(address)
    const path = parsePointer(place.pointer) ?? []
    const [copy, holder] = [valueAt(result, path), valueAt(result, path.slice(0, -1))]
    if (entity === undefined || !isObject(copy)) return result
    if (entity.state === 'deleted' && isArray(holder))
      return (
        withFitting(outline, result, path.slice(0, -1), [holder.filter((item) => item !== copy)]) ?? result
      )
    if (!entity.isEdited) return result
    const fresh = Object.entries(copy).map(([name, value]) => {
      const current = member(entity.data, name)
      return [name, current === undefined || isContainer(current) ? value : current]
    })
    return withFitting(outline, result, path, [Object.fromEntries(fresh)]) ?? result
  }, data)
}
