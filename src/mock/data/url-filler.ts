import { parsePointer, valueAt } from '../../json/pointer.js'
import { isContainer } from '../../json/value.js'
import type { AttachedLink } from '../../links/attached-link.js'
import { isPaging } from '../../links/link-description.js'
import { linksIn } from '../../model/instance-links.js'
import {
  addressVariableOf,
  type LinkVariable,
  leadsToOwner,
  type Path,
  pathsOf,
} from '../../model/link-variable.js'
import { Operation } from '../../model/operation.js'
import type { Shape } from '../../model/shape.js'
import { representationOf } from '../routes/mock-endpoints.js'
import type { Route } from '../routes/route.js'
import type { Router } from '../routes/router.js'
import { withValidValue } from './edit.js'
import type { DataGenerator } from './generator.js'
import { wrapOrdinal } from './relations.js'

/** Puts URLs of the mock into the data where a link takes its whole target from there, as `{+authorUrl}` does. */
export class UrlFiller {
  constructor(
    readonly router: Router,
    readonly generator: DataGenerator,
  ) {}

  /** Only what is still as it was `generated` is replaced. `self` is the URL of the data, if that is known. */
  fill(shape: Shape, data: unknown, generated: unknown, ordinal: number, self?: string): unknown {
    const links = linksIn(shape, data, this.router.baseUrl, (link) => addressVariableOf(link) !== undefined)
    return links.reduce((result, link) => {
      const variable = addressVariableOf(link.description)
      const path = variable && placeOf(variable, link)
      if (path === undefined || valueAt(data, path) == null || isContainer(valueAt(data, path))) return result
      if (valueAt(data, path) !== valueAt(generated, path)) return result
      const isOwn = link.place.depth === 0 && leadsToOwner(link.description)
      const url = (isOwn ? self : undefined) ?? this.#targetOf(link, isOwn ? ordinal : wrapOrdinal(ordinal))
      const forms = [url, url.slice(new URL(url).origin.length)]
      // A whole record needs no `full` link. Links to other pages are filled in later, if the data is a page of a list.
      const isNeedless = (isOwn && link.description.relKey === 'full') || isPaging(link.description)
      const values = isNeedless ? [undefined, null, ...forms] : [...forms, undefined, null]
      return withValidValue(shape, result, path, values)
    }, data)
  }

  #targetOf({ description, place }: AttachedLink, ordinal: number): string {
    const schema = representationOf(new Operation(description, 'GET'))
    const route =
      this.router.routes.find((each) => each.isTargetOf(description)) ??
      (schema && this.router.describedBy(schema))
    if (route === undefined) return this.router.baseUrl
    const value = leadsToOwner(description) ? place.value : undefined
    const texts = route.variables.map((variable, index) => {
      const item = this.router.parentOf(route, index)
      const paths = item === undefined ? route.keyPaths : route.schema ? pathsOf(variable, route.schema) : []
      const own = paths.map((path) => valueAt(value, path)).find((each) => each != null && !isContainer(each))
      return String(own ?? this.#keyOf(item ?? route, ordinal))
    })
    return this.router.urlOf(route, texts)
  }

  #keyOf({ recordShape, keyPaths: [path] }: Route, ordinal: number): unknown {
    const key = path && recordShape.at(path)
    return key === undefined ? ordinal : this.generator.generate(key, ordinal, path?.at(-1))
  }
}

function placeOf(variable: LinkVariable, { description, place }: AttachedLink): Path | undefined {
  const pointer = description.pointers?.get(variable.variable.name)?.pointerFrom(place)
  if (pointer !== undefined) return parsePointer(pointer)
  const [path] = pathsOf(variable)
  return path && [...(parsePointer(place.pointer) ?? []), ...path]
}
