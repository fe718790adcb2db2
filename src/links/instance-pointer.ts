import { formatPointer, parsePointer, valueAt } from '../json/pointer.js'
import type { InstanceLocation } from '../validator/evaluate/instance-location.js'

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

  valueFrom(place: InstanceLocation): unknown {
    const start = this.#start(place)
    if (this.keys === undefined) return start?.parent === undefined ? undefined : start.key
    return start && valueAt(start.value, this.keys)
  }

  /** The absolute pointer; undefined if it leads above the root. */
  pointerFrom(place: InstanceLocation): string | undefined {
    const start = this.#start(place)
    return start && this.keys && start.pointer + formatPointer(this.keys)
  }

  placeFrom(place: InstanceLocation): InstanceLocation | undefined {
    return this.keys && this.#start(place)?.at(this.keys)
  }

  #start(place: InstanceLocation): InstanceLocation | undefined {
    if (this.up === undefined) return place.root
    let start: InstanceLocation | undefined = place
    for (let level = 0; level < this.up && start !== undefined; level++) start = start.parent
    return start
  }
}
