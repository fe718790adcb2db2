import { formatPointer, parsePointer, valueAt } from '../json/pointer.js'
import type { Place } from '../validator/evaluate/place.js'

/** A JSON Pointer from the root of the instance, or a Relative JSON Pointer from a place in it. */
export class InstancePointer {
  private constructor(
    /** How many levels to go up first; undefined to start at the root. */
    readonly up: number | undefined,
    /** Undefined for `#`, which asks for the name or index rather than the value. */
    readonly keys: readonly string[] | undefined,
  ) {}

  static parse(text: string): InstancePointer | undefined {
    const [, up, rest = ''] = /^(0|[1-9]\d*)?(.*)$/s.exec(text) ?? []
    if (up !== undefined && rest === '#') return new InstancePointer(Number(up), undefined)
    const keys = parsePointer(rest)
    return keys && new InstancePointer(up === undefined ? undefined : Number(up), keys)
  }

  valueFrom(place: Place): unknown {
    const start = this.#start(place)
    if (this.keys === undefined) return start?.parent === undefined ? undefined : start.key
    return start && valueAt(start.value, this.keys)
  }

  /** The absolute pointer; undefined if it leads above the root. */
  pointerFrom(place: Place): string | undefined {
    const start = this.#start(place)
    return start && this.keys && start.pointer + formatPointer(this.keys)
  }

  placeFrom(place: Place): Place | undefined {
    return this.keys && this.#start(place)?.at(this.keys)
  }

  #start(place: Place): Place | undefined {
    if (this.up === undefined) return place.root
    let start: Place | undefined = place
    for (let level = 0; level < this.up && start !== undefined; level++) start = start.parent
    return start
  }
}
