import { parsePointer, valueAt } from '../../json/pointer.js'
import { isContainer } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import { collectLinks, linkMapOf } from '../../links/collect-links.js'
import { LinkContext } from '../../links/link-context.js'
import { isPaging } from '../../links/link-description.js'
import { InstanceLocation } from '../../validator/evaluate/instance-location.js'
import { representationOf } from '../routes/operation.js'
import type { Route } from '../routes/route.js'
import type { Router } from '../routes/router.js'
import { addressSlotOf, isAboutOwner, type Path, pathsOf, type Slot } from '../routes/variables.js'
import type { Outline } from '../schemas/outline.js'
import { withFitting } from './edit.js'
import type { Generator } from './generator.js'
import { amongFirst } from './relations.js'

/** Puts URLs of the mock where a link takes its whole target from the data. */
export class Addresses {
  constructor(
    readonly router: Router,
    readonly generator: Generator,
  ) {}

  /** Only what is still as it was `generated` is replaced. `self` is the URL of the data, if that is known. */
  fill(outline: Outline, data: unknown, generated: unknown, ordinal: number, self?: string): unknown {
    const links = outline.roots
      .filter((root) => linkMapOf(root).descriptions.some(addressSlotOf))
      .flatMap((root) => collectLinks(root, new InstanceLocation(data), new LinkContext(this.router.baseUrl)))
    return links.reduce((result, link) => {
      const slot = addressSlotOf(link.description)
      const path = slot && placeOf(slot, link)
      if (path === undefined || valueAt(data, path) == null || isContainer(valueAt(data, path))) return result
      if (valueAt(data, path) !== valueAt(generated, path)) return result
      const isOwn = link.place.depth === 0 && isAboutOwner(link.description)
      const url = (isOwn ? self : undefined) ?? this.#targetOf(link, isOwn ? ordinal : amongFirst(ordinal))
      const forms = [url, url.slice(new URL(url).origin.length)]
      // What is whole already needs no link to its full form, and a page that is not in a list has no neighbours.
      const isNeedless = (isOwn && link.description.relKey === 'full') || isPaging(link.description)
      const values = isNeedless ? [undefined, null, ...forms] : [...forms, undefined, null]
      return withFitting(outline, result, path, values) ?? result
    }, data)
  }

  #targetOf({ description, place }: AttachedLink, ordinal: number): string {
    const answer = description.targetSchema?.compiled?.node
    const schema = representationOf({ method: 'GET', link: description, answer })
    const route =
      this.router.routes.find(({ operations }) => operations.some(({ link }) => link === description)) ??
      (schema && this.router.describedBy(schema))
    if (route === undefined) return this.router.baseUrl
    const value = isAboutOwner(description) ? place.value : undefined
    const texts = route.slots.map((slot, index) => {
      const item = this.router.parentOf(route, index)
      const paths = item === undefined ? route.keyPaths : route.schema ? pathsOf(slot, route.schema) : []
      const own = paths.map((path) => valueAt(value, path)).find((each) => each != null && !isContainer(each))
      return String(own ?? this.#keyOf(item ?? route, ordinal))
    })
    return this.router.baseUrl + route.expand(texts)
  }

  #keyOf({ record, keyPaths: [path] }: Route, ordinal: number): unknown {
    const key = path && record.at(path)
    return key === undefined ? ordinal : this.generator.generate(key, ordinal, path?.at(-1))
  }
}

function placeOf(slot: Slot, { description, place }: AttachedLink): Path | undefined {
  const pointer = description.pointers?.get(slot.variable.name)?.pointerFrom(place)
  if (pointer !== undefined) return parsePointer(pointer)
  const [path] = description.definedIn ? pathsOf(slot, description.definedIn.owner) : []
  return path && [...(parsePointer(place.pointer) ?? []), ...path]
}
