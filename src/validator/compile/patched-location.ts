import { isContainer, member } from '../../json/value.js'
import { SchemaLocation } from '../documents/schema-location.js'

/**
 * A part of the result of a re-use keyword that was written nowhere as a whole. Each member that the patch
 * left whole is the very location where it was written, so its references and locations keep their meaning.
 */
export class PatchedLocation extends SchemaLocation {
  readonly #patch: SchemaLocation
  readonly #layers: readonly SchemaLocation[]
  readonly #moved: ReadonlyMap<unknown, SchemaLocation>

  /**
   * `layers` are the locations that were laid over each other to make this one, the source last.
   * `moved` has the locations of values that may have changed place.
   */
  constructor(
    value: unknown,
    parent: SchemaLocation,
    key: string,
    layers: readonly SchemaLocation[],
    moved: ReadonlyMap<unknown, SchemaLocation> = new Map(),
  ) {
    super(value, parent.document, parent, key, 'data')
    this.#patch = parent instanceof PatchedLocation ? parent.#patch : parent
    this.#layers = layers
    this.#moved = moved
  }

  protected override createChild(key: string, value: unknown): SchemaLocation {
    const layers = this.#layers
      .filter((layer) => member(layer.value, key) !== undefined)
      .map((layer) => layer.child(key))
    const written = layers.find((layer) => layer.value === value) ?? this.#moved.get(value)
    if (written !== undefined) return written
    const child = new PatchedLocation(value, this, key, layers, this.#moved)
    // A new scalar, which may be a reference, was written in the patch and not in the source.
    if (!isContainer(value)) child.resource = this.#patch.resource
    return child
  }
}

/** The location of every object and array at or below the given locations. */
export function containerLocations(roots: readonly SchemaLocation[]): Map<unknown, SchemaLocation> {
  const locations = new Map<unknown, SchemaLocation>()
  const pending = [...roots]
  for (const location of pending) {
    if (!isContainer(location.value) || locations.has(location.value)) continue
    locations.set(location.value, location)
    for (const child of location.members) pending.push(child)
  }
  return locations
}
