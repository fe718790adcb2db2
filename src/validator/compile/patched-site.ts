import { isContainer, member } from '../../json/value.js'
import { Site } from '../documents/site.js'

/**
 * A part of the result of a re-use keyword that was written nowhere as a whole. Each member that the patch
 * left whole is the very site where it was written, so its references and locations keep their meaning.
 */
export class PatchedSite extends Site {
  readonly #patch: Site
  readonly #layers: readonly Site[]
  readonly #moved: ReadonlyMap<unknown, Site>

  /**
   * `layers` are the sites that were laid over each other to make this one, the source last.
   * `moved` has the sites of values that may have changed place.
   */
  constructor(
    value: unknown,
    parent: Site,
    key: string,
    layers: readonly Site[],
    moved: ReadonlyMap<unknown, Site>,
  ) {
    super(value, parent.document, parent, key, 'data')
    this.#patch = parent instanceof PatchedSite ? parent.#patch : parent
    this.#layers = layers
    this.#moved = moved
  }

  protected override createChild(key: string, value: unknown): Site {
    const layers = this.#layers
      .filter((layer) => member(layer.value, key) !== undefined)
      .map((layer) => layer.child(key))
    const written = layers.find((layer) => layer.value === value) ?? this.#moved.get(value)
    if (written !== undefined) return written
    const child = new PatchedSite(value, this, key, layers, this.#moved)
    // A new scalar, which may be a reference, was written in the patch and not in the source.
    if (!isContainer(value)) child.resource = this.#patch.resource
    return child
  }
}

/** The site of every object and array at or below the given sites. */
export function containerSites(roots: readonly Site[]): Map<unknown, Site> {
  const sites = new Map<unknown, Site>()
  const pending = [...roots]
  for (const site of pending) {
    if (!isContainer(site.value) || sites.has(site.value)) continue
    sites.set(site.value, site)
    for (const child of site.members) pending.push(child)
  }
  return sites
}
