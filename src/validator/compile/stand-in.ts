import type { JsonObject } from '../../json/value.js'
import type { SchemaLocation } from '../documents/schema-location.js'
import { PatchedLocation } from './patched-location.js'

/** A schema that is made up to say what something in a document means. Errors point at that thing. */
export class StandIn extends PatchedLocation {
  /** `value` may have members of the original, and anywhere in it the values of the `borrowed` locations. */
  constructor(
    readonly original: SchemaLocation,
    value: JsonObject,
    borrowed: readonly SchemaLocation[] = [],
  ) {
    super(value, original, original.key, [original], new Map(borrowed.map((each) => [each.value, each])))
  }

  /** The original, less some keywords. */
  static without(original: SchemaLocation, ...keywords: readonly string[]): StandIn {
    const kept = Object.entries(original.keywords).filter(([name]) => !keywords.includes(name))
    return new StandIn(original, Object.fromEntries(kept))
  }

  override get isStandIn(): boolean {
    return true
  }

  override get pointer(): string {
    return this.original.pointer
  }
}
