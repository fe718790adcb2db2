import { escapeToken, type Key } from '../../json/pointer.js'
import { member } from '../../json/value.js'

/** A place in an instance. Its pointer is put together only if someone asks. */
export class InstanceLocation {
  readonly depth: number
  #pointer: string | undefined

  constructor(
    readonly value: unknown,
    readonly parent?: InstanceLocation,
    readonly key: Key = '',
  ) {
    this.depth = parent === undefined ? 0 : parent.depth + 1
    this.#pointer = parent === undefined ? '' : undefined
  }

  get pointer(): string {
    if (this.#pointer !== undefined) return this.#pointer
    let below = ''
    let place: InstanceLocation | undefined = this
    for (; place !== undefined && place.#pointer === undefined; place = place.parent) {
      below = `/${escapeToken(place.key)}${below}`
    }
    this.#pointer = `${place === undefined ? '' : place.#pointer}${below}`
    return this.#pointer
  }

  child(key: Key): InstanceLocation {
    return new InstanceLocation(member(this.value, key), this, Array.isArray(this.value) ? Number(key) : key)
  }

  at(path: readonly Key[]): InstanceLocation {
    return path.reduce<InstanceLocation>((place, key) => place.child(key), this)
  }

  get root(): InstanceLocation {
    let place: InstanceLocation = this
    while (place.parent !== undefined) place = place.parent
    return place
  }
}
